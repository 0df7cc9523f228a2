// The inner problem of the low-rank bound: over V with unit rows and X = VV', maximise
//
//     sum over i < j of C_ij X_ij  -  sum over cuts and rows of (mu^2 - lambda^2) / (2 rho),
//
// where mu = max(0, lambda + rho * violation). All of it is single precision, as it only proposes multipliers.
#pragma once

#include <span>
#include <vector>

#include "buffer.h"
#include "matrix_kernels.h"
#include "separation.h"

// The state of some inequalities, padded to whole vectors.
struct Prices {
  int count = 0;
  Buffer<float> multiplier, penalty, least, violation, trial;

  void reset(int count);
  Priced view();
};

// Row r is violated by constant[r] + sum of coefficient * X[from, to] over its entries.
struct PricedRows {
  std::span<const int32_t> start, from, to;
  std::span<const double> coefficient, constant, multiplier;
  std::span<const uint8_t> isEquality;
};

class Lagrangian {
 public:
  Shape shape{};
  // Sorted by size.
  std::vector<Cut> cuts;
  Prices cutPrices, rowPrices;
  // The plain Lagrangian at V and the trial multipliers. Once V maximises it, that is a bound.
  double estimate = 0;
  // Whether `estimate`, X, M and the trial multipliers belong to the present V and cuts.
  bool evaluated = false;

  // Starts on a new problem, with C = weights / scale, no cuts and no rows.
  void load(int size, std::span<const double> weights, double scale);
  // Makes C the loaded matrix plus the off-diagonal part of the sum of a_k b_k' + b_k a_k'. Returns its sum of squares.
  double setProducts(std::span<const double> a, std::span<const double> b);
  // Takes rows of `given` values each, and pads them with zeros to `rank`. They are normalised by the next `shake`.
  void setFactor(std::span<const float> values, int given, int rank);
  void setCuts(std::span<const Cut> cuts, std::span<const float> multipliers);
  void setRows(const PricedRows& rows);
  void shake(float length, uint32_t seed);

  struct Effort {
    int steps, memory;
    float cutPenalty, rowPenalty;
    double milliseconds;
  };
  // Takes L-BFGS steps, each followed by normalising the rows. Returns the number of evaluations.
  int improve(const Effort& effort);
  // Moves the multipliers by this share of the way to their trial values.
  void accept(float share);
  // Drops the cuts that are slack by more than `slack` and have no multiplier, and adds new ones. Returns how many.
  int refreshCuts(const SeparationPlan& plan, float slack);
  // Rewrites V with as few columns as leave a mean square remainder of `tolerance`. Returns them row by row.
  std::vector<float> compressed(float tolerance);

  // With W the matrix of the plain Lagrangian, these speak of y = diag(W VV') / 2 and of M = W / 2.
  std::vector<double> diagonal() const;
  bool looksDefinite(float shift);
  std::vector<double> timesM(std::span<const double> vectors);

  std::vector<float> factor() const;
  // X in full, with rows of `stride()` values.
  const float* fullGram();
  int stride() const { return shape.panels * matrix.lanes; }

 private:
  const MatrixKernels& matrix = matrixKernelsNow();
  const CutKernels& cutLoops = cutKernelsNow();
  std::vector<int32_t> rowStart, literalStart, active, rowBegin, rowEntry;
  std::vector<float> literalSign, rowCoefficient, rowConstant;
  static constexpr size_t kSizes = kMaxLiterals / 2;
  int firstOfSize[kSizes + 1] = {};
  Buffer<float> loaded, C, X, sums, W, square, radial, scaling;
  Separator separator;

  // L-BFGS keeps its points and gradients in a ring, with one spare place for the point being tried.
  Buffer<float> points[kMaxMemory + 2], gradients[kMaxMemory + 2];
  int newest = 0, places = 1, pairs = 0;
  double value = 0, stepScale = 0;
  double stepChange[kMaxMemory][kMaxMemory], changeChange[kMaxMemory][kMaxMemory];
  HistoryDots dots{};
  // Whether the last `improve` can be carried on, since neither the function nor V has changed.
  bool resumable = false;

  size_t place(int vertex, int q, int rank) const {
    return (size_t(vertex / matrix.lanes) * rank + q) * matrix.lanes + vertex % matrix.lanes;
  }
  History history();
  double evaluate(const float* V);
  void differentiate();
  void restart(const Effort& effort);
  double chooseDirection(Direction& direction) const;
  void remember();
};
