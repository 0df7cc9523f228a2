// The Lagrangian of a sparse objective without rows, evaluated from the rows of V. With u = V'b, a cut's violation is
// (1 - u'u) / 2 and its gradient is bu', so time and memory follow the edges and the cuts' literals, and X is never
// formed.
#pragma once

#include "algebra/sparse_matrix.h"
#include "low_rank/lagrangian.h"
#include "low_rank/sparse_kernels.h"
#include "low_rank/windows.h"

class SparseLagrangian final : public Lagrangian {
 public:
  // Starts on a new problem with no cuts. C is the weights over a scale, which is returned: the one that gives C / 2
  // rows of unit mean square norm.
  double load(int size, const Terms& objective);
  // Makes B the sum over the edges of weight / 2 times [1, -X_ij; -X_ij, 1], at whichever X is evaluated. That is the
  // gradient of a concave term. It costs nothing on an edge that is decided, and gives the dual matrix a margin against
  // flipping any set of vertices.
  void setBarrier(float weight) { barrierWeight = weight, resumable = false; }
  // Drops the cuts that are no longer useful, and adds new ones. The plan's counts are for the whole graph.
  void refreshCuts(const SeparationPlan& plan, const WindowPlan& windows);

  std::vector<double> diagonal() const override;
  double barrierValue() const override { return 2 * barrierTrace; }
  // Over the edges.
  double meanSquare() const override;
  int largestRank() const override { return kMaxSparseRank; }

 private:
  // The work is shared out in so many parts, each with a gradient of its own.
  static constexpr int kParts = 4;

  const SparseKernels& loops = sparseKernelsNow();
  SparseMatrix<float> C;
  float barrierWeight = 0;
  // The point last evaluated and the parts of its gradient, row by row.
  Buffer<float> rows, parts;
  // What `selfWeights` gave when the run of steps began. The gradient leaves it out, as the dense one does.
  std::vector<float> shift;
  // Whether the parts are all zero.
  bool isCollected = true;
  WindowSeparator separator;

  // For each vertex v, the sum over the cuts of multiplier * b_v^2.
  std::vector<float> selfWeights(const Buffer<float>& multipliers) const;
  void copyRows(const float* V);
  double evaluate();

  int paddedRank(int rank) const override { return (rank + kSparseRankStep - 1) / kSparseRankStep * kSparseRankStep; }
  double firstValueAt(const float* V, const InnerOptions& options) override;
  double valueAt(const float* V) override { return copyRows(V), evaluate(); }
  void writeGradient(const float* V, float* G) override;
  double evaluationWork() const override;
};
