// Every point of a small problem without rows.
#pragma once

#include <cstdint>

#include "core/isa.h"

constexpr int kMostEnumerated = 30;

struct EnumerationKernels {
  // The largest sum over i < j of weights[i * size + j] * s_i * s_j. A point that reaches it, with s_0 = 1, is left in
  // `spins`.
  double (*enumerate)(int size, const double* weights, int8_t* spins);
};

DECLARE_KERNELS(EnumerationKernels, enumerationKernels)
