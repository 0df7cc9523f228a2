#include "one_hot/search.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/shifted.h"
#include "one_hot/kernels.h"

// The first limit is scaled to so many bits, which is far under the highest cost.
constexpr int kLimitBits = 24;
// A floor under the weights of a probe, which keeps a rare path from counting for too much.
constexpr double kLeastWeight = 0.02;

OneHotRoot::OneHotRoot(const OneHotProblem& problem, const Terms& objective, std::span<const int8_t> fixed,
                       int64_t target)
    : knapsacks(problem.knapsacks) {
  node = nodeOf(problem, objective, fixed, target);
  const auto restrict = [&](int bit) {
    OneHotNode child;
    node = bit < node->bits && node->restrict(bit, limitFor(target), knapsacks, child, work)
               ? std::optional(std::move(child))
               : std::nullopt;
  };
  // The last group is left to the search, which then finds the point.
  for (int name = 0; name < problem.bits && node && node->groups > 1; name++) {
    if (fixed[name] != 1) continue;
    restrict(int(std::find(node->names.begin(), node->names.end(), name) - node->names.begin()));
    setBits.push_back(name);
  }
  if (node) restrict(-1);
}

// Twice the objective is written in bits, made free of negative costs in 64 bits, and only then scaled down.
std::optional<OneHotNode> OneHotRoot::nodeOf(const OneHotProblem& problem, const Terms& objective,
                                             std::span<const int8_t> fixed, int64_t target) {
  const int bits = problem.bits;
  const std::span groups(problem.rows.data(), problem.groups);
  std::vector<int64_t> own(bits), pairs(size_t(bits) * bits);
  for (size_t t = 0; t < objective.weight.size(); t++) {
    const int a = objective.from[t] - 1, b = objective.to[t] - 1;
    const int64_t weight = int64_t(objective.weight[t]);
    ceiling_ += 2 * weight, own[b] += 4 * weight;
    if (a >= 0) own[a] += 4 * weight, pairs[a * bits + b] = pairs[b * bits + a] = -4 * weight;
  }
  std::vector<bool> isConflict(pairs.size());
  for (const auto& row : problem.rows)
    for (int a : row)
      for (int b : row) isConflict[a * bits + b] = a != b;
  for (int a = 0; a < bits; a++) {
    for (const auto& group : groups) {
      int64_t least = INT64_MAX;
      for (int b : group)
        if (!isConflict[a * bits + b]) least = std::min(least, pairs[a * bits + b]);
      if (least == INT64_MAX) continue;
      own[a] += least;
      for (int b : group) pairs[a * bits + b] -= least;
    }
  }
  for (const auto& group : groups) {
    int64_t least = INT64_MAX;
    for (int a : group) least = std::min(least, own[a]);
    ceiling_ -= least;
    for (int a : group) own[a] -= least;
  }
  work += 12 * int64_t(pairs.size());
  if (ceiling_ < 2 * target) return std::nullopt;

  shift_ = int(std::bit_width(uint64_t(ceiling_ - 2 * target + 1))) - kLimitBits;
  const auto scaled = [&](int64_t cost) {
    return cost > ceiling_ - 2 * target ? kHighestCost : int32_t(shifted(cost, shift_));
  };
  OneHotNode whole;
  whole.bits = whole.side = bits, whole.groups = problem.groups, whole.rows = problem.rows;
  whole.names.resize(bits), std::iota(whole.names.begin(), whole.names.end(), 0);
  for (int a = 0; a < bits; a++) whole.own.push_back(fixed[a] == 0 ? kHighestCost : scaled(own[a]));
  whole.pairs.resize(pairs.size());
  for (int a = 0; a < bits; a++)
    for (int b = 0; b < bits; b++)
      whole.pairs[b * bits + a] = isConflict[a * bits + b] ? kHighestCost : scaled(pairs[a * bits + b]);
  for (const auto& [weights, capacity] : knapsacks) {
    whole.capacities.push_back(capacity);
    for (int a = 0; a < bits; a++)
      for (int b = 0; b < bits && weights[a] > 0; b++)
        if (a != b && weights[a] + weights[b] > capacity) whole.pairs[a * bits + b] = kHighestCost;
  }
  return whole;
}

int64_t OneHotRoot::limitFor(int64_t target) const {
  return ceiling_ < 2 * target ? -1 : shifted(ceiling_ - 2 * target, shift_);
}

int64_t OneHotRoot::valueOf(int64_t cost) const { return (ceiling_ - shifted(cost, -shift_)) >> 1; }

int OneHotSearch::draw(std::span<const double> weights, Random& random, double& paths) {
  std::vector<double> sums;
  double sum = 0;
  for (double weight : weights) sums.push_back(sum += weight > 0 ? weight + kLeastWeight : 0);
  if (sum == 0) return -1;
  const int at = int(std::upper_bound(sums.begin(), sums.end() - 1, sum * random.fraction()) - sums.begin());
  paths *= sum / (weights[at] + kLeastWeight);
  return at;
}
