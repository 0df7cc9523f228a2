// The passes of dual ascent over a square matrix of pair costs, and of forward checking over a table with a column for
// each group. The side of either is a multiple of 16.
#pragma once

#include <cstdint>

#include "core/isa.h"

// No entry is larger. Lowering a cost keeps a bound valid, so larger ones are simply cut down.
constexpr int32_t kHighestCost = 1 << 28;
// A power of two, for forward checking.
constexpr int kMostCheckedGroups = 64;

// The sum of the free groups' least costs, and the group to branch on if that is within the room.
struct Checked {
  int32_t sum, group;
};

struct OneHotKernels {
  // Takes from each column, in the given rows, their least entry and up to `beyond` of half the way to the next. What
  // is taken is added to `own`.
  void (*reduce)(int side, int32_t* costs, const int32_t* rows, int count, int32_t beyond, int64_t* own);
  // Adds `shares` to each row, and then lets the two entries of each pair nearly change places. A pair that costs more
  // than `room` in all gets the highest cost.
  void (*exchange)(int side, int32_t* costs, const int32_t* shares, int32_t room);

  // Sums stop at the highest cost.
  void (*add)(int count, const int32_t* a, const int32_t* b, int32_t* sum);
  // Takes a group's links from those of the free groups, which stay positive, and makes its own zero.
  void (*unlink)(int side, const float* links, const float* ofGroup, int group, float* left);
  // Chooses the group whose branches weigh least beside its links. A branch weighs the square of the room that it
  // leaves.
  Checked (*check)(int length, int side, const int32_t* own, const float* links, int32_t room);
};

DECLARE_KERNELS(OneHotKernels, oneHotKernels)
