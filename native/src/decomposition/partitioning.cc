#include "decomposition/partitioning.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/shifted.h"

namespace {

// The objective's l1 norm is scaled to so many bits, and a price is held to the second, so that no sum overflows.
constexpr int kCostBits = 40;
constexpr double kHighestPrice = 0x1p46;
// The temperature falls by this factor in a round, from the largest cost to this share of it.
constexpr double kCooling = 0.8, kColdest = 2e-5;
// A round makes so many sweeps over a sample of about so many columns.
constexpr int kSweeps = 40, kSample = 3000;
// In temperatures: the most that a price moves in a round, and the reduced cost past which a column has no weight.
constexpr double kLongestMove = 4, kWeightless = 25;
// The first pass gets the gap over 2^kFirstPassShift, and each further one this many times the last one's limit.
constexpr int kFirstPassShift = 14;
constexpr double kPassGrowth = 1.25;
// In nanoseconds, about.
constexpr int kPricingWork = 20, kSortingWork = 200, kIndexWork = 4, kCandidateWork = 20, kPointWork = 20'000;

int firstIn(Items items) {
  return uint64_t(items) ? std::countr_zero(uint64_t(items)) : 64 + std::countr_zero(uint64_t(items >> 64));
}

template <class Visit>
void forEachIn(Items items, Visit visit) {
  for (uint64_t low = uint64_t(items); low; low &= low - 1) visit(std::countr_zero(low));
  for (uint64_t high = uint64_t(items >> 64); high; high &= high - 1) visit(64 + std::countr_zero(high));
}

}  // namespace

Partitioning::Partitioning(Columns columns, int items, Items optional, int64_t l1Norm)
    : columns_(std::move(columns)),
      count_(items),
      all_(~Items(0) >> (kMostItems - items)),
      optional_(optional),
      shift_(int(std::bit_width(uint64_t(l1Norm))) - kCostBits),
      l1Norm_(l1Norm) {}

void Partitioning::startPricing() {
  forEachIn(optional_, [&](int item) { columns_.addSlack(item); });
  temperature_ = 1;
  for (int64_t value : columns_.values) {
    costs_.push_back(shifted(-value, shift_));
    temperature_ = std::max(temperature_, std::fabs(double(costs_.back())));
  }
  columns_.values = {}, prices_.assign(count_, 0);
  lastTemperature_ = kColdest * temperature_, stage_ = kPricing;
}

// Iterative scaling (Darroch and Ratcliff, 1972). A column weighs exp(-reduced cost / temperature), and each price in
// turn is moved until its item's columns weigh 1 in all. As the temperature falls, the prices near the linear
// program's. Light columns are sampled, each standing for those that were passed over.
void Partitioning::improvePrices() {
  std::vector<double> weights;
  std::vector<std::vector<int32_t>> sampled(count_);
  std::vector<float> all(costs_.size());
  double total = 0;
  for (size_t c = 0; c < costs_.size(); c++) {
    double reduced = double(costs_[c]);
    forEachIn(columns_.items[c], [&](int item) { reduced -= prices_[item]; });
    if (reduced < kWeightless * temperature_ && !columns_.isVoid[c])
      all[c] = std::exp(float(std::min(kWeightless, -reduced / temperature_))), total += std::min(1.f, all[c]);
  }
  const double least = costs_.size() > kSample ? total / kSample : 0;
  double credit = 0;
  for (size_t c = 0; c < costs_.size(); c++) {
    if (all[c] == 0 || (all[c] < least && (credit += all[c]) < least)) continue;
    if (all[c] < least) credit -= least;
    forEachIn(columns_.items[c], [&](int item) { sampled[item].push_back(int32_t(weights.size())); });
    weights.push_back(std::max<double>(all[c], least));
  }
  std::vector<double> factors(count_, 1);
  const double most = std::exp(kLongestMove);
  for (int sweep = 0; sweep < kSweeps; sweep++) {
    for (int item = 0; item < count_; item++) {
      double sum = 1e-300;
      for (int s : sampled[item]) sum += weights[s];
      const double factor = std::clamp(factors[item] / sum, 1 / most, most), by = factor / factors[item];
      for (int s : sampled[item]) weights[s] *= by;
      factors[item] = factor, work += 20 + 2 * int64_t(sampled[item].size());
    }
  }
  for (int item = 0; item < count_; item++) prices_[item] += temperature_ * std::log(factors[item]);
  temperature_ *= kCooling, work += kPricingWork * int64_t(costs_.size());
}

void Partitioning::fixPrices() {
  std::vector<int64_t> prices;
  for (double price : prices_) prices.push_back(int64_t(std::clamp(price, -kHighestPrice, kHighestPrice)));
  const auto reducedCost = [&](size_t c) {
    int64_t reduced = costs_[c];
    forEachIn(columns_.items[c], [&](int item) { reduced -= prices[item]; });
    return reduced;
  };
  // Lowering prices for one column spoils no other.
  for (size_t c = 0; c < costs_.size(); c++) {
    const int64_t lack = -reducedCost(c);
    if (lack <= 0 || columns_.isVoid[c]) continue;
    int64_t length = 0;
    forEachIn(columns_.items[c], [&](int) { length++; });
    forEachIn(columns_.items[c], [&](int item) { prices[item] -= (lack + length - 1) / length; });
  }
  for (size_t c = 0; c < costs_.size(); c++) costs_[c] = columns_.isVoid[c] ? INT64_MAX : reducedCost(c);
  for (int64_t price : prices) priceSum_ += price;
  prices_.assign(prices.begin(), prices.end());
  stage_ = kSearching, work += 2 * kPricingWork * int64_t(costs_.size());
}

