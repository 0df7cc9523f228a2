// The Lagrangian evaluated through X in full, by two thin matrix products. It takes any objective, and rows. dense.cc
// holds its matrices, and dense_constraints.cc its cuts and rows.
#pragma once

#include "core/terms.h"
#include "low_rank/lagrangian.h"
#include "low_rank/products.h"

// (row - side) * (1 + s_0 * literal), which must be at most zero if `sign` is 1, and at least zero if it is -1.
struct RltRow {
  Terms row;
  double side;
  int literal, sign;
  bool isEquality;
  double multiplier;  // signed, as in bounds/multipliers.ts
};

class DenseLagrangian final : public Lagrangian {
 public:
  // Starts on a new problem with no cuts, rows or barrier. C is the weights over a scale, which is returned: `shrink`
  // times the one that gives C / 2 rows of unit mean square norm.
  double load(int size, std::span<const double> weights, double shrink);
  // Makes C the loaded matrix plus the off-diagonal part of the sum of a_k b_k' + b_k a_k'. Returns its sum of squares.
  double setLowRankTerm(std::span<const double> a, std::span<const double> b);
  // Sets B = weight * (X + shift * I)^-1 at the present X. Returns <B, X>.
  double setBarrier(float weight, float shift);

  void setRows(std::span<const RltRow> rows);
  // Drops the cuts that are no longer useful, and adds new ones.
  void refreshCuts(const SeparationPlan& plan);
  // Signed, and for the RLT rows as they were given.
  std::vector<double> rowMultipliers(double by) const;

  std::vector<double> diagonal() const override;
  bool looksDefinite(float shift);
  std::vector<double> timesM(std::span<const double> vectors);

  double barrierValue() const override;
  double meanSquare() const override;
  // A factor of X with as few columns as leave a mean square remainder of `tolerance`, row by row.
  std::vector<float> compressed(float tolerance);
  // X in full, with rows of `stride()` values.
  const float* fullGram();

 private:
  const Products single = productKernelsNow().single, coarse = productKernelsNow().coarse();
  std::vector<int32_t> rowStart, literalStart, active;
  std::vector<float> literalSign;
  // Triangles: C as loaded, with the low-rank term, and with the barrier too; the barrier's inverse; X; and what is
  // mirrored into W, the matrix whose product with V is the gradient.
  Buffer<float> loaded, plain, C, inverse, X, sums;
  Buffer<float> W, square, spareSquare, packed;
  float barrierWeight = 0;

  // The cuts' entries in a triangle, and where those of each kind start.
  std::vector<uint32_t> cutEntries;
  size_t entriesOfKind[kCutKinds + 1] = {};
  Separator separator;
  // Each RLT row is a constant and a list of entries of X, scaled to unit norm.
  std::vector<int32_t> rowBegin, rowEntry, rowLiteral;
  std::vector<float> rowCoefficient, rowConstant, rowScale, rowCurvature;

  LiteralTables tables() const { return {literalStart.data(), literalSign.data()}; }
  double barrierAt(int vertex) const {
    return barrierWeight == 0 ? 0 : barrierWeight * inverse[rowStart[vertex] + vertex];
  }
  const Products& products() const { return isCoarse ? coarse : single; }
  float* scratch() { return packed.resize(std::max(packed.size(), size_t(stride()) * shape.rank)), packed.data(); }
  double formGram(const float* V) { return products().gram(shape, V, C.data(), X.data(), sums.data(), scratch()); }
  template <class Diagonal>
  bool factorsWith(const Buffer<float>& triangle, float sign, Diagonal diagonal);

  int paddedRank(int rank) const override { return (rank + kRankStep - 1) / kRankStep * kRankStep; }
  double firstValueAt(const float* V, const InnerOptions& options) override;
  double valueAt(const float* V) override { return evaluate(formGram(V)); }
  void writeGradient(const float* V, float* G) override;
  double evaluationWork() const override;

  void listCutEntries();
  void choosePenalties(const InnerOptions& options);
  double evaluate(double objective);
  void addGradients(const float* cutMultipliers, const float* rowMultipliers);
  void formMean();
};
