#include "feasible_search.h"

#include <limits>

namespace feasible {

// Annealing steps that count as one move.
constexpr int kStepsPerMove = 32;

// A tabu move looks at every vertex, so on large problems, and sooner on sparse ones, annealing does more in the time.
static bool suitsAnnealing(int size, const SpinSum& objective, const SpinRows& rows) {
  size_t terms = objective.weight.size() + rows.terms.weight.size();
  return size > 2048 || (size > 800 && objective.weight.size() > 2 * size_t(size) && terms < 16 * size_t(size));
}

Improver::Improver(int size, const SpinSum& objective, const SpinRows& rows)
    : annealing_(suitsAnnealing(size, objective, rows)),
      state_(size, objective, rows, !annealing_),
      completions_(state_),
      assignment_(isAssignment(state_)) {}

std::vector<int8_t> Improver::improve(std::span<const int8_t> start, int64_t moves, uint32_t seed) {
  Dice dice(seed);
  std::vector<double> point(start.size());
  for (size_t v = 0; v < start.size(); v++) point[v] = start[v] * start[0];
  state_.best.clear();
  state_.bestValue = -std::numeric_limits<double>::infinity();
  state_.reset(point);
  state_.record();
  if (annealing_) {
    anneal(state_, moves * kStepsPerMove / size(), dice);
  } else if (size() > 1) {
    int64_t asked = moves;
    if (assignment_) {
      moves -= walkWithPenalties(state_, completions_, moves, true, dice);
      if (!state_.best.empty()) moves -= walkByExchanges(state_, moves - moves / 8, dice);
    }
    walkWithPenalties(state_, completions_, moves, false, dice);
    // However few moves were asked for, a start is given enough of them to be repaired.
    if (state_.best.empty() && asked < 2 * size())
      walkWithPenalties(state_, completions_, 2 * size() - asked, true, dice);
    if (!state_.best.empty()) polishBySwaps(state_);
  }
  return {state_.best.begin(), state_.best.end()};
}

}  // namespace feasible
