#include "enumeration/split_sums.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/random.h"
#include "enumeration/tuning.h"

namespace {

// The random combination of one column of the rows, whose entries are `stride` apart.
uint64_t keyOf(std::span<const double> entries, size_t first, size_t stride) {
  Random random(1);
  uint64_t key = 0;
  for (size_t at = first; at < entries.size(); at += stride)
    key += (random.word() | 1) * uint64_t(int64_t(entries[at]));
  return key;
}

std::vector<WeightedSubsets::Item> itemsOf(std::span<const int32_t> weights, std::span<const double> coefficients) {
  std::vector<WeightedSubsets::Item> items;
  for (size_t i = 0; i < weights.size(); i++)
    items.push_back({weights[i], keyOf(coefficients, i, weights.size()), Subset::of(int(i))});
  return items;
}

// The highest bits of a key choose its place, and these come from below them.
uint32_t checkOf(uint64_t key) { return uint32_t(key >> 10); }
uint64_t marksOf(uint64_t key) {
  return uint64_t(1) << (key >> 24 & 63) | uint64_t(1) << (key >> 30 & 63) | uint64_t(1) << (key >> 36 & 63);
}

int lowestOf(Subset subset) { return subset.low ? std::countr_zero(subset.low) : 64 + std::countr_zero(subset.high); }

}  // namespace

SplitSums::SplitSums(std::span<const int32_t> weights, int total, std::span<const double> coefficients,
                     std::span<const double> sides, int64_t constant, std::span<const double> objective)
    : bits_(int(weights.size())),
      total_(total),
      items_(itemsOf(weights, coefficients)),
      prefixes_(items_, total),
      suffixes_({items_.rbegin(), items_.rend()}, total),
      wanted_(keyOf(sides, 0, 1)),
      constant_(constant),
      products_(size_t(bits_) * bits_) {
  for (int i = 0; i < bits_; i++) {
    for (int u = 0; u <= bits_; u++) {
      const int64_t w = int64_t(objective[size_t(i + 1) * (bits_ + 1) + u]);
      products_[i * bits_ + i] -= 2 * w;
      if (u <= i) constant_ += w;
      if (u > 0) products_[i * bits_ + u - 1] += 4 * w;
    }
  }
  for (double balance : kSplitBalances) {
    std::vector<Join> joins = joinsFor(balance);
    const double needed = workOf(joins);
    if (joins_.empty() || needed < listingWork) joins_ = std::move(joins), listingWork = needed;
  }
}

// A path starts before the crossing and ends after it, so one of its steps is among these.
std::vector<SplitSums::Join> SplitSums::joinsFor(double balance) const {
  const auto isAfter = [&](int read, int weight) {
    return read == bits_ || (read > 0 && prefixes_.count(read, weight) >= balance * suffixesAfter(read, weight));
  };
  std::vector<Join> joins;
  for (int weight = 0; weight <= total_; weight++) {
    Join join{weight, {}};
    for (int read = bits_; read > 0; read--) {
      if (suffixesAfter(read, weight) == 0 || !isAfter(read, weight)) continue;
      for (bool isSet : {false, true}) {
        const int before = weightBefore({read, isSet}, weight);
        if (before >= 0 && prefixes_.count(read - 1, before) > 0 && !isAfter(read - 1, before))
          join.steps.push_back({read, isSet});
      }
    }
    if (!join.steps.empty()) joins.push_back(std::move(join));
  }
  return joins;
}

double SplitSums::workOf(const std::vector<Join>& joins) const {
  double needed = 0;
  for (const auto& [weight, steps] : joins) {
    needed += kInsertWork * suffixesAfter(steps.back().read, weight);
    for (Step step : steps) {
      const double tables = std::ceil(suffixesAfter(step.read, weight) / kMostTabled);
      needed += kProbeWork * tables * prefixes_.count(step.read - 1, weightBefore(step, weight));
    }
  }
  return needed;
}

