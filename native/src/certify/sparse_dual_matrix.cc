#include "certify/sparse_dual_matrix.h"

#include <cmath>

#include "certify/dual_matrix.h"

// Row v is summed in a dense vector, over the cuts that hold v. Those sums are exact, so M comes out symmetric. Each
// term of the objective then costs its entry one rounding.
void SparseDualMatrix::form(int vertices, double offset, const Terms& objective, std::span<const Cut> cuts,
                            std::span<const double> multipliers) {
  size = vertices;
  const SparseMatrix<double> halves(size, objective, 0.5);
  // For each literal of a cut: twice the cut's number, plus 1 if it is negated.
  std::vector<int32_t> start(size + 2);
  for (const Cut& cut : cuts) {
    for (int a = 0; a < cut.size; a++) start[(cut.literal[a] >> 1) + 2]++;
  }
  for (int v = 2; v < size + 2; v++) start[v] += start[v - 1];
  std::vector<int32_t> uses(start.back());
  for (size_t t = 0; t < cuts.size(); t++) {
    for (int literal : std::span(cuts[t].literal, cuts[t].size))
      uses[start[(literal >> 1) + 1]++] = int32_t(2 * t + (literal & 1));
  }

  M = {}, rowError.assign(size, 0);
  std::vector<double> row(size);
  std::vector<int32_t> touched(size + 1), lastRow(size, -1);
  double fromCuts = 0;
  for (double multiplier : multipliers) fromCuts -= multiplier;
  for (int v = 0; v < size; v++) {
    int count = 0;
    auto add = [&](int u, double term) {
      touched[count] = u, count += lastRow[u] != v, lastRow[u] = v;
      return row[u] += term;
    };
    for (int at = start[v]; at < start[v + 1]; at++) {
      const Cut& cut = cuts[uses[at] >> 1];
      const double signedMultiplier[] = {multipliers[uses[at] >> 1], -multipliers[uses[at] >> 1]};
      for (int a = 0; a < cut.size; a++) add(cut.literal[a] >> 1, signedMultiplier[(cut.literal[a] ^ uses[at]) & 1]);
    }
    fromCuts += row[v], row[v] = 0;
    for (int at = halves.start[v]; at < halves.start[v + 1]; at++)
      rowError[v] += kRoundoff * std::fabs(add(halves.column[at], halves.value[at]));
    for (int u : std::span(touched.data(), count)) {
      if (row[u] != 0) M.column.push_back(u), M.value.push_back(row[u]);
      row[u] = 0;
    }
    M.start.push_back(int32_t(M.column.size()));
  }
  constant = offset + fromCuts, constantError = kRoundoff * std::fabs(constant);
  envelope.analyse(M);
}

std::vector<double> SparseDualMatrix::times(std::span<const double> x) const {
  std::vector<double> product(size);
  for (int v = 0; v < size; v++) {
    double even = 0, odd = 0;
    int at = M.start[v];
    for (; at + 1 < M.start[v + 1]; at += 2)
      even += M.value[at] * x[M.column[at]], odd += M.value[at + 1] * x[M.column[at + 1]];
    product[v] = even + odd + (at < M.start[v + 1] ? M.value[at] * x[M.column[at]] : 0);
  }
  return product;
}
