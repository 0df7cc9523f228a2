// The floating-point Cholesky test, and the products that certifying needs.
#pragma once

#include "core/isa.h"

// A panel of an envelope has so many rows, and is stored column by column. A tile is a square part of one.
constexpr int kPanelRows = 16, kTileEntries = kPanelRows * kPanelRows;

struct CholeskyKernels {
  // Whether Cholesky's method runs to its end on the upper triangle of A, which it overwrites. The matrix is row-major,
  // `size` is a multiple of 4, and `stride` a multiple of 16 with finite values in the padding.
  // Each entry of the factor is (a - sum of products) * (1 / sqrt(pivot)), as the error bounds assume.
  bool (*factorDoubles)(double* A, int size, int stride);
  bool (*factorFloats)(float* A, int size, int stride);
  // After `factorFloats` has left R with A = R'R, sets Z to the inverse of R'. It has the same shape as A.
  void (*invertFloats)(const float* R, int size, int stride, float* Z);
  // The same method by tiles of a lower triangular factor, in three steps. The first takes from the tile that follows
  // so many columns of a panel their products with those of `pivots`, which may be the same panel.
  void (*reducePanel)(double* panel, const double* pivots, int columns);
  // Factors a reduced tile on the diagonal, if its pivots are positive, and gives 1 / sqrt(pivot) for each.
  bool (*factorTile)(double* tile, double* reciprocals);
  // Finishes a reduced tile under that one.
  void (*solveTile)(double* tile, const double* pivots, const double* reciprocals);
  // y = A x, for a symmetric A with rows of `size` values.
  void (*apply)(const double* A, int size, const double* x, double* y);
  // y += by * x.
  void (*addScaled)(double* y, double by, const double* x, int size);
};

DECLARE_KERNELS(CholeskyKernels, choleskyKernels)
