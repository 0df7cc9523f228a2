// As dual_matrix.h, for an objective in terms, and multipliers on cuts alone. M keeps only the pairs that they touch.
#pragma once

#include "algebra/envelope.h"
#include "cuts/cut.h"

class SparseDualMatrix {
 public:
  int size = 0;
  double constant = 0, constantError = 0;
  // For each row of M, a bound on the sum of its entries' errors.
  std::vector<double> rowError;
  SparseMatrix<double> M;
  Envelope envelope;

  // The multipliers must be whole multiples of one power of two, and sum to at most 2^45 times it, so that all sums are
  // exact.
  void form(int size, double constant, const Terms& objective, std::span<const Cut> cuts,
            std::span<const double> multipliers);
  // M x.
  std::vector<double> times(std::span<const double> x) const;
};
