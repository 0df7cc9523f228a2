// The best points that meet dense equalities, by meeting in the middle where solutions have few bits set.
//
// Each bit has a weight, and the set bits of every solution weigh `total`. Read from the first bit on, a solution is a
// path through the states (bits read, weight so far). Along it, the prefixes that reach a state grow in number and the
// suffixes that finish it shrink. Each solution is split at the step on which the two counts cross, so both lists are
// near the square root of the number of paths, however the set bits are spread. The lists are joined by a random
// combination of the rows, modulo 2^64.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "enumeration/weighted_subsets.h"

class SplitSums {
 public:
  enum Status { kPaused, kComplete, kCrowded };

  // Row r is: the sum over i of coefficients[r * bits + i] * z_i equals sides[r]. `objective` is the matrix of a
  // Subproblem, in which bit i is vertex i + 1.
  SplitSums(std::span<const int32_t> weights, int total, std::span<const double> coefficients,
            std::span<const double> sides, int64_t constant, std::span<const double> objective);

  // Goes on until the work reaches `limit`, or there are matches worth `target`, which it adds to `found`. No point
  // that meets the rows and the target is missed, but a match need not meet the rows. It gives up as crowded where a
  // few prefixes have very many matches.
  Status advance(int64_t target, int64_t limit, std::vector<Subset>& found);

  int bits() const { return bits_; }
  // The subsets that weigh `total`, and the work of listing their halves.
  double paths() const { return prefixes_.count(bits_, total_); }
  double listingWork = 0;
  int64_t work = 0;

 private:
  // Over the last of so many bits, which is set or not.
  struct Step {
    int read;
    bool isSet;
  };
  // The steps that cross into one weight, the latest first. Each has the suffixes of the one before it, and more.
  struct Join {
    int weight;
    std::vector<Step> steps;
  };
  struct Entry {
    uint32_t check, next;
    Subset subset;
  };

  std::vector<Join> joinsFor(double balance) const;
  double workOf(const std::vector<Join>& joins) const;
  double suffixesAfter(int read, int weight) const { return suffixes_.count(bits_ - read, total_ - weight); }
  int weightBefore(Step step, int weight) const { return weight - (step.isSet ? items_[step.read - 1].weight : 0); }
  void clearTable();
  void insert(const WeightedSubsets::Block& block);
  bool probe(const WeightedSubsets::Block& block, int read, int64_t target, std::vector<Subset>& found);
  int64_t valueOf(Subset subset);

  int bits_, total_;
  std::vector<WeightedSubsets::Item> items_;
  WeightedSubsets prefixes_, suffixes_;
  uint64_t wanted_;
  int64_t constant_;
  // In bits, with the linear terms on the diagonal.
  std::vector<int64_t> products_;

  std::vector<Join> joins_;
  // The steps of the last join that have been begun with the present table.
  size_t begun_ = 0;
  bool isJoining_ = false;
  // The join's suffixes that earlier tables held.
  double dropped_ = 0;
  std::vector<Entry> entries_;
  std::vector<uint32_t> heads_;
  // A Bloom filter with three bits of one word for each entry, which spares most prefixes a look at the table.
  std::vector<uint64_t> filter_;
  int headShift_ = 0, filterShift_ = 0;
};
