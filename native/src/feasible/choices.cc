// Annealing where disjoint one-hot rows share out the vertices, as in a colouring or a generalised assignment. A try
// moves one row's choice, so those rows always hold. If that overfills another row, a second choice may leave it, by
// preference for the place that the first has left. The other rows share a penalty weight, which rises while any is
// violated.
#include <cmath>
#include <utility>

#include "feasible/search.h"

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

namespace {

class ChoiceAnnealing final : public Search {
 public:
  ChoiceAnnealing(State& state, Budget budget, Random& random)
      : state_(state),
        random_(random),
        firstWork_(state.work),
        work_(std::min(double(budget.work - state.work), double(budget.moves) * state.size * kChoiceWorkPerMove)),
        groupOf_(state.size),
        chosen_(state.rows.size()),
        changes_(state.rows.size()) {
    moves = budget.moves;
    for (int r = 0; r < int(state.rows.size()); r++)
      if (state.rows[r].side != 0) chooseOne(r);
    double mean = 0;
    for (int v = 1; v < state.size; v++)
      if (v != rivalOf(v)) mean += std::abs(gainOf({v, rivalOf(v)})) / state.size;
    unit_ = mean > 0 ? mean : 1;
    hottest_ = unit_ * kChoiceHottest * std::pow(kChoiceHeatSpread, -random.fraction());
  }

  bool step() override {
    const double done = double(state_.work - firstWork_) / work_;
    if (!(done < 1)) return false;
    const double temperature = hottest_ * std::pow(kChoiceCooling, -done);
    for (int tries = 0; tries < kChoiceTries; tries++) tryMove(1 + random_.below(state_.size - 1), temperature);
    weight_ *= state_.feasible() ? kChoiceMet : kChoiceViolated;
    weight_ = std::clamp(weight_, 1 / kChoiceWeightLimit, kChoiceWeightLimit);
    return true;
  }

 private:
  using Flips = std::initializer_list<int>;

  int rivalOf(int v) const { return chosen_[groupOf_[v]]; }

  // Keeps one of the row's set vertices, or sets one.
  void chooseOne(int r) {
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

  void tryMove(int v, double temperature) {
    state_.work += kTryWork;
    const int a = rivalOf(v);
    if (a == v) return;
    const double least = temperature * std::log(random_.fraction());
    int overfilled = -1;
    const double cost = costOf({v, a}, overfilled);
    if (gainOf({v, a}) - cost > least) return take({v});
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

  double gainOf(Flips flips) {
    double gain = 0;
    for (const int* v = flips.begin(); v < flips.end(); v++) {
      gain += state_.gain(*v);
      for (const int* u = flips.begin(); u < v; u++) gain += state_.joint(*u, *v), state_.work += state_.entryWork;
    }
    return gain;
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

  void take(Flips choices) {
    for (int v : choices) state_.flip(rivalOf(v)), state_.flip(v), chosen_[groupOf_[v]] = v;
    state_.record();
  }

  State& state_;
  Random& random_;
  const int64_t firstWork_;
  const double work_;
  // Each vertex's one-hot row, and each such row's vertex.
  std::vector<int> groupOf_, chosen_;
  std::vector<double> changes_;
  // The mean size of a move's gain, and what follows it.
  double unit_, hottest_, weight_ = 1;
};

}  // namespace

std::unique_ptr<Search> choiceAnnealing(State& state, Budget budget, Random& random) {
  return std::make_unique<ChoiceAnnealing>(state, budget, random);
}

}  // namespace feasible