int64_t Partitioning::limitFor(int64_t target) const {
  return shifted(-std::clamp(target, -l1Norm_, l1Norm_ + 1), shift_) - priceSum_;
}

int64_t Partitioning::bound() const {
  const int64_t leastCost = priceSum_ + doneLimit_ + 1;
  if (stage_ != kSearching || leastCost < -(int64_t(1) << kCostBits)) return l1Norm_;
  return shifted(-std::min(leastCost, int64_t(2) << kCostBits), -shift_);
}

std::vector<double> Partitioning::prices() const {
  std::vector<double> scaled;
  for (double price : prices_) scaled.push_back(std::ldexp(-price, shift_));
  return scaled;
}

void Partitioning::startPass(int64_t limit) {
  passLimit_ = limit, candidates_.clear();
  for (size_t c = 0; c < costs_.size(); c++)
    if (costs_[c] <= limit) candidates_.push_back({columns_.items[c], costs_[c], int32_t(c)});
  std::sort(candidates_.begin(), candidates_.end(), [](const Candidate& a, const Candidate& b) {
    const Items differ = a.items ^ b.items;
    return differ ? (a.items & differ & -differ) != 0 : a.cost < b.cost;
  });
  const int length = int(candidates_.size()), leaves = int(std::bit_ceil(candidates_.size()));
  index_.assign(2 * leaves, {all_, INT64_MAX}), firstOf_.assign(count_ + 1, length), reach_.assign(count_ + 1, 0);
  for (int k = length; k--;) {
    const auto& [items, cost, column] = candidates_[k];
    index_[leaves + k] = {items, cost}, firstOf_[firstIn(items)] = k, reach_[firstIn(items)] |= items;
  }
  for (int item = count_; item--;)
    firstOf_[item] = std::min(firstOf_[item], firstOf_[item + 1]), reach_[item] |= reach_[item + 1];
  for (int node = leaves; --node > 0;) {
    const Summary &left = index_[2 * node], &right = index_[2 * node + 1];
    index_[node] = {left.common & right.common, std::min(left.least, right.least)};
  }
  held_.assign(size_t(count_ + 1) * columns_.words, 0);
  push(0, 0);
  work += int64_t(costs_.size()) + kSortingWork * int64_t(length);
}

void Partitioning::push(Items covered, int64_t cost) {
  const int item = firstIn(~covered);
  if ((covered | reach_[item]) == all_) levels_.push_back({covered, cost, firstOf_[item], firstOf_[item + 1]});
}

// The next one that covers nothing twice and costs at most `room`, or the level's end.
int Partitioning::nextCandidate(const Level& level, int64_t room) {
  const int leaves = int(index_.size() / 2);
  for (int node = leaves + level.next, height = 0; (node << height) - leaves < level.end; work += kIndexWork) {
    if (index_[node].least <= room && !(index_[node].common & level.covered)) {
      if (height == 0) return node - leaves;
      node *= 2, height--;
    } else {
      const int rise = std::countr_zero(unsigned(++node));
      node >>= rise, height += rise;
    }
  }
  return level.end;
}

bool Partitioning::search(int64_t limit, int64_t until) {
  const int words = columns_.words;
  while (!levels_.empty() && work < until) {
    Level& level = levels_.back();
    const int k = nextCandidate(level, limit - level.cost);
    level.next = k + 1, work += kCandidateWork + words;
    if (k == level.end) {
      levels_.pop_back();
      continue;
    }
    const auto& [items, cost, column] = candidates_[k];
    Columns::Word* held = &held_[levels_.size() * words];
    for (int w = 0; w < words; w++) held[w] = held[w - words] | columns_.literalsOf(column)[w];
    if (std::any_of(held, held + words, Columns::clashes)) continue;
    if ((level.covered | items) != all_)
      push(level.covered | items, level.cost + cost);
    else if (level.cost + cost > doneLimit_)
      return work += kPointWork, true;
  }
  return false;
}

Partitioning::Status Partitioning::advance(int64_t target, int64_t until) {
  while (work < until) {
    if (stage_ == kListing) {
      const Columns::Status status = columns_.list(work, until);
      if (status == Columns::kRefused) return kRefused;
      if (status == Columns::kListed) startPricing();
    } else if (stage_ == kPricing) {
      temperature_ > lastTemperature_ ? improvePrices() : fixPrices();
    } else if (const int64_t gap = limitFor(target); !levels_.empty()) {
      if (search(std::min(gap, passLimit_), until)) return kPoint;
    } else {
      if ((doneLimit_ = passLimit_) >= gap) return kComplete;
      const double wanted = std::max(kPassGrowth * double(doneLimit_) + 2, double(gap >> kFirstPassShift));
      startPass(kPassGrowth * wanted < double(gap) ? int64_t(wanted) : gap);
    }
  }
  return kPaused;
}
