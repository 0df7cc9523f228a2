// Dual ascent for a quadratic cost under one-hot rows (Hahn and Grant, 1998), which nears the bound of the first level
// of RLT. Where a row has one bit set, the same amount can be moved from all of a bit's pairs with that row to the bit
// itself, and from all bits of the row to a constant, and no point changes its cost. Once nothing is negative, the
// constant is a bound. Costs are whole and every move is exact or lowers them, so the bound is rigorous.
#pragma once

#include <cstdint>
#include <vector>

// The sum of the weights of the set bits is at most `capacity`.
struct Knapsack {
  std::vector<int64_t> weights;
  int64_t capacity;
};

// A guess at the share of a tree that lies under a branch, if that leaves so much of the room under the limit.
inline double weightOfRoom(int64_t left, int64_t room) {
  const double share = left < 0 ? 0 : double(left + 1) / double(room + 1);
  return share * share * share;
}

// A point costs `constant`, `own[a]` for each set bit, and `pairs[b * side + a]` for each two, in both orders.
struct OneHotNode {
  int bits = 0, side = 0;
  // The first so many rows share out the bits, so that is how many are set.
  int groups = 0;
  std::vector<std::vector<int32_t>> rows;
  int64_t constant = 0;
  std::vector<int64_t> own;
  std::vector<int32_t> pairs;
  // Each bit's number in the whole problem, and what is left of each knapsack.
  std::vector<int32_t> names;
  std::vector<int64_t> capacities;

  // Raises the constant for so many passes, or while they gain `leastGain` of the gap. Returns whether it is still
  // within `limit`, the most that a point of interest may cost. Adds about the nanoseconds taken to `work`.
  bool ascend(int64_t limit, int passes, double leastGain, const std::vector<Knapsack>& knapsacks, int64_t& work);
  // Makes `child` this node with the bit set, or with no bit if that is negative, and without the bits that would then
  // pass the limit. False if a row has none left. No cost may be negative.
  bool restrict(int bit, int64_t limit, const std::vector<Knapsack>& knapsacks, OneHotNode& child, int64_t& work) const;
  double weightOf(int bit, int64_t limit) const { return weightOfRoom(limit - constant - own[bit], limit - constant); }
  // The one with the least weight in all.
  const std::vector<int32_t>& branchingRow(int64_t limit) const;

 private:
  void spreadOwnCosts(int64_t limit);
  void reduceOwnCosts(int64_t beyond);
};
