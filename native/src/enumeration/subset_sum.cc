#include "enumeration/subset_sum.h"

#include <algorithm>
#include <bit>

#include "core/random.h"
#include "enumeration/tuning.h"

SubsetSums::SubsetSums(int bits, std::span<const double> coefficients, std::span<const double> sides) {
  Random random(1);
  std::vector<uint64_t> keys(bits);
  for (size_t r = 0; r < sides.size(); r++) {
    const uint64_t factor = random.word() | 1;
    for (int i = 0; i < bits; i++) keys[i] += factor * uint64_t(int64_t(coefficients[r * bits + i]));
    target += factor * uint64_t(int64_t(sides[r]));
  }
  residues = uint64_t(1) << std::max(0, bits / 4 - kSumsPerResidueBits);
  for (int part = 0; part < 4; part++) {
    std::vector<Sum> sums{{0, 0}};
    // Each quarter takes every fourth bit, as neighbouring bits often have related coefficients.
    for (int i = part; i < bits; i += 4) {
      for (size_t k = 0, count = sums.size(); k < count; k++)
        sums.push_back({sums[k].value + keys[i], sums[k].subset | uint64_t(1) << i});
    }
    const auto residueOf = [&](const Sum& sum) { return sum.value & (residues - 1); };
    std::stable_sort(sums.begin(), sums.end(), [&](const Sum& a, const Sum& b) { return residueOf(a) < residueOf(b); });
    std::vector<uint32_t> start(residues + 1);
    for (const Sum& sum : sums) start[residueOf(sum) + 1]++;
    for (uint64_t r = 0; r < residues; r++) start[r + 1] += start[r];
    quarters[part] = {std::move(sums), std::move(start)};
  }
  const size_t usual = quarters[0].sums.size() * quarters[3].sums.size() / residues;
  mostInClass = kCrowding * usual;
  head.resize(std::bit_ceil(kChainsPerSum * usual));
}

template <class Visit>
void SubsetSums::forEachSum(const Quarter& outer, const Quarter& inner, uint64_t residue, Visit visit) const {
  for (const Sum& a : outer.sums) {
    const uint64_t wanted = (residue - a.value) & (residues - 1);
    for (uint32_t k = inner.start[wanted], end = inner.start[wanted + 1]; k < end; k++)
      if (!visit(Sum{a.value + inner.sums[k].value, a.subset | inner.sums[k].subset})) return;
  }
}

SubsetSums::Status SubsetSums::advance(int64_t sums, std::vector<uint64_t>& matches) {
  const int shift = 64 - std::countr_zero(head.size());
  for (; nextResidue < residues; nextResidue++) {
    if (sums <= 0 || !matches.empty()) return kPaused;
    half.clear(), link.clear();
    std::fill(head.begin(), head.end(), 0);
    forEachSum(quarters[0], quarters[3], nextResidue, [&](Sum sum) {
      uint32_t& first = head[sum.value >> shift];
      half.push_back(sum), link.push_back(first), first = uint32_t(half.size());
      return half.size() <= mostInClass;
    });
    size_t visits = 0;
    const auto isCrowded = [&] {
      return half.size() > mostInClass || visits > 2 * mostInClass || matches.size() > kMostMatches;
    };
    forEachSum(quarters[1], quarters[2], target - nextResidue, [&](Sum sum) {
      const uint64_t wanted = target - sum.value;
      for (uint32_t at = head[wanted >> shift]; at != 0; at = link[at - 1], visits++)
        if (half[at - 1].value == wanted) matches.push_back(half[at - 1].subset | sum.subset);
      visits++;
      return !isCrowded();
    });
    if (isCrowded()) return kCrowded;
    sums -= int64_t(half.size() + visits + quarters[0].sums.size());
  }
  return kComplete;
}
