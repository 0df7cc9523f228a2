#include "enumeration/weighted_subsets.h"

#include <algorithm>

#include "enumeration/tuning.h"

WeightedSubsets::WeightedSubsets(std::vector<Item> items, int mostWeight)
    : items_(std::move(items)), mostWeight_(mostWeight), counts_((items_.size() + 1) * (mostWeight + 1)) {
  counts_[0] = 1;
  for (int i = 0, at = mostWeight + 1; i < int(items_.size()); i++) {
    for (int w = 0; w <= mostWeight; w++)
      counts_[at++] = count(i, w) + (w >= items_[i].weight ? count(i, w - items_[i].weight) : 0);
  }
}

// A count is at least each of the two that it is the sum of, so what a kept list grows by has been kept too.
void WeightedSubsets::keepFirst() {
  kept_.resize(mostWeight_ + 1);
  kept_[0] = {0, {0}, {Subset{}}};
  for (int i = 0; i < int(items_.size()); i++) {
    const Item& item = items_[i];
    for (int w = 0; w <= mostWeight_; w++) {
      if (count(i + 1, w) > kKeptSubsets) continue;
      kept_[w].items = i + 1;
      const int rest = w - item.weight;
      for (size_t k = 0; rest >= 0 && k < size_t(count(i, rest)); k++) {
        kept_[w].keys.push_back(kept_[rest].keys[k] + item.key);
        kept_[w].subsets.push_back(kept_[rest].subsets[k] | item.subset);
      }
    }
  }
}

void WeightedSubsets::begin(int items, int weight, Item common) {
  if (kept_.empty()) keepFirst();
  stack_.clear();
  if (count(items, weight) > 0) stack_.push_back({items, {weight, common.key, common.subset}});
}

WeightedSubsets::Block WeightedSubsets::next() {
  const auto [items, chosen] = stack_.back();
  stack_.pop_back();
  const Kept& kept = kept_[chosen.weight];
  for (int i = items - 1; i >= kept.items; i--) {
    const int rest = chosen.weight - items_[i].weight;
    if (rest >= 0 && count(i, rest) > 0)
      stack_.push_back({i, {rest, chosen.key + items_[i].key, chosen.subset | items_[i].subset}});
  }
  const size_t length = size_t(count(std::min(items, kept.items), chosen.weight));
  return {chosen, {kept.keys.data(), length}, kept.subsets.data()};
}
