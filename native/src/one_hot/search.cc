#include "one_hot/search.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "one_hot/kernels.h"

namespace {

// The first limit is scaled to so many bits, which is far under the highest cost.
constexpr int kLimitBits = 24;
// The most passes at the first node and at the others, and the share of the gap that one must close.
constexpr int kRootPasses = 40, kPasses = 20;
constexpr double kRootGain = 0.002, kGain = 0.05;

// Rounds down.
int64_t shifted(int64_t value, int shift) { return shift >= 0 ? value >> shift : value << -shift; }

}  // namespace

OneHotSearch::OneHotSearch(const OneHotProblem& problem, const Terms& objective, std::span<const int8_t> fixed,
                           int64_t target)
    : knapsacks_(problem.knapsacks), levels_(1) {
  std::optional<OneHotNode> node = nodeOf(problem, objective, fixed, target);
  if (!node) return;
  const int64_t limit = limitFor(target);
  OneHotNode& root = levels_[0].node;
  // The last group is left to the search, which then finds the point.
  for (int name = 0; name < problem.bits && node->groups > 1; name++) {
    if (fixed[name] != 1) continue;
    const int bit = int(std::find(node->names.begin(), node->names.end(), name) - node->names.begin());
    if (bit == node->bits || !node->restrict(bit, limit, knapsacks_, root, work)) return;
    std::swap(*node, root), point_.push_back(name);
  }
  fixedBits_ = int(point_.size());
  if (node->restrict(-1, limit, knapsacks_, root, work) && open(levels_[0], limit, true)) depth_ = 0;
}

// Twice the objective is written in bits, made free of negative costs in 64 bits, and only then scaled down.
std::optional<OneHotNode> OneHotSearch::nodeOf(const OneHotProblem& problem, const Terms& objective,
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
  for (const auto& [weights, capacity] : knapsacks_) {
    whole.capacities.push_back(capacity);
    for (int a = 0; a < bits; a++)
      for (int b = 0; b < bits && weights[a] > 0; b++)
        if (a != b && weights[a] + weights[b] > capacity) whole.pairs[a * bits + b] = kHighestCost;
  }
  return whole;
}

int64_t OneHotSearch::limitFor(int64_t target) const {
  return ceiling_ < 2 * target ? -1 : shifted(ceiling_ - 2 * target, shift_);
}

int64_t OneHotSearch::bound() const { return (ceiling_ - shifted(levels_[0].node.constant, -shift_)) >> 1; }

bool OneHotSearch::open(Level& level, int64_t limit, bool isRoot) {
  OneHotNode& node = level.node;
  if (!node.ascend(limit, isRoot ? kRootPasses : kPasses, isRoot ? kRootGain : kGain, knapsacks_, work)) return false;
  level.choices = node.branchingRow(limit), level.next = 0;
  std::stable_sort(level.choices.begin(), level.choices.end(), [&](int a, int b) { return node.own[a] < node.own[b]; });
  return true;
}

const std::vector<int32_t>* OneHotSearch::advance(int64_t target, int64_t until) {
  const int64_t limit = limitFor(target);
  while (depth_ >= 0 && work < until) {
    if (int(levels_.size()) == depth_ + 1) levels_.emplace_back();
    Level &level = levels_[depth_], &child = levels_[depth_ + 1];
    if (level.next == level.choices.size() || level.node.constant + level.node.own[level.choices[level.next]] > limit) {
      depth_--;
      continue;
    }
    const int bit = level.choices[level.next++];
    point_.resize(fixedBits_ + depth_), point_.push_back(level.node.names[bit]);
    if (!level.node.restrict(bit, limit, knapsacks_, child.node, work)) continue;
    if (child.node.rows.empty()) return &point_;
    if (open(child, limit, false)) depth_++;
  }
  return nullptr;
}

double OneHotSearch::probe(int64_t target, Random& random) {
  const int64_t limit = limitFor(target);
  Level path[2];
  const Level* level = &levels_[0];
  double estimate = 0, nodes = 1;
  for (int depth = 0; level->node.constant <= limit; depth++) {
    std::vector<double> sums;
    double sum = 0;
    // A floor under the weights keeps a rare path from counting for too much.
    for (int bit : level->choices) {
      const double weight = level->node.weightOf(bit, limit);
      sums.push_back(sum += weight > 0 ? weight + 0.02 : 0);
    }
    if (sum == 0) break;
    const size_t at = std::lower_bound(sums.begin(), sums.end(), sum * random.fraction()) - sums.begin();
    nodes *= sum / (sums[at] - (at > 0 ? sums[at - 1] : 0));
    Level& child = path[depth % 2];
    const int64_t before = work;
    const bool isOpen = level->node.restrict(level->choices[at], limit, knapsacks_, child.node, work) &&
                        !child.node.rows.empty() && open(child, limit, false);
    estimate += nodes * double(work - before);
    if (!isOpen) break;
    level = &child;
  }
  return estimate;
}
