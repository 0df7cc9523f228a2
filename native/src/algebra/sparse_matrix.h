// A symmetric matrix with a zero diagonal, row by row.
#pragma once

#include <cstdint>
#include <vector>

#include "core/terms.h"

template <class T>
struct SparseMatrix {
  // The entries of row v run from start[v] up to start[v + 1].
  std::vector<int32_t> start{0}, column;
  std::vector<T> value;

  SparseMatrix() = default;
  // The terms' weights times `by`.
  SparseMatrix(int size, const Terms& terms, double by)
      : start(size + 2), column(2 * terms.weight.size()), value(column.size()) {
    for (size_t t = 0; t < terms.weight.size(); t++) start[terms.from[t] + 2]++, start[terms.to[t] + 2]++;
    for (int v = 2; v < size + 2; v++) start[v] += start[v - 1];
    for (size_t t = 0; t < terms.weight.size(); t++) {
      const int forth = start[terms.from[t] + 1]++, back = start[terms.to[t] + 1]++;
      column[forth] = terms.to[t], column[back] = terms.from[t];
      value[forth] = value[back] = T(by * terms.weight[t]);
    }
    start.pop_back();
  }

  int size() const { return int(start.size()) - 1; }
  int degree(int v) const { return start[v + 1] - start[v]; }
};
