#include "feasible/choices.h"

#include <cmath>

namespace feasible {

bool isChoice(const State& state) {
  for (int v = 1; v < state.size; v++) {
    int oneHot = 0;
    for (int e : state.column(v)) oneHot += state.rows[state.entries[e].row].side != 0;
    if (oneHot != 1) return false;
  }
  const auto isLinear = [](const Row& row) { return row.linear; };
  return state.size > 1 && state.penalty.scale == 0 && std::all_of(state.rows.begin(), state.rows.end(), isLinear);
}

ChoiceSearch::ChoiceSearch(State& state, Budget budget, Random& random)
    : state_(state),
      random_(random),
      groupOf_(state.size),
      chosen_(state.rows.size()),
      firstWork_(state.work),
      work_(std::min(double(budget.work - state.work), double(budget.moves) * state.size * kChoiceWorkPerMove)),
      joints_(state.size),
      rivals_(state.size) {
  moves = budget.moves;
  for (int r = 0; r < int(state.rows.size()); r++)
    if (state.rows[r].side != 0) groups_.push_back(r), chooseOne(r);
  measureUnit();
}

void ChoiceSearch::measureUnit() {
  double mean = 0;
  for (int v = 1; v < state_.size; v++)
    if (v != rivalOf(v)) mean += std::abs(gainOf({v, rivalOf(v)})) / state_.size;
  unit_ = mean > 0 ? mean : 1;
}

// Keeps one of the row's set vertices, or sets one.
void ChoiceSearch::chooseOne(int r) {
  const Row& row = state_.rows[r];
  const int length = row.end - row.begin, first = random_.below(length);
  for (int k = 0; k < length; k++) {
    const Entry& entry = state_.entries[row.begin + (first + k) % length];
    const bool isSet = row.side * state_.change(entry) > 0;
    groupOf_[entry.vertex] = r;
    if (chosen_[r] ? isSet : !isSet && k == length - 1) state_.flip(entry.vertex);
    if (!chosen_[r] && (isSet || k == length - 1)) chosen_[r] = entry.vertex;
  }
}

void ChoiceSearch::drawCycles() {
  cycles_ = 1 + random_.below(int(std::min(kMostChoiceCycles, double(moves) / (kChoiceCycleMoves * state_.size) + 1)));
}

void ChoiceSearch::chooseAtRandom() {
  for (int r : groups_) {
    const Row& row = state_.rows[r];
    take({state_.entries[row.begin + random_.below(row.end - row.begin)].vertex});
  }
}

void ChoiceSearch::take(Flips choices) {
  for (int v : choices) state_.flip(rivalOf(v)), state_.flip(v), chosen_[groupOf_[v]] = v;
  state_.record();
}

}  // namespace feasible
