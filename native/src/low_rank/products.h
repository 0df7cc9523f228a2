// The two matrix products of the low-rank bound, in the layouts of kernels.h.
#pragma once

#include "low_rank/kernels.h"

struct Products {
  // Sets the triangle X to VV' and copies the triangle C to `sums`. Returns <C, X>.
  double (*gram)(const Shape&, const float* V, const float* C, float* X, float* sums, float* scratch);
  // G = M V, for a square M.
  void (*multiply)(const Shape&, float* M, const float* V, float* G, float* scratch);
};

struct ProductKernels {
  // These need no scratch.
  Products single;
  // In 16 bits, which is twice as fast, if the processor has dot products for that, and else `single`. The rows of V
  // must be unit, `scratch` must hold a factor, and M is used up.
  Products (*coarse)();
};

DECLARE_KERNELS(ProductKernels, productKernels)
