#include <bit>
#include <cmath>
#include <numeric>

#include "feasible/search.h"

namespace feasible {

Completions::Completions(const State& state) {
  int squared = 0;
  bool varied = false;
  for (const Row& row : state.rows) squared += row.squared;
  if (squared == 0 || state.size > kMostTabulated) return;
  Random random(0);
  State at = state;
  at.reset(std::vector<double>(state.size, 1));
  flipHash_.resize(2 * state.size);
  for (const Row& row : at.rows) {
    rowHash_.push_back(row.squared ? random.word() | 1 : 0);
    for (int e = row.begin; row.squared && e < row.end; e++) {
      const Entry& entry = at.entries[e];
      varied |= std::abs(entry.field) != std::abs(at.entries[row.begin].field);
      flipHash_[2 * entry.vertex] += rowHash_.back() * uint64_t(int64_t(at.change(entry)));
      flipHash_[2 * entry.vertex + 1] = -flipHash_[2 * entry.vertex];
    }
  }
  // The walk meets a lone cardinality row at every other step.
  if (squared == 1 && !varied) return;
  int bits = std::bit_width(unsigned(2 * state.size * state.size));
  shift_ = 64 - bits;
  start_.resize((1 << bits) + 1);
  filter_.resize(((1 << (bits + kFilterBits)) + 63) / 64);
  auto forEachPair = [&](auto visit) {
    for (int b = 2; b < 2 * state.size; b++) {
      for (int a = 0; a < (b & ~1); a += a == 0 ? 2 : 1) visit(flipHash_[a] + flipHash_[b], a, b);
    }
  };
  forEachPair([&](uint64_t hash, int, int) { start_[hash >> shift_]++; });
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  pairs_.resize(start_.back());
  forEachPair([&](uint64_t hash, int a, int b) {
    pairs_[--start_[hash >> shift_]] = {uint32_t(hash >> 8), uint16_t(a), uint16_t(b)};
    uint64_t place = hash >> (shift_ - kFilterBits);
    filter_[place >> 6] |= uint64_t(1) << (place & 63);
  });
}

bool Completions::complete(State& state, Random& random) const {
  if (pairs_.empty()) return false;
  uint64_t missing = 0;
  for (size_t r = 0; r < rowHash_.size(); r++) {
    if (rowHash_[r]) missing += rowHash_[r] * uint64_t(int64_t(state.rows[r].lower - state.rows[r].activity));
  }
  const double* spins = state.spins.data();
  auto literalOf = [&](int v) { return 2 * v + (spins[v] < 0); };
  bool found = false;
  state.work += kScanWork * (rowHash_.size() + 2 * state.size);
  int allowance = kCompletionsPerVertex * state.size, offset = random.below(state.size - 1);
  for (int k = 0; k < state.size && allowance > 0; k++) {
    int v = k == 0 ? 0 : k + offset < state.size ? k + offset : k + offset - state.size + 1;
    uint64_t hash = missing - flipHash_[literalOf(v)], place = hash >> (shift_ - kFilterBits);
    if (!(filter_[place >> 6] >> (place & 63) & 1)) continue;
    for (int p = start_[hash >> shift_], end = start_[(hash >> shift_) + 1]; p < end; p++) {
      auto [check, first, second] = pairs_[p];
      state.work += kEntryWork;
      int a = first >> 1, b = second >> 1;
      if (--allowance < -kCompletionsPerVertex * state.size) break;
      if (check != uint32_t(hash >> 8) || first != literalOf(a) || second != literalOf(b)) continue;
      if (v != 0 && (a == v || b == v)) continue;
      found = true;
      double value = state.objective.value + state.gain(b);
      if (a != 0) value += state.gain(a) + state.joint(a, b);
      if (v != 0) value += state.gain(v) + state.joint(v, b) + (a != 0 ? state.joint(v, a) : 0);
      // A point may still fail on the other rows, and trying it costs some flips.
      if (value > state.bestValue && !state.recordAfter({v, a, b})) allowance -= state.size;
    }
  }
  return found;
}

}  // namespace feasible
