// Solves the set partitioning problem of columns.h. Prices for the items leave every column a reduced cost that is not
// negative, and a depth-first search then tries all partitions whose reduced costs stay within a limit, which grows
// until it reaches the gap. The prices are found in floating point, but they are whole numbers by the time that they
// are used, and any prices are valid.
#pragma once

#include "decomposition/columns.h"

class Partitioning {
 public:
  // `optional` are the items that may stay uncovered.
  Partitioning(Columns columns, int items, Items optional, int64_t l1Norm);

  enum Status { kPaused, kPoint, kComplete, kRefused };
  // Goes on until it has a point that may reach the target, or has done so much work in all. The target may only rise.
  Status advance(int64_t target, int64_t until);

  // After kPoint: the literals of its columns.
  const Columns::Word* point() const { return &held_[levels_.size() * columns_.words]; }
  // On every point that has not been returned and reaches the target.
  int64_t bound() const;
  // After kComplete: in the objective's units, and so that no column is worth more than those of its items.
  std::vector<double> prices() const;

  // In units of about a nanosecond.
  int64_t work = 0;

 private:
  struct Candidate {
    Items items;
    int64_t cost;
    int32_t column;
  };
  // What all candidates under a node of the index cover, and the least that one costs.
  struct Summary {
    Items common;
    int64_t least;
  };
  // The columns so far, and the candidates that are left for the first item that they do not cover.
  struct Level {
    Items covered;
    int64_t cost;
    int next, end;
  };

  void startPricing();
  void improvePrices();
  void fixPrices();
  int64_t limitFor(int64_t target) const;
  void startPass(int64_t limit);
  void push(Items covered, int64_t cost);
  int nextCandidate(const Level& level, int64_t room);
  bool search(int64_t limit, int64_t until);

  Columns columns_;
  const int count_;
  const Items all_, optional_;
  // A column costs minus its value, over 2^shift and rounded down. Once the prices are fixed, less those.
  const int shift_;
  const int64_t l1Norm_;
  std::vector<int64_t> costs_;
  enum { kListing, kPricing, kSearching } stage_ = kListing;
  std::vector<double> prices_;
  double temperature_ = 0, lastTemperature_ = 0;
  int64_t priceSum_ = 0;

  // The limit of this pass, and that of the last whole one.
  int64_t passLimit_ = -1, doneLimit_ = -1;
  // Sorted by their first item, then their second, and so on.
  std::vector<Candidate> candidates_;
  // For each item: where the candidates that begin with it start, and what those from there on can cover.
  std::vector<int> firstOf_;
  std::vector<Items> reach_;
  // A binary tree over the candidates, with its root at 1.
  std::vector<Summary> index_;
  std::vector<Level> levels_;
  std::vector<Columns::Word> held_;
};
