// Local searches for good feasible points. Each leaves the best one that it meets in the State.
#pragma once

#include "feasible_state.h"

namespace feasible {

// Meets all the squared equalities at once by up to three flips. Each flip has a hash of its effect on them, and the
// hashes add, so a table of all pairs of flips finds in one look-up the pairs that finish what a first flip began.
// Where equalities are many, a walk almost never steps on a feasible point, but it often passes this near to one.
class Completions {
 public:
  // Stays empty where it would not help, or would be too large.
  explicit Completions(const State& state);
  // Records the best points in reach, and returns whether any was found, better or not.
  bool harvest(State& state, Dice& dice) const;

 private:
  // Each is a literal 2v + (whether the flip starts from s_v = -1), or 0 for no flip.
  struct Pair {
    uint32_t check;
    uint16_t first, second;
  };
  std::vector<uint64_t> rowHash_, flipHash_, filter_;
  std::vector<int> start_;
  std::vector<Pair> pairs_;
  int shift_ = 0;
};

// Tabu search on single flips, which may violate rows at a price. Stops early if `untilFeasible`. Returns the moves
// made.
int64_t walkWithPenalties(State& state, const Completions& completions, int64_t moves, bool untilFeasible, Dice& dice);

// Steepest ascent from the best point by single flips and swaps that keep it feasible.
void polishBySwaps(State& state);

// Whether all rows are one-hot, with no vertex in more than two: assignments, matchings, labellings.
bool isAssignment(const State& state);
// Tabu search from the best point on exchanges that keep such rows met. Returns the moves made.
int64_t walkByExchanges(State& state, int64_t moves, Dice& dice);

// Annealing on flips and swaps, whose steps cost no more than the rows and terms that they touch.
void anneal(State& state, int64_t sweeps, Dice& dice);

// Chooses among the searches above.
class Improver {
 public:
  Improver(int size, const SpinSum& objective, const SpinRows& rows);
  int size() const { return state_.size; }
  // Empty if no feasible point was met. The result depends on the arguments alone.
  std::vector<int8_t> improve(std::span<const int8_t> start, int64_t moves, uint32_t seed);

 private:
  bool annealing_;
  State state_;
  Completions completions_;
  bool assignment_;
};

}  // namespace feasible
