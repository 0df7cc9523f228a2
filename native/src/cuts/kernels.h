// The loops over cuts: evaluating those in the pool, and scanning for new ones.
#pragma once

#include <cstdint>

#include "core/isa.h"
#include "cuts/cut.h"

// Inequalities `violation <= 0` in an augmented Lagrangian, and their state at the latest point.
struct ConstraintView {
  int count;
  const float *multiplier, *penalty;
  const float* least;  // of each trial multiplier: minus infinity for an equality. Null stands for all zero.
  float *violation, *trial;
};

// What the inequalities take from the augmented Lagrangian, and from the plain one at the trial multipliers.
struct PenaltyTerms {
  double augmented, plain;
};

// For each literal, where its vertex's row of a triangle starts, and its sign.
struct LiteralTables {
  const int32_t* rowStart;
  const float* sign;
};

// X in fixed point, row-major, with rows padded by zeros to a multiple of kGramPadding.
constexpr int kGramOne = 2048, kGramPadding = 32;
struct FixedGram {
  int size, stride;
  const int16_t* entries;
};

// A cut, and how far b'Xb is under 1, in fixed point.
struct ViolatedCut {
  Cut cut;
  int32_t shortfall;
};

// A cut that is first grown to `size` literals, from 5 to the number of vertices. The first one added is `vertex` if
// that is not negative, and the others are the best.
struct WalkStart {
  Cut cut;
  int16_t size, vertex;
};
constexpr int kWalksAtOnce = 4, kWalkRows = kWalksAtOnce * (kMaxLiterals + 2);

// For cuts that are all of one kind, and so differ only in their entries of a triangle.
struct KindKernels {
  void (*listEntries)(const Cut* cuts, int count, const int32_t* rowStart, uint32_t* entries);
  // Sets violation = (1 - b'Xb) / 2.
  void (*read)(const uint32_t* entries, int count, const float* X, float* violation);
  // Adds trial * bb' to the triangle `sums`. `scratch` holds count + 1 values.
  void (*addGradients)(const uint32_t* entries, int count, const float* trial, float* sums, int32_t* scratch);
};

struct CutKernels {
  struct ByKind {
    KindKernels of[kCutKinds];
  } kinds;
  // Sets each penalty to `scale` over the squared norm of the cut's gradient along the spheres, for cuts that all have
  // one size. A literal adds at least `floor` to that. Adds to `curvature` the curvature that falls on each vertex.
  void (*setPenalties)(const Cut* cuts, int count, LiteralTables, const float* X, const float* multiplier, float scale,
                       float floor, float* penalty, float* curvature);
  // Sets trial = max(least, multiplier + penalty * violation).
  PenaltyTerms (*evaluate)(const ConstraintView&);
  // Moves `mean` by this share of the way to `latest`. Both are padded to whole vectors.
  void (*blend)(float* mean, const float* latest, int count, float share);
  void (*toFixed)(const float* X, int size, int stride, int16_t* entries, int fixedStride);
  // For each j > i, the most violated triangle on i, j and a later vertex, if its shortfall passes `least`.
  int (*triangles)(const FixedGram&, int i, int least, ViolatedCut* found);
  // Takes so many swaps of a literal from each of up to kWalksAtOnce starts of one size, and returns every cut on the
  // way whose shortfall passes `least`. `found` holds moves + 1 cuts for each, and `scratch` kWalkRows rows.
  int (*walk)(const FixedGram&, const WalkStart* starts, int count, int moves, int least, ViolatedCut* found,
              int16_t* scratch);
};

DECLARE_KERNELS(CutKernels, cutKernels)
