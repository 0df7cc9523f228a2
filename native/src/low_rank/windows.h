// Separation on a sparse graph. The vertices are shared out among windows, each grown breadth first from a random
// vertex, and the dense separator runs on each window's part of X. The next call draws other borders. A vertex whose
// row is nearly parallel to that of a neighbour in its window takes no place there, as the neighbour stands for it. So
// the windows reach further as the graph falls into rigid clusters, and find the long cycles that run through those.
#pragma once

#include "algebra/sparse_matrix.h"
#include "core/random.h"
#include "cuts/separation.h"
#include "low_rank/sparse_kernels.h"

struct WindowPlan {
  int size;        // places in a window
  float parallel;  // the |X_ij| over which a neighbour stands for a vertex
};

// A factor, row by row.
struct FactorRows {
  const float* values;
  int rank;
};

class WindowSeparator {
 public:
  // Appends violated cuts to the known ones.
  void run(const SparseMatrix<float>& graph, FactorRows V, const SeparationPlan& plan, const WindowPlan& windowPlan,
           std::vector<Cut>& cuts);

 private:
  // The windows are handed to threads in so many parts.
  static constexpr int kParts = 8;
  static constexpr int kUnseen = -1, kEverywhere = -2;

  struct Window {
    std::vector<int32_t> vertices;
    // Those that lie within it, and then the new ones, in its own numbering.
    std::vector<Cut> cuts;
  };
  struct Workspace {
    Separator separator;
    Buffer<float> X, scratch;
  };

  const SparseKernels& loops = sparseKernelsNow();
  const CutKernels& cutLoops = cutKernelsNow();
  std::vector<Window> windows;
  // For each vertex: its window, and the literal there that stands for it.
  std::vector<int32_t> windowOf, literalOf;
  Workspace workspaces[kParts];

  void growWindows(const SparseMatrix<float>& graph, FactorRows V, const WindowPlan& plan, Random& random);
  void shareOut(std::span<const Cut> cuts);
  void separate(Window& window, FactorRows V, const SeparationPlan& plan, Workspace& workspace) const;
};
