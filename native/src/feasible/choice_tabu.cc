// Tabu search where each choice uses up one capacity, as in a generalised assignment. It takes the best of all changes
// of one choice and all exchanges of two choices' capacities. Overfilling costs a weight that rises while any is
// overfilled.
#include <cmath>

#include "feasible/choices.h"

namespace feasible {

bool hasCapacities(const State& state) {
  const auto isGroup = [](const Row& row) { return row.side != 0; };
  const int64_t groups = std::count_if(state.rows.begin(), state.rows.end(), isGroup);
  for (int v = 1; v < state.size; v++)
    if (state.column(v).size() > 2) return false;
  return groups < int64_t(state.rows.size()) && state.rows.size() <= kMostTabuChoiceRows;
}

namespace {

class ChoiceTabu final : public ChoiceSearch {
 public:
  ChoiceTabu(State& state, Budget budget, Random& random)
      : ChoiceSearch(state, budget, random),
        rows_(int(state.rows.size())),
        uses_(state.size),
        vertexAt_(size_t(rows_) * rows_),
        gains_(state.size),
        tabuUntil_(state.size) {
    for (int v = 1; v < state.size; v++) {
      for (int e : state.column(v)) {
        const Entry& entry = state.entries[e];
        if (entry.row == groupOf_[v]) continue;
        uses_[v] = {entry.row, v == rivalOf(v) ? -state.change(entry) : state.change(entry)};
        vertexAt_[groupOf_[v] * rows_ + entry.row] = v;
      }
    }
  }

  bool step() override {
    if (!(progress() < 1)) return false;
    if (state_.feasible() && state_.objective.value > record_) record_ = state_.objective.value, recordMove_ = move_;
    if (record_ > -INFINITY && move_ - recordMove_ > kChoicePatience * int64_t(groups_.size())) {
      chooseAtRandom();
      record_ = -INFINITY, weight_ = 1;
    }
    weight_ = std::clamp(weight_ * (state_.feasible() ? kFall : 1 / kFall), 1 / kChoiceWeightLimit, kChoiceWeightLimit);
    move_++, best_ = {-INFINITY, 0, 0};
    for (int v = 1; v < state_.size; v++) {
      const int a = rivalOf(v);
      if (v == a || tabuUntil_[v] >= move_) continue;
      gains_[v] = state_.gain(v) + state_.gain(a) + state_.joint(v, a);
      const Use in = uses_[v], out = uses_[a];
      see(gains_[v] - (in.row == out.row ? costOf(in.row, in.amount - out.amount)
                                         : costOf(in.row, in.amount) + costOf(out.row, -out.amount)),
          v, 0);
    }
    for (size_t g = 0; g < groups_.size(); g++)
      for (size_t h = 0; h < g; h++) tryExchange(chosen_[groups_[g]], chosen_[groups_[h]]);
    state_.work += kEntryWork * (state_.size + groups_.size() * groups_.size());
    for (int v : {best_.first, best_.second})
      if (v)
        tabuUntil_[rivalOf(v)] =
            move_ + kShortestTenure + random_.below(1 + int(kChoiceTenureShare * double(groups_.size())));
    if (best_.second)
      take({best_.first, best_.second});
    else if (best_.first)
      take({best_.first});
    return true;
  }

 private:
  // What a vertex adds to its capacity's activity while it is chosen.
  struct Use {
    int row = -1;
    double amount = 0;
  };

  double costOf(int r, double change) const {
    if (r < 0) return 0;
    const Row& row = state_.rows[r];
    return weight_ * unit_ * (row.violation(row.activity + change) - row.violation(row.activity)) / row.scale;
  }

  void tryExchange(int a, int b) {
    const int r = uses_[a].row, s = uses_[b].row;
    if (r < 0 || s < 0 || r == s) return;
    const int v = vertexAt_[groupOf_[a] * rows_ + s], u = vertexAt_[groupOf_[b] * rows_ + r];
    if (!v || !u || tabuUntil_[v] >= move_ || tabuUntil_[u] >= move_) return;
    const double joint = state_.joint(v, u) + state_.joint(v, b) + state_.joint(a, u) + state_.joint(a, b);
    const double cost = costOf(r, uses_[u].amount - uses_[a].amount) + costOf(s, uses_[v].amount - uses_[b].amount);
    see(gains_[v] + gains_[u] + joint - cost, v, u);
  }

  void see(double score, int first, int second) {
    if (score > best_.score || (score == best_.score && random_.below(2))) best_ = {score, first, second};
  }

  const int rows_;
  std::vector<Use> uses_;
  // For a one-hot row and a capacity: a vertex in both, or zero.
  std::vector<int> vertexAt_;
  std::vector<double> gains_;
  std::vector<int64_t> tabuUntil_;
  int64_t move_ = 0;
  // The best feasible value since the last start, and its move.
  double record_ = -INFINITY;
  int64_t recordMove_ = 0;
  double weight_ = 1;
  struct {
    double score;
    int first, second;
  } best_{};
};

}  // namespace

std::unique_ptr<Search> choiceTabu(State& state, Budget budget, Random& random) {
  return std::make_unique<ChoiceTabu>(state, budget, random);
}

}  // namespace feasible
