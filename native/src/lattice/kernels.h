// One level of the search in an ellipsoid, for many nodes at a time, so that hardly a branch depends on the data.
#pragma once

#include "core/isa.h"
#include "lattice/tuning.h"

// A node has whole values for the last coordinates. Each of the others has a centre, its best real value.
struct LatticeNode {
  // The sum of squares that its coordinates have used of the radius, and the last of them.
  double partial, coordinate;
  int parent;
};

// Only every so many levels does a node have all its centres. In between it has those of one group of that size.
constexpr int kGroup = 8, kSpareCodes = 4;

// The children of a batch of nodes: those of node i have `counts[i]` coordinates from `firsts[i]` on.
struct Intervals {
  int size;
  double partials[kMostBatch], centres[kMostBatch], firsts[kMostBatch];
  int counts[kMostBatch];
};

// Levels from the lowest up, with their rows of the factor.
struct Ancestry {
  int depth;
  const LatticeNode* nodes[kGroup];
  const double* rows[kGroup];
};

struct LatticeKernels {
  // Fills the intervals of `out.size` nodes, and returns how many children they have. `centres` points to the first
  // node's entry for this level.
  int (*measure)(const LatticeNode* nodes, const double* centres, int stride, double pivot, double radius,
                 Intervals& out);
  // Lists them. The batch begins with node `begin`. `codes` is scratch, with `kSpareCodes` more entries than children.
  void (*branch)(const Intervals& intervals, int begin, double pivot, int* codes, LatticeNode* children);
  // Each node's centres are those of its ancestor `depth` levels up, less each coordinate since then times its row.
  void (*moveCentres)(const Ancestry& ancestry, int count, const double* from, int fromStride, double* to, int stride);
};

DECLARE_KERNELS(LatticeKernels, latticeKernels)
