// Checked reading of terms and rows.
#pragma once

#include "bindings/binding.h"
#include "core/terms.h"

inline Terms termsOf(Napi::Value value, int size) {
  auto weight = arrayOf<double>(fieldOf(value, "weight"));
  auto from = arrayOf<int32_t>(fieldOf(value, "from"), weight.size());
  auto to = arrayOf<int32_t>(fieldOf(value, "to"), weight.size());
  for (size_t t = 0; t < weight.size(); t++) require(0 <= from[t] && from[t] < to[t] && to[t] < size, "ordered pairs");
  return {from, to, weight};
}

inline Rows rowsOf(Napi::Value value, int size) {
  Rows rows;
  rows.terms = termsOf(value, size);
  rows.lower = arrayOf<double>(fieldOf(value, "lower"));
  rows.upper = arrayOf<double>(fieldOf(value, "upper"), rows.lower.size());
  rows.start = arrayOf<int32_t>(fieldOf(value, "start"), rows.lower.size() + 1);
  require(rows.start.front() == 0 && size_t(rows.start.back()) == rows.terms.weight.size() &&
              std::is_sorted(rows.start.begin(), rows.start.end()),
          "rows that share out the terms");
  return rows;
}

inline Terms linearRowOf(const Rows& rows, int r) {
  const Terms row = rows.row(r);
  for (int32_t vertex : row.from) require(vertex == 0, "a linear row");
  return row;
}

inline void requireWhole(std::span<const double> weights, double maxL1Norm = kMaxL1Norm) {
  double l1Norm = 0;
  for (double w : weights) l1Norm += std::abs(w);
  require(l1Norm <= maxL1Norm, "weights that doubles can add exactly");
  for (double w : weights) require(w == double(int64_t(w)), "whole weights");
}

inline Rows wholeRowsOf(Napi::Value value, int size) {
  const Rows rows = rowsOf(value, size);
  for (int r = 0; r < rows.count(); r++) {
    requireWhole(rows.row(r).weight);
    for (double side : {rows.lower[r], rows.upper[r]}) require(side == std::floor(side), "whole or infinite sides");
  }
  return rows;
}
