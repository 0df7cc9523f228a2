// Functions of the spins and rows, as views of the arrays that core/terms.ts and core/rows.ts describe.
#pragma once

#include <cstdint>
#include <span>

// The largest l1 norm of a function's whole weights, so that doubles hold every sum of them exactly.
constexpr double kMaxL1Norm = 0x1p50;

// The sum of weight[t] * s[from[t]] * s[to[t]], with from < to.
struct Terms {
  std::span<const int32_t> from, to;
  std::span<const double> weight;
};

// Row r is lower[r] <= (terms start[r] up to start[r + 1]) <= upper[r]. A missing side is infinite.
struct Rows {
  Terms terms;
  std::span<const int32_t> start;
  std::span<const double> lower, upper;

  int count() const { return int(lower.size()); }
  Terms row(int r) const {
    size_t begin = start[r], length = start[r + 1] - start[r];
    return {terms.from.subspan(begin, length), terms.to.subspan(begin, length), terms.weight.subspan(begin, length)};
  }
};
