// Annealing where disjoint one-hot rows share out the vertices, as in a colouring or a generalised assignment. A try
// moves one row's choice, so those rows always hold. If that overfills another row, a second choice may leave it, by
// preference for the place that the first has left. The other rows share a penalty weight, which rises while any is
// violated.
#include <cmath>
#include <utility>

#include "feasible/choices.h"

namespace feasible {

namespace {

class ChoiceAnnealing final : public ChoiceSearch {
 public:
  ChoiceAnnealing(State& state, Budget budget, Random& random)
      : ChoiceSearch(state, budget, random), changes_(state.rows.size()) {
    drawCycles();
  }

  bool step() override {
    if (!(progress() < 1)) return false;
    if (progress() * cycles_ >= cycle_) restart();
    const double done = progress() * cycles_ - (cycle_ - 1);
    const double temperature = unit_ * (heat_ + std::min(1., done) * (kChoiceColdest - heat_));
    for (int tries = 0; tries < kChoiceTries; tries++) tryMove(1 + random_.below(state_.size - 1), temperature);
    weight_ *= state_.feasible() ? kChoiceMet : kChoiceViolated;
    weight_ = std::clamp(weight_, 1 / kChoiceWeightLimit, kChoiceWeightLimit);
    return true;
  }

 private:
  // From random choices, so that the temperature has the same meaning in every cycle.
  void restart() {
    chooseAtRandom();
    measureUnit();
    heat_ = kChoiceHottest * std::pow(kChoiceHeatSpread, -random_.fraction()), cycle_++;
  }

  void tryMove(int v, double temperature) {
    state_.work += kTryWork;
    const int a = rivalOf(v);
    if (a == v) return;
    const double gain = state_.gain(v) + state_.gain(a) + jointWithRival(v, a, state_.entryWork);
    const double least = temperature * std::log(random_.fraction());
    int overfilled = -1;
    if (gain - (groups_.size() < state_.rows.size() ? costOf({v, a}, overfilled) : 0) > least) return take({v});
    const int u = overfilled < 0 ? 0 : replacementFrom(overfilled, a);
    if (u && gainOf({v, a, u, rivalOf(u)}) - costOf({v, a, u, rivalOf(u)}, overfilled) > least) take({v, u});
  }

  // The new choice for a group, other than that of `left`, whose present one lies in the row. Zero if none turns up.
  int replacementFrom(int r, int left) {
    const Row& row = state_.rows[r];
    const int length = row.end - row.begin, first = random_.below(length);
    for (int k = 0; k < std::min(length, kSearchedRow); k++) {
      const int b = state_.entries[row.begin + (first + k) % length].vertex;
      if (rivalOf(b) != b || b == left) continue;
      const Row& group = state_.rows[groupOf_[b]];
      int u = state_.entries[group.begin + random_.below(group.end - group.begin)].vertex;
      for (int e = group.begin, seeks = random_.below(kChoiceSwapOdds); seeks && e < group.end; e++) {
        const int other = state_.entries[e].vertex;
        state_.forEachRowOf(other, 0, [&](int s, double) { u = holds(s, left) ? other : u; });
      }
      state_.work += kEntryWork * (k + 3 * (group.end - group.begin));
      return u == b ? 0 : u;
    }
    return 0;
  }

  bool holds(int r, int v) const {
    const auto column = state_.column(v);
    return std::any_of(column.begin(), column.end(), [&](int e) { return state_.entries[e].row == r; });
  }

  // Also names a row that the flips would harm.
  double costOf(Flips flips, int& harmed) {
    for (int v : flips)
      for (int e : state_.column(v)) changes_[state_.entries[e].row] += state_.change(state_.entries[e]);
    double cost = 0;
    for (int v : flips) {
      for (int e : state_.column(v)) {
        const int r = state_.entries[e].row;
        const Row& row = state_.rows[r];
        const double more = row.violation(row.activity + std::exchange(changes_[r], 0)) - row.violation(row.activity);
        if (more != 0) cost += more / row.scale;
        if (more > 0) harmed = r;
        state_.work += state_.entryWork;
      }
    }
    return weight_ * unit_ * cost;
  }

  std::vector<double> changes_;
  double heat_ = 0, weight_ = 1;
};

}  // namespace

std::unique_ptr<Search> choiceAnnealing(State& state, Budget budget, Random& random) {
  return std::make_unique<ChoiceAnnealing>(state, budget, random);
}

}  // namespace feasible
