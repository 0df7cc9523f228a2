// The passes of dual ascent over a square matrix of pair costs, whose side is a multiple of 16.
#pragma once

#include <cstdint>

#include "core/isa.h"

// No entry is larger. Lowering a cost keeps a bound valid, so larger ones are simply cut down.
constexpr int32_t kHighestCost = 1 << 28;

struct OneHotKernels {
  // Takes from each column, in the given rows, their least entry and up to `beyond` of half the way to the next. What
  // is taken is added to `own`.
  void (*reduce)(int side, int32_t* costs, const int32_t* rows, int count, int32_t beyond, int64_t* own);
  // Adds `shares` to each row, and then lets the two entries of each pair nearly change places. A pair that costs more
  // than `room` in all gets the highest cost.
  void (*exchange)(int side, int32_t* costs, const int32_t* shares, int32_t room);
};

DECLARE_KERNELS(OneHotKernels, oneHotKernels)
