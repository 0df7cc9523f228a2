// Moves of several flips that keep the rows met, priced from the single flips' gains and the weights among them
// (Anacleto, Meneses and Ravelo, 2020).
#include <array>
#include <unordered_map>

#include "feasible_search.h"

namespace feasible {

// Whether a flip of both keeps every row met, but for the weight between them in a quadratic row.
static bool keepsRows(const State& state, int u, int v) {
  const Quadratic& clash = state.clash;
  double su = state.spins[u], sv = state.spins[v];
  if (4 * su * sv * clash.weight(u, v) - 2 * su * clash.field[u] - 2 * sv * clash.field[v] > 1e-7) return false;
  bool kept = true;
  state.forEachRowOf(
      u, v, [&](int r, double change) { kept &= state.rows[r].violation(state.rows[r].activity + change) == 0; });
  return kept;
}

void polishBySwaps(State& state) {
  state.reset(state.best);
  for (bool improved = true; improved;) {
    improved = false;
    for (int u = 1; u < state.size; u++) {
      // Only a pair with a flip that gains by itself is tried.
      for (int v = 0; v < state.size && state.gain(u) > 0; v++) {
        if (v == u || (v != 0 && (state.gain(u) + state.gain(v) + state.joint(u, v) <= 0 || !keepsRows(state, u, v))))
          continue;
        if (!state.recordAfter({u, v})) continue;
        state.flip(u);
        if (v != 0) state.flip(v);
        improved = true;
      }
    }
  }
}

bool isAssignment(const State& state) {
  for (int v = 1; v < state.size; v++) {
    if (state.column(v).size() > 2) return false;
  }
  auto oneHot = [](const Row& row) { return row.side != 0; };
  return !state.rows.empty() && state.clash.scale == 0 && std::all_of(state.rows.begin(), state.rows.end(), oneHot);
}

namespace {

// One-hot rows seen as the nodes of a graph, whose edges are the vertices in two of them. A feasible point is a
// matching.
class Exchanges {
 public:
  // The vertices to flip: one that enters, up to two that leave, and one more that enters. Zeros stand for none.
  using Move = std::array<int, 4>;

  explicit Exchanges(const State& state) : state_(state), holder_(state.rows.size()) {
    for (int v = 1; v < state.size; v++) {
      if (state.column(v).size() == 2) between_[key(rowOf(v, 0), rowOf(v, 1))] = v;
      note(v);
    }
  }

  // Call after a flip of v.
  void note(int v) {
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

}  // namespace

// Taillard's (1991) robust tabu search: a move is tabu if all that it brings in left lately, and one that brings in
// only vertices long unused is made at once.
int64_t walkByExchanges(State& state, int64_t moves, Dice& dice) {
  state.reset(state.best);
  Exchanges exchanges(state);
  std::vector<int64_t> freeFrom(state.size);
  int tenure = int(state.rows.size()) / 2 + 2;
  for (int64_t now = 1; now <= moves; now++) {
    Exchanges::Move best{};
    std::pair<int, double> most{-1, 0};
    for (int v = 1; v < state.size; v++) {
      Exchanges::Move move = exchanges.entering(v);
      if (move[0] == 0) continue;
      double gain = 0;
      for (int i = 0; i < 4 && move[i] != 0; i++) {
        gain += state.gain(move[i]);
        for (int j = 0; j < i; j++) gain += state.joint(move[i], move[j]);
      }
      int64_t other = freeFrom[move[3] != 0 ? move[3] : v];
      bool record = state.objective.value + gain > state.bestValue;
      bool forgotten = now - std::max(freeFrom[v], other) > 4 * state.size,
           allowed = std::min(freeFrom[v], other) <= now;
      std::pair<int, double> merit{record ? 3 : forgotten ? 2 : allowed, gain};
      if (merit > most) most = merit, best = move;
    }
    if (best[0] == 0) return now;
    for (int v : best) {
      if (v == 0) continue;
      state.flip(v);
      exchanges.note(v);
      freeFrom[v] = now + tenure / 2 + dice.below(tenure);
    }
    // A vertex that is hot in one row when it is cold in the other breaks the picture of a matching.
    if (!state.feasible()) return now;
    state.record();
  }
  return moves;
}

}  // namespace feasible
