// Chooses among the searches for feasible points, and runs them in slices.
#pragma once

#include "core/deadline.h"
#include "feasible/search.h"

namespace feasible {

class Improver {
 public:
  Improver(int size, const Terms& objective, const Rows& rows);
  int size() const { return state_.size; }

  // Starts a run, in place of any earlier one. Its course depends on these arguments alone, and not on its slices.
  void begin(std::span<const int8_t> start, Budget budget, uint32_t seed);
  // Goes on for about so much more work, or until the deadline. Returns whether the run is over.
  bool advance(int64_t work, const Deadline& deadline);

  // Of this run, so far. The point is empty if no feasible one was met.
  int64_t work() const { return state_.work; }
  std::vector<int8_t> best() const { return {state_.best.begin(), state_.best.end()}; }

 private:
  // In the order in which they may run.
  enum Phase { kChoices, kAnnealing, kFirstPoint, kExchanges, kPenaltyTabu, kRepair, kSwaps, kOver };

  std::unique_ptr<Search> searchFor(Phase phase);
  void nextSearch();

  bool anneals_;
  State state_;
  Completions completions_;
  bool assignment_, choice_, capacities_;

  Budget budget_{};
  int64_t movesLeft_ = 0;
  Random random_{0};
  int nextPhase_ = kOver;
  std::unique_ptr<Search> search_;
};

}  // namespace feasible
