// Moves across the lanes of vectors: reductions and transposes.
#pragma once

#include <utility>

#include "core/lanes.h"

namespace ISA {

#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, Ints{__VA_ARGS__})
#endif

using EveryLane = std::make_integer_sequence<int, kLanes>;

// Each lane takes the value of the one whose number differs from its own in `bit`.
template <int bit, class Vector, int... lane>
static inline Vector partners(Vector v, std::integer_sequence<int, lane...>) {
  return SHUFFLE(v, v, (lane ^ bit)...);
}

template <int bit = kLanes / 2, class Vector>
static inline auto sumOf(Vector v) {
  if constexpr (bit == 0)
    return v[0];
  else
    return sumOf<bit / 2>(v + partners<bit>(v, EveryLane{}));
}

template <int bit = kLanes / 2>
static inline int32_t largestOf(Ints v) {
  if constexpr (bit == 0) {
    return v[0];
  } else {
    Ints other = partners<bit>(v, EveryLane{});
    return largestOf<bit / 2>(v > other ? v : other);
  }
}

template <int... lane>
static inline Ints numbered(std::integer_sequence<int, lane...>) {
  return Ints{lane...};
}
static inline Ints laneNumbers() { return numbered(EveryLane{}); }

// Exchanges `bit` of the row number with `bit` of the lane number.
template <int bit, int... lane>
static inline void exchange(Floats& low, Floats& high, std::integer_sequence<int, lane...>) {
  Floats a = low, b = high;
  low = SHUFFLE(a, b, (lane & bit ? kLanes + (lane ^ bit) : lane)...);
  high = SHUFFLE(a, b, (lane & bit ? kLanes + lane : lane ^ bit)...);
}

template <int bit = kLanes / 2>
static inline __attribute__((always_inline)) void transpose(Floats* rows) {
#pragma GCC unroll 16
  for (int row = 0; row < kLanes; row++) {
    if (!(row & bit)) exchange<bit>(rows[row], rows[row + bit], EveryLane{});
  }
  if constexpr (bit > 1) transpose<bit / 2>(rows);
}

}  // namespace ISA
