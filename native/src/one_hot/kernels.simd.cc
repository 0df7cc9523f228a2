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

void add(int count, const int32_t* a, const int32_t* b, int32_t* sum) {
  for (int at = 0; at < count; at += kLanes)
    lanes(sum + at) = lesser(lanes(a + at) + lanes(b + at), Ints{} + kHighestCost);
}

void unlink(int side, const float* links, const float* ofGroup, int group, float* left) {
  for (int g = 0; g < side; g += kLanes) {
    const Floats before = lanes(links + g), after = before - lanes(ofGroup + g);
    lanes(left + g) = (before > 0) & (laneNumbers() + g != group) ? (after > 1 ? after : Floats{} + 1) : Floats{};
  }
}

Checked check(int length, int side, const int32_t* own, const float* links, int32_t room) {
  Ints least[kMostCheckedGroups / kLanes], sums = {};
  for (int g = 0; g < side; g += kLanes) {
    Ints cheapest = Ints{} + (room + 1);
    for (int k = 0; k < length; k++) cheapest = lesser(cheapest, lanes(own + k * side + g));
    least[g / kLanes] = cheapest, sums += lanes(links + g) > 0 ? cheapest : Ints{};
  }
  const int32_t sum = sumOf(sums);
  if (sum > room) return {sum, -1};
  // Positive floats are ordered as their bits are, and the last of those make way for the group's number.
  const float by = 1 / float(room - sum + 1);
  Ints best = {};
  for (int g = 0; g < side; g += kLanes) {
    Floats weight = Floats{} + 1e-6f;
    for (int k = 0; k < length; k++) {
      const Floats left = 1 - by * __builtin_convertvector(lanes(own + k * side + g) - least[g / kLanes], Floats);
      weight += left > 0 ? left * left : Floats{};
    }
    const Ints score = (Ints(lanes(links + g) / weight) & -kMostCheckedGroups) | (laneNumbers() + g);
    best = score > best ? score : best;
  }
  return {sum, largestOf(best) % kMostCheckedGroups};
}

}  // namespace

const OneHotKernels oneHotKernels = {reduce, exchange, add, unlink, check};

}  // namespace ISA
