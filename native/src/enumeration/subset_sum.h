// Every point that meets a few dense equalities, by meeting in the middle (Horowitz and Sahni). A random combination of
// the rows, modulo 2^64, makes them one subset sum. Its bits fall into four quarters, and the sums of each half are
// made one residue class at a time (Schroeppel and Shamir; Howgrave-Graham and Joux), so that they stay in the cache.
// The time is about 2^(bits / 2), and the memory 2^(bits / 4).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

constexpr int kMostSummedBits = 64;

class SubsetSums {
 public:
  enum Status { kPaused, kComplete, kCrowded };

  // Row r is: the sum over i of coefficients[r * bits + i] * z_i equals sides[r]. All are whole numbers.
  SubsetSums(int bits, std::span<const double> coefficients, std::span<const double> sides);

  // Goes on for about so many sums, or until a residue class has matches. It adds each match to `matches`, with z_i as
  // bit i. No point that meets the rows is missed, but a match need not meet them. It gives up as crowded on a class
  // with far more sums or matches than is usual.
  Status advance(int64_t sums, std::vector<uint64_t>& matches);

 private:
  struct Sum {
    uint64_t value, subset;
  };
  // Sorted by residue: those of residue r run from start[r] up to start[r + 1].
  struct Quarter {
    std::vector<Sum> sums;
    std::vector<uint32_t> start;
  };

  Quarter quarters[4];
  uint64_t target = 0, residues = 1, nextResidue = 0;
  // The first half's sums in the present class, chained by the high bits of their values.
  std::vector<Sum> half;
  std::vector<uint32_t> head, link;
  size_t mostInClass = 0;

  template <class Visit>
  void forEachSum(const Quarter& outer, const Quarter& inner, uint64_t residue, Visit visit) const;
};