SplitSums::Status SplitSums::advance(int64_t target, int64_t limit, std::vector<Subset>& found) {
  while (!joins_.empty()) {
    if (work >= limit || !found.empty()) return kPaused;
    const auto& [weight, steps] = joins_.back();
    if (!isJoining_) {
      suffixes_.begin(bits_ - steps.back().read, total_ - weight, {});
      isJoining_ = true, dropped_ = 0;
      clearTable();
    } else if (prefixes_.hasNext()) {
      if (!probe(prefixes_.next(), steps[begun_ - 1].read, target, found)) return kCrowded;
    } else if (begun_ < steps.size()) {
      const Step step = steps[begun_];
      const double needed = suffixesAfter(step.read, weight) - dropped_;
      if (double(entries_.size()) < std::min<double>(needed, kMostTabled) && suffixes_.hasNext()) {
        insert(suffixes_.next());
        continue;
      }
      const auto last = step.isSet ? items_[step.read - 1] : WeightedSubsets::Item{};
      if (needed > 0) prefixes_.begin(step.read - 1, weightBefore(step, weight), last);
      begun_++;
    } else if (suffixes_.hasNext()) {
      dropped_ += double(entries_.size());
      clearTable();
    } else {
      joins_.pop_back();
      isJoining_ = false;
    }
  }
  entries_ = std::vector<Entry>(), heads_ = std::vector<uint32_t>(), filter_ = std::vector<uint64_t>();
  return kComplete;
}

void SplitSums::clearTable() {
  const auto& [weight, steps] = joins_.back();
  const size_t size = size_t(std::clamp<double>(suffixesAfter(steps.back().read, weight) - dropped_, 8, kMostTabled));
  entries_.clear();
  entries_.reserve(size + kKeptSubsets);
  heads_.assign(std::bit_ceil(size), 0);
  filter_.assign(heads_.size() / kEntriesPerFilterWord, 0);
  headShift_ = 64 - std::countr_zero(heads_.size()), filterShift_ = 64 - std::countr_zero(filter_.size());
  begun_ = 0;
}

void SplitSums::insert(const WeightedSubsets::Block& block) {
  for (size_t k = 0; k < block.keys.size(); k++) {
    const uint64_t key = block.common.key + block.keys[k];
    filter_[key >> filterShift_] |= marksOf(key);
    uint32_t& head = heads_[key >> headShift_];
    entries_.push_back({checkOf(key), head, block.common.subset | block.subsets[k]});
    head = uint32_t(entries_.size());
  }
  work += kInsertWork * int64_t(block.keys.size() + 1);
}

// Each pass is over the whole block, so that its misses of the cache overlap. False if crowded.
bool SplitSums::probe(const WeightedSubsets::Block& block, int read, int64_t target, std::vector<Subset>& found) {
  const uint64_t missing = wanted_ - block.common.key, *filter = filter_.data();
  uint32_t passed[kKeptSubsets], chains[kKeptSubsets];
  size_t count = 0;
  for (uint32_t k = 0; k < block.keys.size(); k++) {
    const uint64_t key = missing - block.keys[k];
    passed[count] = k;
    count += (marksOf(key) & ~filter[key >> filterShift_]) == 0;
  }
  for (size_t p = 0; p < count; p++) chains[p] = heads_[(missing - block.keys[passed[p]]) >> headShift_];
  const int64_t crowded = work + kMostBlockWork;
  work += kProbeWork * int64_t(block.keys.size() + 1);
  while (count > 0) {
    for (size_t p = 0; p < count; p++) __builtin_prefetch(entries_.data() + chains[p] - (chains[p] > 0));
    size_t left = 0;
    for (size_t p = 0; p < count; p++) {
      if (chains[p] == 0) continue;
      const uint32_t k = passed[p];
      const Entry& entry = entries_[chains[p] - 1];
      passed[left] = k, chains[left] = entry.next, left += entry.next != 0;
      work += kInsertWork;
      if (entry.check != checkOf(missing - block.keys[k]) || lowestOf(entry.subset) < read) continue;
      const Subset whole = block.common.subset | block.subsets[k] | entry.subset;
      if (valueOf(whole) >= target) found.push_back(whole);
    }
    if (work > crowded || found.size() > kMostMatches) return false;
    count = left;
  }
  return true;
}

int64_t SplitSums::valueOf(Subset subset) {
  int set[kMostSplitBits], count = 0;
  for (uint64_t word = subset.low; word; word &= word - 1) set[count++] = std::countr_zero(word);
  for (uint64_t word = subset.high; word; word &= word - 1) set[count++] = 64 + std::countr_zero(word);
  int64_t value = constant_;
  for (int a = 0; a < count; a++) {
    const int64_t* row = &products_[set[a] * bits_];
    for (int b = 0; b <= a; b++) value += row[set[b]];
  }
  work += count * count / 2;
  return value;
}
