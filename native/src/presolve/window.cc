// Bit i of a pattern is set when member i differs from the last, so flipping the last complements the pattern.
#include "presolve/window.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/terms.h"

// Each pattern's value, less that of pattern 0, times `scale`. Each member doubles the table.
static std::vector<double> tabulate(std::span<const double> weights, int members, double scale) {
  std::vector<double> values(1 << (members - 1)), gains(values.size());
  for (int i = 0; i < members - 1; i++) {
    const auto row = weights.subspan(i * members, members);
    gains[0] = -2 * scale * std::accumulate(row.begin(), row.end(), 0.);
    for (int j = 0; j < i; j++) {
      const double change = 4 * scale * row[j];
      for (int x = 0; x < 1 << j; x++) gains[x + (1 << j)] = gains[x] + change;
    }
    for (int x = 0; x < 1 << i; x++) values[x + (1 << i)] = values[x] + gains[x];
  }
  return values;
}

// Lets each pattern reach the value of the one that differs by `flip`, at a cost.
static void spread(std::span<double> reach, size_t flip, double cost) {
  for (size_t x = 0, highest = std::bit_floor(flip); x < reach.size(); x = ((x | highest) + 1) & ~highest) {
    const double own = reach[x], other = reach[x ^ flip];
    reach[x] = std::max(own, other - cost), reach[x ^ flip] = std::max(other, own - cost);
  }
}

std::vector<int32_t> windowTies(std::span<const double> weights, std::span<const double> outside) {
  const int members = int(outside.size()), last = members - 1, count = 1 << last;
  double inside = 0;
  for (double weight : weights) inside += std::fabs(weight);
  // Among patterns of equal worth the lowest is kept, where the weights leave digits to spare for saying so.
  const bool breaksTies = inside * count < kMaxL1Norm;
  const double scale = breaksTies ? 2 * count : 1;
  std::vector<double> values = tabulate(weights, members, scale);
  for (int x = 0; breaksTies && x < count; x++) values[x] -= x;
  std::vector<double> reach = values;
  for (int i = 0; i <= last; i++) {
    if (outside[i] <= inside) spread(reach, i < last ? 1 << i : count - 1, 2 * scale * outside[i]);
  }

  // For each member, a mask of those that are the same as it in every undominated pattern, and of those opposite.
  std::vector<uint32_t> same(members, ~0u), opposite(members, ~0u);
  for (int x = 0; x < count; x++) {
    for (int i = 0; i <= last && reach[x] <= values[x]; i++) {
      const uint32_t alike = x >> i & 1 ? x : ~x;
      same[i] &= alike, opposite[i] &= ~alike;
    }
  }
  std::vector<int32_t> ties(members, -1);
  for (int i = 0; i < last; i++) {
    const int j = i + 1 + std::countr_zero((same[i] | opposite[i]) >> (i + 1));
    if (j <= last) ties[i] = 2 * j + (opposite[i] >> j & 1);
  }
  return ties;
}
