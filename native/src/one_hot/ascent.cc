#include "one_hot/ascent.h"

#include <algorithm>

#include "core/buffer.h"
#include "one_hot/kernels.h"

namespace {

// Where rows overlap, as in an assignment, taking each row's least cost stops far short of the best. Sweeps that go
// half way to the second least, as an auction's bids do, come close to it. So many are made over pairs, and over bits.
constexpr int kPairSweeps = 2, kBitSweeps = 6;
// The matrix is copied without the bits that are ruled out once they are this share.
constexpr double kShrinkingShare = 0.125;

}  // namespace

bool OneHotNode::ascend(int64_t limit, int passes, double leastGain, const std::vector<Knapsack>& knapsacks,
                        int64_t& work) {
  const OneHotKernels& kernels = oneHotKernelsNow();
  for (int pass = 0; pass < passes && constant <= limit; pass++) {
    const int64_t before = constant;
    const bool overlaps = int(rows.size()) > groups;
    const int32_t beyond = int32_t((limit - constant) / 2);
    spreadOwnCosts(limit);
    for (int sweep = overlaps ? kPairSweeps : 0; sweep >= 0; sweep--) {
      for (size_t r = 0; r < rows.size(); r++) {
        const auto& row = rows[pass % 2 ? rows.size() - 1 - r : r];
        kernels.reduce(side, pairs.data(), row.data(), int(row.size()), sweep > 0 ? beyond : 0, own.data());
      }
    }
    for (int sweep = overlaps ? kBitSweeps : 0; sweep >= 0; sweep--) reduceOwnCosts(sweep > 0 ? beyond : 0);
    work += 1000 + int64_t(side) * side * (overlaps ? 3 : 1) / 2;
    if (constant > limit) return false;

    const auto isOut = [&](int64_t cost) { return constant + cost > limit; };
    if (std::count_if(own.begin(), own.begin() + bits, isOut) > kShrinkingShare * bits) {
      OneHotNode smaller;
      if (!restrict(-1, limit, knapsacks, smaller, work)) return false;
      *this = std::move(smaller);
    }
    if (pass > 0 && double(constant - before) <= leastGain * double(limit - constant)) break;
  }
  return constant <= limit;
}

// Each set bit has a pair with every other group, and gives each an equal share.
void OneHotNode::spreadOwnCosts(int64_t limit) {
  if (groups < 2) return;
  std::vector<int32_t> shares(side);
  for (int a = 0; a < bits; a++) {
    own[a] += pairs[a * side + a];
    const bool isOut = constant + own[a] > limit;
    shares[a] = isOut ? kHighestCost : int32_t(own[a] / (groups - 1));
    own[a] = isOut ? kHighestCost : own[a] % (groups - 1);
  }
  oneHotKernelsNow().exchange(side, pairs.data(), shares.data(), int32_t(limit - constant));
  for (int a = 0; a < bits; a++) pairs[a * side + a] = 0;
}

void OneHotNode::reduceOwnCosts(int64_t beyond) {
  for (const auto& row : rows) {
    int64_t least = INT64_MAX / 4, next = least;
    for (int a : row) next = std::min(next, std::max(least, own[a])), least = std::min(least, own[a]);
    const int64_t taken = least + std::min((next - least) / 2, beyond);
    constant += taken;
    for (int a : row) own[a] -= taken;
  }
}

bool OneHotNode::restrict(int bit, int64_t limit, const std::vector<Knapsack>& knapsacks, OneHotNode& child,
                          int64_t& work) const {
  child.constant = constant + (bit < 0 ? 0 : own[bit]);
  child.capacities = capacities;
  for (size_t k = 0; k < knapsacks.size() && bit >= 0; k++) child.capacities[k] -= knapsacks[k].weights[names[bit]];
  std::vector<int32_t> kept, place(bits, 0);
  const auto holdsBit = [&](const auto& row) { return std::find(row.begin(), row.end(), bit) != row.end(); };
  for (const auto& row : rows)
    if (holdsBit(row))
      for (int a : row) place[a] = -1;
  child.own.clear(), child.names.clear();
  for (int a = 0; a < bits; a++) {
    const int64_t cost = own[a] + (bit < 0 ? 0 : int64_t(pairs[bit * side + a]) + pairs[a * side + bit]);
    bool isKept = place[a] == 0 && child.constant + cost <= limit;
    for (size_t k = 0; isKept && k < knapsacks.size(); k++)
      isKept = knapsacks[k].weights[names[a]] <= child.capacities[k];
    place[a] = isKept ? int32_t(kept.size()) : -1;
    if (isKept) kept.push_back(a), child.own.push_back(cost), child.names.push_back(names[a]);
  }
  work += 1000 + int64_t(bits) * (20 + int64_t(knapsacks.size()));

  size_t count = 0;
  child.rows.resize(rows.size()), child.groups = groups - (bit >= 0);
  for (const auto& row : rows) {
    if (holdsBit(row)) continue;
    auto& left = child.rows[count++];
    left.clear();
    for (int a : row)
      if (place[a] >= 0) left.push_back(place[a]);
    if (left.empty()) return false;
  }
  child.rows.resize(count);
  child.bits = int(kept.size()), child.side = padded(child.bits);
  child.own.resize(child.side), child.pairs.assign(size_t(child.side) * child.side, 0);
  for (int i = 0; i < child.bits; i++) {
    const int32_t* from = &pairs[kept[i] * side];
    int32_t* to = &child.pairs[i * child.side];
    for (int j = 0; j < child.bits; j++) to[j] = from[kept[j]];
  }
  work += int64_t(child.side) * child.side;
  return child.constant <= limit;
}

const std::vector<int32_t>& OneHotNode::branchingRow(int64_t limit) const {
  const std::vector<int32_t>* best = nullptr;
  double least = 0;
  for (const auto& row : rows) {
    double weight = 0;
    for (int a : row) weight += weightOf(a, limit);
    if (!best || weight < least) best = &row, least = weight;
  }
  return *best;
}
