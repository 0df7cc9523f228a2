// Products of sets of vectors in double precision. A set's vectors have `size` values each, and lie one after another.
#pragma once

#include "core/isa.h"

struct VectorSetKernels {
  // out[i * bCount + j] = a_i' b_j.
  void (*dots)(const double* a, int aCount, const double* b, int bCount, int size, double* out);
  // to_i += the sum over j of by[i * fromCount + j] * from_j. The two sets must not overlap.
  void (*addCombinations)(double* to, int toCount, const double* by, const double* from, int fromCount, int size);
};

DECLARE_KERNELS(VectorSetKernels, vectorSetKernels)
