// Depth-first searches under one-hot rows. They branch on a whole row, and can pause and estimate their tree.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "core/random.h"
#include "core/terms.h"
#include "one_hot/ascent.h"

// Bit `v - 1` is set where `s_v = -s_0`. Every bit is in one of the first `groups` rows, and in only one of those.
struct OneHotProblem {
  int bits, groups;
  std::vector<std::vector<int32_t>> rows;
  std::vector<Knapsack> knapsacks;
};

// The objective as costs that are not negative, where a search starts.
struct OneHotRoot {
  // For points that are worth `target` or more. `fixed` is 0, 1 or negative for each bit.
  OneHotRoot(const OneHotProblem& problem, const Terms& objective, std::span<const int8_t> fixed, int64_t target);

  // The most that a point may cost if it is to reach the target, and the most that one of this cost is worth.
  int64_t limitFor(int64_t target) const;
  int64_t valueOf(int64_t cost) const;

  // Empty if no point reaches the target.
  std::optional<OneHotNode> node;
  std::vector<Knapsack> knapsacks;
  // The fixed bits that the node has lost.
  std::vector<int32_t> setBits;
  int64_t work = 0;

 private:
  // With the bits that are fixed at 0 ruled out.
  std::optional<OneHotNode> nodeOf(const OneHotProblem& problem, const Terms& objective, std::span<const int8_t> fixed,
                                   int64_t target);

  // A point is worth at most (`ceiling_` - its cost * 2^`shift_`) / 2.
  int64_t ceiling_ = 0;
  int shift_ = 0;
};

class OneHotSearch {
 public:
  virtual ~OneHotSearch() = default;

  // Goes on until it has a point that may reach the target, or is complete, or has done so much work in all. The target
  // may only rise. Returns the point's set bits, if there is one.
  virtual const std::vector<int32_t>* advance(int64_t target, int64_t until) = 0;
  // About the work of the whole search, from one random path (Knuth, 1975).
  virtual double probe(int64_t target, Random& random) = 0;

  bool isComplete() const { return depth_ < 0; }
  // Valid unless the search is complete: on every point that reaches the target, and the bit to try first.
  int64_t bound = 0;
  int firstBit = 0;
  // In units of about a nanosecond.
  int64_t work = 0;

 protected:
  // Draws a place by these weights, and multiplies `paths` by the odds against it. Negative if all are zero.
  static int draw(std::span<const double> weights, Random& random, double& paths);

  int depth_ = -1;
};

// Bounds each node by dual ascent.
std::unique_ptr<OneHotSearch> ascentSearch(OneHotRoot root, int64_t target);

// Bounds each node by the cheapest bit of each group, given those that are set (Freuder and Wallace, 1992). Where the
// ascent gains little, as when most pairs of groups can agree at no cost, that visits a few times as many nodes in a
// hundredth of the time each. It takes up to `kMostCheckedGroups` groups, and no further one-hot rows.
std::unique_ptr<OneHotSearch> forwardChecking(OneHotRoot root, int64_t target);
