#include "one_hot/kernels.h"

#include "core/shuffles.h"

namespace ISA {
namespace {

inline Ints lesser(Ints a, Ints b) { return a < b ? a : b; }

void reduce(int side, int32_t* costs, const int32_t* rows, int count, int32_t beyond, int64_t* own) {
  const Ints highest = Ints{} + kHighestCost;
  for (int j = 0; j < side; j += kLanes) {
    Ints least = highest, next = highest;
    for (int k = 0; k < count; k++) {
      const Ints cost = lanes(costs + rows[k] * side + j);
      next = lesser(next, cost > least ? cost : least), least = lesser(least, cost);
    }
    const Ints taken = least + lesser((next - least) >> 1, Ints{} + beyond);
    for (int k = 0; k < count; k++) {
      Ints& cost = lanes(costs + rows[k] * side + j);
      cost = lesser(cost - taken, highest);
    }
    for (int lane = 0; lane < kLanes; lane++) own[j + lane] += taken[lane];
  }
}

void exchange(int side, int32_t* costs, const int32_t* shares, int32_t room) {
  const Ints highest = Ints{} + kHighestCost;
  for (int i = 0; i < side; i += kLanes) {
    for (int j = 0; j <= i; j += kLanes) {
      Floats mirror[kLanes];
      for (int k = 0; k < kLanes; k++) mirror[k] = (Floats)(lanes(costs + (j + k) * side + i) + lanes(shares + i));
      transpose(mirror);
      for (int k = 0; k < kLanes; k++) {
        Ints& cost = lanes(costs + (i + k) * side + j);
        const Ints a = cost + lanes(shares + j), b = (Ints)mirror[k];
        // Division truncates towards zero, so a tile on the diagonal moves the same amount both ways.
        const Ints kept = (a - b) / 8, isOut = a + b > room;
        cost = isOut ? highest : b + kept, mirror[k] = (Floats)(isOut ? highest : a - kept);
      }
      if (i == j) continue;
      transpose(mirror);
      for (int k = 0; k < kLanes; k++) lanes(costs + (j + k) * side + i) = (Ints)mirror[k];
    }
  }
}

}  // namespace

const OneHotKernels oneHotKernels = {reduce, exchange};

}  // namespace ISA
