// Lists the subsets of the first items that have a given weight, each with the sum of its keys. Those of fewer items
// come first. The first few hundred of each weight are kept, so that the recursion ends in a pass over an array.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

constexpr int kMostSplitBits = 128, kMostSplitWeight = 4096;

struct Subset {
  uint64_t low = 0, high = 0;

  static Subset of(int bit) { return bit < 64 ? Subset{uint64_t(1) << bit, 0} : Subset{0, uint64_t(1) << (bit - 64)}; }
  Subset operator|(Subset other) const { return {low | other.low, high | other.high}; }
  bool has(int bit) const { return (bit < 64 ? low >> bit : high >> (bit - 64)) & 1; }
};

class WeightedSubsets {
 public:
  struct Item {
    int weight = 0;
    uint64_t key = 0;
    Subset subset;
  };
  // Each of these subsets, together with `common`.
  struct Block {
    Item common;
    std::span<const uint64_t> keys;
    const Subset* subsets;
  };

  WeightedSubsets(std::vector<Item> items, int mostWeight);

  // Exact up to 2^53.
  double count(int items, int weight) const { return counts_[size_t(items) * (mostWeight_ + 1) + weight]; }
  // Starts a list, of which every subset is joined by `common`. Its weight is not counted.
  void begin(int items, int weight, Item common);
  bool hasNext() const { return !stack_.empty(); }
  Block next();

 private:
  struct Frame {
    int items;
    // Its weight is what is still missing.
    Item chosen;
  };
  // All of one weight among so many first items.
  struct Kept {
    int items = 0;
    std::vector<uint64_t> keys;
    std::vector<Subset> subsets;
  };

  void keepFirst();

  std::vector<Item> items_;
  int mostWeight_;
  std::vector<double> counts_;
  std::vector<Kept> kept_;
  std::vector<Frame> stack_;
};
