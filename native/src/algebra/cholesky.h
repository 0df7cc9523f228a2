// The floating-point Cholesky test, and the products that certifying needs.
#pragma once

#include "core/isa.h"

struct CholeskyKernels {
  // Whether Cholesky's method runs to its end on the upper triangle of A, which it overwrites. The matrix is row-major,
  // `size` is a multiple of 4, and `stride` a multiple of 16 with finite values in the padding.
  // Each entry of the factor is (a - sum of products) * (1 / sqrt(pivot)), as the error bound in certify.ts assumes.
  bool (*factorDoubles)(double* A, int size, int stride);
  bool (*factorFloats)(float* A, int size, int stride);
  // After `factorFloats` has left R with A = R'R, sets Z to the inverse of R'. It has the same shape as A.
  void (*invertFloats)(const float* R, int size, int stride, float* Z);
  // y = A x, for a symmetric A with rows of `size` values.
  void (*apply)(const double* A, int size, const double* x, double* y);
  // y += by * x.
  void (*addScaled)(double* y, double by, const double* x, int size);
};

DECLARE_KERNELS(CholeskyKernels, choleskyKernels)
