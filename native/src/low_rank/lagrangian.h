// The inner problem of the low-rank bound: over V with unit rows and X = VV', maximise
//
//     sum over i < j of C_ij X_ij  +  <B, X>  -  sum over cuts and rows of (mu^2 - lambda^2) / (2 rho),
//
// where mu = max(0, lambda + rho * violation), and B is the barrier. All of it is single precision, as it only proposes
// multipliers. lagrangian.cc holds the data, constraints.cc the cuts and rows, and lbfgs.cc the steps.
#pragma once

#include <span>
#include <vector>

#include "core/buffer.h"
#include "core/deadline.h"
#include "core/terms.h"
#include "cuts/separation.h"
#include "low_rank/kernels.h"

// The state of some inequalities, padded to whole vectors. `mean` is the mean of the trial multipliers.
struct Constraints {
  int count = 0;
  Buffer<float> multiplier, penalty, least, violation, trial, mean;

  void reset(int count);
  ConstraintView view();
};

// (row - side) * (1 + s_0 * literal), which must be at most zero if `sign` is 1, and at least zero if it is -1.
struct RltRow {
  Terms row;
  double side;
  int literal, sign;
  bool isEquality;
  double multiplier;  // signed, as in bounds/multipliers.ts
};

struct InnerOptions {
  int steps, memory;
  float cutPenalty, rowPenalty;
};

class Lagrangian {
 public:
  Shape shape{};
  // Sorted by size.
  std::vector<Cut> cuts;
  Constraints cutState;
  // What the mean multipliers would bound the problem by, if their matrix were semidefinite.
  double estimate = 0;
  // Whether X and the multipliers belong to the present V.
  bool evaluated = false;

  // Starts on a new problem with no cuts, rows or barrier. C is the weights over a scale, which is returned: `shrink`
  // times the one that gives C / 2 rows of unit mean square norm.
  double load(int size, std::span<const double> weights, double shrink);
  // Makes C the loaded matrix plus the off-diagonal part of the sum of a_k b_k' + b_k a_k'. Returns its sum of squares.
  double setLowRankTerm(std::span<const double> a, std::span<const double> b);
  // Sets B = weight * (X + shift * I)^-1 at the present X. Returns <B, X>.
  double setBarrier(float weight, float shift);
  // Takes rows of `given` values each, and pads them with zeros to `rank`. They are normalised by the next `perturb`.
  void setFactor(std::span<const float> values, int given, int rank);
  void perturb(float length, uint32_t seed);

  void setCuts(std::span<const Cut> cuts, std::span<const float> multipliers);
  void setRows(std::span<const RltRow> rows);
  // Moves the multipliers by this share of the way to their mean trial values.
  void updateMultipliers(float share);
  // Drops the cuts that are slack by far more than their multipliers, and adds new ones.
  void refreshCuts(const SeparationPlan& plan);
  // Signed, and for the RLT rows as they were given.
  std::vector<double> rowMultipliers(double by) const;

  // Begins a run of L-BFGS steps, each followed by normalising the rows. It leaves the problem evaluated.
  void beginSteps(const InnerOptions& options);
  // Takes the run's steps for a slice of work, and returns whether it is over. The deadline ends it, as does any change
  // to the problem.
  bool takeSteps(const Deadline& deadline);
  // In that run.
  int evaluations = 0;

  // The dual matrix at the mean multipliers is Diag(diagonal) - M.
  std::vector<double> diagonal() const;
  bool looksDefinite(float shift);
  std::vector<double> timesM(std::span<const double> vectors);

  double barrierValue() const;
  // The mean square of X off its diagonal.
  double meanSquare() const;
  void writeFactor(std::span<float> rows) const;
  // A factor of X with as few columns as leave a mean square remainder of `tolerance`, row by row.
  std::vector<float> compressed(float tolerance);
  // X in full, with rows of `stride()` values.
  const float* fullGram();
  int stride() const { return shape.panels * matrix.lanes; }

 private:
  static constexpr size_t kSizes = kMaxLiterals / 2;

  const MatrixKernels& matrix = matrixKernelsNow();
  const CutKernels& cutLoops = cutKernelsNow();
  std::vector<int32_t> rowStart, literalStart, active;
  std::vector<float> literalSign;
  // Triangles: C as loaded, with the low-rank term, and with the barrier too; the barrier's inverse; X; and what is
  // mirrored into W, the matrix whose product with V is the gradient.
  Buffer<float> loaded, plain, C, inverse, X, sums;
  Buffer<float> W, square, spareSquare;
  // For each vertex: the gradient's part along its row, the mean of that, and the preconditioner.
  Buffer<float> radial, meanRadial, scaling;
  float barrierWeight = 0;
  double barrierTrace = 0;

  int firstOfSize[kSizes + 1] = {};
  Separator separator;
  std::vector<Cut> keptCuts;
  std::vector<float> keptMultipliers;
  // Each RLT row is a constant and a list of entries of X, scaled to unit norm.
  Constraints rowState;
  std::vector<int32_t> rowBegin, rowEntry, rowLiteral;
  std::vector<float> rowCoefficient, rowConstant, rowScale, rowCurvature;

  // L-BFGS keeps its points and gradients in a ring, with one spare place for the point being tried.
  Buffer<float> points[kMaxMemory + 2], gradients[kMaxMemory + 2];
  int newest = 0, places = 1, pairs = 0;
  // The augmented Lagrangian at the newest point, and the plain one at the point last evaluated.
  double value = 0, plainValue = 0;
  double stepScale = 0, meanWeight = 0;
  double stepChange[kMaxMemory][kMaxMemory], changeChange[kMaxMemory][kMaxMemory];
  HistoryDots dots{};
  // The run of steps: those asked for, those allowed while they gain well, those taken, and their recent gain.
  int wantedSteps = 0, allowedSteps = 0, steps = 0;
  double gain = 0;
  // Whether the last run of steps can be carried on, and whether `sums` and W are those of the mean multipliers.
  bool resumable = false, meanFormed = false;

  size_t place(int vertex, int q, int rank) const {
    return (size_t(vertex / matrix.lanes) * rank + q) * matrix.lanes + vertex % matrix.lanes;
  }
  LiteralTables tables() const { return {literalStart.data(), literalSign.data()}; }
  double barrierAt(int vertex) const {
    return barrierWeight == 0 ? 0 : barrierWeight * inverse[rowStart[vertex] + vertex];
  }
  double formGram(const float* V) { return matrix.gram(shape, V, C.data(), X.data(), sums.data()); }
  template <class Diagonal>
  bool factorsWith(const Buffer<float>& triangle, float sign, Diagonal diagonal);

  void choosePenalties(const InnerOptions& options);
  double evaluate(double objective);
  void addGradients(const float* cutMultipliers, const float* rowMultipliers);
  void formMean();

  History history();
  void restart(const InnerOptions& options);
  double chooseDirection(Direction& direction) const;
  void takeStep();
  void remember();
  void average();
};
