// A depth-first search under the bound of ascent.h. It branches on a whole row, and can pause and estimate its tree.
#pragma once

#include <deque>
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

class OneHotSearch {
 public:
  // Looks for points of the objective that are worth `target` or more. `fixed` is 0, 1 or negative for each bit.
  OneHotSearch(const OneHotProblem& problem, const Terms& objective, std::span<const int8_t> fixed, int64_t target);

  // Goes on until it has a point that may reach the target, or is complete, or has done so much work in all. The target
  // may only rise. Returns the point's set bits, if there is one.
  const std::vector<int32_t>* advance(int64_t target, int64_t until);
  // About the work of the whole search, from one random path (Knuth, 1975).
  double probe(int64_t target, Random& random);

  bool isComplete() const { return depth_ < 0; }
  // Valid unless the search is complete: on every point that reaches the target, and the bit to try first.
  int64_t bound() const;
  int firstBit() const { return levels_[0].node.names[levels_[0].choices[0]]; }

  // In units of about a nanosecond.
  int64_t work = 0;

 private:
  struct Level {
    OneHotNode node;
    // The bits of the row that is branched on, the cheapest first.
    std::vector<int32_t> choices;
    size_t next;
  };

  // With the bits that are fixed at 0 ruled out. Empty if no point reaches the target.
  std::optional<OneHotNode> nodeOf(const OneHotProblem& problem, const Terms& objective, std::span<const int8_t> fixed,
                                   int64_t target);
  bool open(Level& level, int64_t limit, bool isRoot);
  int64_t limitFor(int64_t target) const;

  std::vector<Knapsack> knapsacks_;
  std::deque<Level> levels_;
  int depth_ = -1, fixedBits_ = 0;
  std::vector<int32_t> point_;
  // A point is worth at most (`ceiling_` - its cost * 2^`shift_`) / 2.
  int64_t ceiling_ = 0;
  int shift_ = 0;
};
