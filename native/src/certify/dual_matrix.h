// The matrix of a set of multipliers, in double precision and from the unscaled data, with a bound on every rounding
// error made in forming it. bounds/multipliers.ts defines the function L(s) = constant + s'Ms that it stands for.
#pragma once

#include <span>
#include <vector>

#include "core/buffer.h"
#include "core/terms.h"
#include "cuts/cut.h"

// Twice the unit roundoff. The spare factor covers the rounding of the error bounds themselves.
constexpr double kRoundoff = 0x1p-52;

// (side - row(s)) * s_0 * (vector's), for a linear row.
struct EqualityTerm {
  Terms row;
  double side;
  std::span<const double> vector;
};

class DualMatrix {
 public:
  int size = 0;
  double constant = 0, constantError = 0;
  // For each row of M, a bound on the sum of its entries' errors.
  std::vector<double> rowError;

  // The multipliers must be whole multiples of one power of two, and under 2^17 times it, so that their sums are exact.
  void begin(int size, double constant, std::span<const double> weights, std::span<const Cut> cuts,
             std::span<const double> multipliers);
  // Adds multiplier * (side - row(s)) * s_0 * s_vertex. Unless the vertex is 0, the row must be linear.
  void addProduct(Terms row, double side, int vertex, double multiplier);
  void addEqualities(std::span<const EqualityTerm> equalities);
  void finish();

  // Whether floating-point Cholesky succeeds on Diag(diagonal) - M.
  bool factors(std::span<const double> diagonal);
  // For each literal, a rigorous lower bound on s'Ss at the points where it differs from s_0. S is Diag(diagonal) less
  // the exact M, and must be known to be semidefinite.
  std::vector<double> leastForms(std::span<const double> diagonal, std::span<const int32_t> literals);
  std::span<const double> entries() const { return M; }
  // M x.
  std::vector<double> times(std::span<const double> x) const;

 private:
  Buffer<double> M, work;

  // Turns x into about the inverse of the matrix that was last factored, times x.
  void solve(std::vector<double>& x) const;
  void add(int i, int j, double term);
};
