// Moves of several flips that keep the rows met, evaluated from the single flips' gains and the weights among them
// (Anacleto, Meneses and Ravelo, 2020).
#include <array>
#include <unordered_map>

#include "feasible/search.h"

namespace feasible {

// Whether a flip of both keeps every row met, but for the weight between them in a quadratic row.
static bool keepsRows(State& state, int u, int v) {
  const Quadratic& penalty = state.penalty;
  double su = state.spins[u], sv = state.spins[v];
  if (4 * su * sv * penalty.weight(u, v) - 2 * su * penalty.field[u] - 2 * sv * penalty.field[v] > kNoViolation)
    return false;
  bool kept = true;
  state.work += state.entryWork * (state.column(u).size() + state.column(v).size());
  state.forEachRowOf(
      u, v, [&](int r, double change) { kept &= state.rows[r].violation(state.rows[r].activity + change) == 0; });
  return kept;
}

bool isAssignment(const State& state) {
  for (int v = 1; v < state.size; v++) {
    if (state.column(v).size() > 2) return false;
  }
  auto oneHot = [](const Row& row) { return row.side != 0; };
  return !state.rows.empty() && state.penalty.scale == 0 && std::all_of(state.rows.begin(), state.rows.end(), oneHot);
}

namespace {

class SwapAscent final : public Search {
 public:
  explicit SwapAscent(State& state) : state_(state) { state.reset(state.best); }

  bool step() override {
    if (u_ == state_.size) {
      if (!improved_) return false;
      u_ = 1, improved_ = false;
    }
    for (const int64_t end = state_.work + kStepWork; u_ < state_.size && state_.work < end;) {
      state_.work += kEntryWork;
      // Only a pair with a flip that gains by itself is tried.
      if (v_ < state_.size && state_.gain(u_) > 0)
        tryPair(u_, v_++);
      else
        u_++, v_ = 0;
    }
    return true;
  }

 private:
  // With v = 0, the flip of u alone.
  void tryPair(int u, int v) {
    if (v == u) return;
    if (v != 0 && (state_.gain(u) + state_.gain(v) + state_.joint(u, v) <= 0 || !keepsRows(state_, u, v))) return;
    if (!state_.recordAfter({u, v})) return;
    state_.flip(u);
    if (v != 0) state_.flip(v);
    improved_ = true;
  }

  State& state_;
  // The next pair of this pass.
  int u_ = 1, v_ = 0;
  bool improved_ = false;
};

// One-hot rows seen as the nodes of a graph, whose edges are the vertices in two of them. A feasible point is a
// matching.
class Exchanges {
 public:
  // The vertices to flip: one that enters, up to two that leave, and one more that enters. Zeros stand for none.
  using Move = std::array<int, 4>;

  explicit Exchanges(const State& state) : state_(state), holder_(state.rows.size()) {
    for (int v = 1; v < state.size; v++) {
      if (state.column(v).size() == 2) between_[key(rowOf(v, 0), rowOf(v, 1))] = v;
      noteFlip(v);
    }
  }

  // Call after a flip of v.
  void noteFlip(int v) {
    for (int e : state_.column(v)) {
      const Entry& entry = state_.entries[e];
      if (state_.rows[entry.row].side * state_.change(entry) > 0) holder_[entry.row] = v;
    }
  }

  // The move by which v enters; all zeros if there is none, or if another vertex stands for the same move.
  Move entering(int v) const {
    size_t count = state_.column(v).size();
    if (count == 0) return {v};
    int a = holder_[rowOf(v, 0)], b = holder_[rowOf(v, count - 1)];
    if (a == v || b == v || state_.column(a).size() != count || state_.column(b).size() != count) return {};
    if (a == b) return {v, a};
    auto closing = between_.find(key(otherRow(a, rowOf(v, 0)), otherRow(b, rowOf(v, 1))));
    return closing == between_.end() || closing->second < v ? Move{} : Move{v, a, b, closing->second};
  }

 private:
  static int64_t key(int r, int s) { return int64_t(std::min(r, s)) << 32 | std::max(r, s); }
  int rowOf(int v, size_t k) const { return state_.entries[state_.column(v)[k]].row; }
  int otherRow(int v, int r) const { return rowOf(v, 0) + rowOf(v, 1) - r; }

  const State& state_;
  std::vector<int> holder_;
  std::unordered_map<int64_t, int> between_;
};

// Taillard's (1991) robust tabu search: a move is tabu if all that it brings in left lately, and one that brings in
// only vertices long unused is made at once.
class ExchangeTabu final : public Search {
 public:
  ExchangeTabu(State& state, Budget budget, Random& random)
      : state_(state), budget_(budget), random_(random), exchanges_(state), freeFrom_(state.size) {}

  bool step() override {
    if (stuck_ || moves >= budget_.moves || state_.work >= budget_.work) return false;
    const Exchanges::Move best = choose(++moves);
    const int tenure = int(state_.rows.size()) / 2 + kShortestTenure;
    for (int v : best) {
      if (v == 0) continue;
      state_.flip(v);
      exchanges_.noteFlip(v);
      freeFrom_[v] = moves + tenure / 2 + random_.below(tenure);
    }
    // A vertex that is hot in one row when it is cold in the other breaks the picture of a matching.
    stuck_ = best[0] == 0 || !state_.feasible();
    state_.record();
    return true;
  }

 private:
  Exchanges::Move choose(int64_t now) {
    Exchanges::Move best{};
    std::pair<int, double> most{-1, 0};
    for (int v = 1; v < state_.size; v++) {
      Exchanges::Move move = exchanges_.entering(v);
      if (move[0] == 0) continue;
      double gain = 0;
      for (int i = 0; i < 4 && move[i] != 0; i++) {
        gain += state_.gain(move[i]);
        for (int j = 0; j < i; j++) gain += state_.joint(move[i], move[j]);
      }
      int64_t other = freeFrom_[move[3] != 0 ? move[3] : v];
      bool record = state_.objective.value + gain > state_.bestValue;
      bool forgotten = now - std::max(freeFrom_[v], other) > kForgottenAfter * state_.size,
           allowed = std::min(freeFrom_[v], other) <= now;
      std::pair<int, double> merit{record ? 3 : forgotten ? 2 : allowed, gain};
      if (merit > most) most = merit, best = move;
    }
    state_.work += 2 * kTryWork * state_.size;
    return best;
  }

  State& state_;
  const Budget budget_;
  Random& random_;
  Exchanges exchanges_;
  std::vector<int64_t> freeFrom_;
  bool stuck_ = false;
};

}  // namespace

std::unique_ptr<Search> swapAscent(State& state) { return std::make_unique<SwapAscent>(state); }

std::unique_ptr<Search> exchangeTabu(State& state, Budget budget, Random& random) {
  state.reset(state.best);
  return std::make_unique<ExchangeTabu>(state, budget, random);
}

}  // namespace feasible
