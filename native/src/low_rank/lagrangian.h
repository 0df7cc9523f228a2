// The inner problem of the low-rank bound: over V with unit rows and X = VV', maximise
//
//     sum over i < j of C_ij X_ij  +  <B, X>  -  sum over cuts and rows of (mu^2 - lambda^2) / (2 rho),
//
// where mu = max(0, lambda + rho * violation), and B is the barrier. All of it is single precision, as it only proposes
// multipliers. This class holds the factor and the multipliers, and lbfgs.cc its steps. dense.h evaluates the function
// through X, and sparse.h from the rows of V.
#pragma once

#include <span>
#include <vector>

#include "core/buffer.h"
#include "core/deadline.h"
#include "cuts/separation.h"
#include "low_rank/kernels.h"

// The state of some inequalities, padded to whole vectors. `mean` is the mean of the trial multipliers.
struct Constraints {
  int count = 0;
  Buffer<float> multiplier, penalty, least, violation, trial, mean;

  void reset(int count);
  ConstraintView view();
};

struct InnerOptions {
  int steps, memory;
  float cutPenalty, rowPenalty;
  // Whether products in 16 bits will do.
  bool isCoarse;
};

class Lagrangian {
 public:
  Shape shape{};
  // Sorted by kind, and so by size.
  std::vector<Cut> cuts;
  Constraints cutState;
  // What the mean multipliers would bound the problem by, if their matrix were semidefinite.
  double estimate = 0;
  // Whether what was last evaluated, and the multipliers, belong to the present V.
  bool evaluated = false;

  virtual ~Lagrangian() = default;

  // Takes rows of `given` values each, and pads them with zeros to at least `rank`. They are normalised by the next
  // `perturb`.
  void setFactor(std::span<const float> values, int given, int rank);
  void perturb(float length, uint32_t seed);
  void writeFactor(std::span<float> rows) const;

  void setCuts(std::span<const Cut> cuts, std::span<const float> multipliers);
  // Moves the multipliers by this share of the way to their mean trial values.
  void updateMultipliers(float share);

  // Begins a run of L-BFGS steps, each followed by normalising the rows. It leaves the problem evaluated.
  void beginSteps(const InnerOptions& options);
  // Takes the run's steps for a slice of work, and returns whether it is over. The deadline ends it, as does any change
  // to the problem.
  bool takeSteps(const Deadline& deadline);
  // In that run.
  int evaluations = 0;

  // The dual matrix at the mean multipliers is Diag(diagonal) - M.
  virtual std::vector<double> diagonal() const = 0;
  virtual double barrierValue() const = 0;
  // The mean square of the entries of X that matter, off its diagonal.
  virtual double meanSquare() const = 0;
  // Of a value and a gradient, in nanoseconds, about.
  virtual double evaluationWork() const = 0;
  virtual int largestRank() const { return INT32_MAX; }
  int stride() const { return shape.panels * matrix.lanes; }

 protected:
  static constexpr size_t kSizes = kMaxLiterals / 2;

  const MatrixKernels& matrix = matrixKernelsNow();
  const CutKernels& cutLoops = cutKernelsNow();
  // For each vertex: the gradient's part along its row, the mean of that, and the preconditioner.
  Buffer<float> radial, meanRadial, scaling;
  // The part of <B, X> that the steps' value leaves out.
  double barrierTrace = 0;
  // The plain Lagrangian at the point last evaluated.
  double plainValue = 0;
  int firstOfKind[kCutKinds + 1] = {};
  std::vector<uint8_t> kinds;
  // Set with the cuts, for a subclass that derives tables from them.
  bool cutsAreNew = false;
  std::vector<Cut> keptCuts;
  std::vector<float> keptMultipliers;
  Constraints rowState;
  // Whether the last run of steps can be carried on, and whether the mean multipliers' matrix has been formed.
  bool resumable = false, meanFormed = false;
  // For this run of steps.
  bool isCoarse = false;

  // Starts on a problem with no cuts, and a factor of zeros.
  void reset(int size);
  // The place of the first cut with 2k + 3 literals or more.
  int firstOfSize(size_t k) const { return firstOfKind[firstKindOf(2 * int(k) + 3)]; }
  const float* factor() const { return points[newest].data(); }
  size_t place(int vertex, int q, int rank) const {
    return (size_t(vertex / matrix.lanes) * rank + q) * matrix.lanes + vertex % matrix.lanes;
  }
  // Sets `keptCuts` and their multipliers: all but those that are slack by far more than their multipliers.
  void keepUsefulCuts();

  // The rank that the kernels take, for one that is wanted.
  virtual int paddedRank(int rank) const = 0;
  // Chooses the penalties at V, leaves in `scaling` the curvature that they add at each vertex, and evaluates.
  virtual double firstValueAt(const float* V, const InnerOptions& options) = 0;
  // The augmented Lagrangian. Sets `plainValue`, the violations and the trial multipliers.
  virtual double valueAt(const float* V) = 0;
  // Its gradient, at the point last evaluated.
  virtual void writeGradient(const float* V, float* G) = 0;

 private:
  // L-BFGS keeps its points and gradients in a ring, with one spare place for the point being tried.
  Buffer<float> points[kMaxMemory + 2], gradients[kMaxMemory + 2];
  int newest = 0, places = 1, pairs = 0;
  // The augmented Lagrangian at the newest point.
  double value = 0;
  bool valueIsCoarse = false;
  double stepScale = 0, meanWeight = 0;
  double stepChange[kMaxMemory][kMaxMemory], changeChange[kMaxMemory][kMaxMemory];
  HistoryDots dots{};
  // The run of steps: those asked for, those allowed while they gain well, those taken, and their recent gain.
  int wantedSteps = 0, allowedSteps = 0, steps = 0;
  double gain = 0;

  History history();
  void restart(const InnerOptions& options);
  double chooseDirection(Direction& direction) const;
  void takeStep();
  void remember();
  void average();
};
