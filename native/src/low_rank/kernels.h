// The single-precision matrix work of the low-rank bound.
//
// With `lanes` values to a vector, the vertices fall into panels of that many, and there are three layouts.
//  - A factor keeps one vertex to a lane: coordinate q of vertex v is at (v / lanes * rank + q) * lanes + v % lanes.
//    Norms and projections then need no sums across lanes, and neither product needs a transpose.
//  - A triangle keeps entry (i, j) at rowStart[i] + j, for the columns from the start of i's panel onwards.
//  - A square is a factor whose rank is the padded number of vertices.
#pragma once

#include <cstdint>

#include "core/isa.h"

// The rank is a multiple of this.
constexpr int kRankStep = 4;
constexpr int kMaxMemory = 4;
// A loop that adds up its chunks has at most this many.
constexpr int kMostChunks = 32;

struct Shape {
  int size, panels, rank;
  const int32_t* rowStart;
};

// The latest points and gradients of L-BFGS, newest first. Step k is point k less point k + 1, and change k is
// gradient k + 1 less gradient k.
struct History {
  int pairs;
  float* point[kMaxMemory + 1];
  float* gradient[kMaxMemory + 1];
  const float* scaling;  // the diagonal preconditioner D, one value for each vertex
};

// With g the newest gradient: step k . g, change k . D g, step k . change 0, change k . D change 0, and g . D g.
struct HistoryDots {
  double stepGradient[kMaxMemory], changeGradient[kMaxMemory], stepChange[kMaxMemory], changeChange[kMaxMemory];
  double gradientGradient;
};

// The direction gradient * D g + sum step[k] * (step k) + sum change[k] * D (change k).
struct Direction {
  float gradient, step[kMaxMemory], change[kMaxMemory];
};

struct MatrixKernels {
  int lanes;
  // Writes the symmetric matrix with this strict upper triangle and `diagonal` all along its diagonal. Row i of panel p
  // goes to i * rowStep + p * panelStep.
  void (*mirror)(const Shape&, const float* triangle, float diagonal, float* out, int rowStep, int panelStep);
  // Takes from each row of the newest gradient its part along the newest point, and keeps that part's length.
  void (*project)(const Shape&, const History&, float* radial, HistoryDots&);
  // Moves from the newest point along the direction, and normalises the rows.
  void (*step)(const Shape&, const History&, const Direction&, float* next);
  // Adds noise of about this length to each row, and normalises it.
  void (*perturb)(const Shape&, float* V, float length, uint32_t seed);
  // Adds sum over k of a_k b_k' + b_k a_k' to the strict upper triangle; each vector takes panels * lanes values.
  void (*addProducts)(const Shape&, const float* a, const float* b, int count, float* triangle);
  // The sum over i < j of a_ij b_ij, for two triangles.
  double (*inner)(const Shape&, const float* a, const float* b);
  // Sets the triangle `out` to a + by * (the strict upper part of b).
  void (*combine)(const Shape&, const float* a, float by, const float* b, float* out);
  // Pivoted Cholesky factor of the row-major X, column after column into `columns`, until the rows' mean square
  // remainder is under `tolerance` or the shape's rank is used up. Returns the number of columns.
  int (*refactor)(const Shape&, const float* X, float tolerance, float* columns, float* remainder);
};

DECLARE_KERNELS(MatrixKernels, matrixKernels)
