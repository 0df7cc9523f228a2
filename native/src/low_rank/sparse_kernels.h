// The single-precision work of the sparse Lagrangian. Here a factor is kept row by row, so that a cut or an edge reads
// only the rows of its vertices.
#pragma once

#include "cuts/kernels.h"
#include "low_rank/kernels.h"

// The rank is a multiple of the first, and at most the second, so that a row stays in registers.
constexpr int kSparseRankStep = 16, kMaxSparseRank = 128;

// A symmetric matrix with a zero diagonal. The entries of row v run from start[v] up to start[v + 1].
struct SparseView {
  const int32_t *start, *column;
  const float* value;
};

// Sums over the edges: of C_ij X_ij, and of the barrier's weight times (1 - X_ij^2) / 2.
struct ObjectiveTerms {
  double objective, barrier;
};

struct SparseKernels {
  // Copies one panel of a factor to its rows.
  void (*toRows)(const float* panel, int rank, float* rows);
  // Sets one panel to the sum of `count` sets of its rows, which lie `step` apart and are left zero.
  void (*collect)(float* rows, int count, long step, int rank, float* panel);
  // Adds the gradient of both sums, less Diag(shift) V, to the rows of G from `first` up to `last`. An edge counts half
  // at each end.
  ObjectiveTerms (*addObjective)(SparseView C, float barrier, const float* shift, int first, int last, const float* V,
                                 int rank, float* G);
  // For the cuts from `first` up to `last`, which all have one size: sets their violations and trial multipliers, and
  // adds their gradients to G.
  PenaltyTerms (*addCuts)(const Cut* cuts, const ConstraintView&, int first, int last, const float* V, int rank,
                          float* G);
  // As `CutKernels::setPenalties`, for cuts of any sizes.
  void (*setPenalties)(const Cut* cuts, int count, const float* V, int rank, const float* multiplier, float scale,
                       float floor, float* penalty, float* curvature);
  float (*dot)(const float* a, const float* b, int rank);
  // The products of these rows with each other, in rows of `stride` values. That is a multiple of 16, `vertices` holds
  // as many, and `scratch` holds `rank` rows.
  void (*gram)(const float* V, int rank, const int32_t* vertices, int stride, float* scratch, float* X);
};

DECLARE_KERNELS(SparseKernels, sparseKernels)
