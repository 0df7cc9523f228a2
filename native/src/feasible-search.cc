#include "feasible-search.h"

#include <limits>

namespace feasible {

// A tabu move looks at every vertex, so past this size annealing does more in the same time.
constexpr int kMostWalked = 2048;
// Annealing steps that count as one move.
constexpr int kStepsPerMove = 32;

Improver::Improver(int size, const SpinSum& objective, const SpinRows& rows)
    : state_(size, objective, rows, size <= kMostWalked), completions_(state_), assignment_(isAssignment(state_)) {}

std::vector<int8_t> Improver::improve(std::span<const int8_t> start, int64_t moves, uint32_t seed) {
  Dice dice(seed);
  std::vector<double> point(start.size());
  for (size_t v = 0; v < start.size(); v++) point[v] = start[v] * start[0];
  state_.best.clear();
  state_.bestValue = -std::numeric_limits<double>::infinity();
  state_.reset(point);
  state_.record();
  if (size() > kMostWalked) {
    anneal(state_, moves * kStepsPerMove / size(), dice);
  } else if (size() > 1) {
    if (assignment_) {
      moves -= walkWithPenalties(state_, completions_, moves, true, dice);
      if (!state_.best.empty()) moves -= walkByExchanges(state_, moves - moves / 8, dice);
    }
    walkWithPenalties(state_, completions_, moves, false, dice);
    if (!state_.best.empty()) polishBySwaps(state_);
  }
  return {state_.best.begin(), state_.best.end()};
}

}  // namespace feasible
