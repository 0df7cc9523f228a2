// Lists the points of each block, as the columns of a set partitioning problem (Dantzig and Wolfe, 1960).
//
// A column holds a point's literals and what rows of up to three bits imply from them. Points of different blocks that
// hold the same literals imply each other, so they are one column. On a partition into clusters, that joins the views
// that a cluster's members have of it, and leaves one column for each cluster.
#pragma once

#include <cstdint>
#include <vector>

#include "core/bit_function.h"

// A set of items, each of which must be covered by exactly one column. Block b is item b.
using Items = unsigned __int128;
constexpr int kMostItems = 128;

// The literal 2v + b says that the bit of vertex v is b.
struct Block {
  std::vector<int32_t> vertices;
  // The rows and the objective's terms that it answers for. All their vertices are among its own.
  std::vector<int32_t> rows, terms;
  // What each vertex covers, if its bit is 0 and if it is 1.
  std::vector<Items> covers;
  // It shares a vertex with an earlier block, and no item makes them agree. Only joined columns can then do so.
  bool mustJoin;
};

class Columns {
 public:
  using Word = uint64_t;

  Columns(int size, const Terms& objective, const Rows& rows, std::vector<Block> blocks, int64_t mostColumns);

  enum Status { kPaused, kListed, kRefused };
  // Refuses once the columns are too many, or if a block must join some and none has been joined.
  Status list(int64_t& work, int64_t until);
  // A column with no literals, for an item that may stay uncovered.
  void addSlack(int item);

  int size() const { return int(items.size()); }
  const Word* literalsOf(int column) const { return &literals_[size_t(column) * words]; }
  // Whether some vertex of a word would have both values.
  static bool clashes(Word literals) { return literals & literals >> 1 & 0x5555'5555'5555'5555; }

  const int words;
  std::vector<Items> items;
  std::vector<int64_t> values;
  // A joined column that covers an item twice is part of no solution.
  std::vector<bool> isVoid;

 private:
  static constexpr int kFirstSlots = 1024;
  // Of recording a point, in nanoseconds, about.
  static constexpr int kPointWork = 80;

  // sign * (f - side) must not be negative. A block's first is its objective instead.
  struct Condition {
    BitFunction f;
    int sign;
    int64_t side;
  };
  // One of those, over the bits of the open block in their order.
  struct Function {
    // For each depth: the coefficients and then the constant, once the bits before it are substituted.
    std::vector<int64_t> levels;
    // Of each two bits, and for each depth the sum of a bit's positive products with the free ones.
    std::vector<int64_t> products, gains;
  };
  // Two literals, or one of them twice, and what follows.
  struct Implication {
    int32_t first, second, implied;
  };

  void readShortRow(const BitFunction& f, int64_t lower, int64_t upper);
  Function functionOf(const Condition& condition) const;
  void open(int64_t& work);
  bool descend();
  int32_t& slotOf(const Word* literals);
  void record();

  const std::vector<Block> blocks_;
  const int64_t mostColumns_;
  std::vector<std::vector<Condition>> conditions_;
  std::vector<Implication> implications_;
  std::vector<Word> literals_;
  // An open hash table of the columns, by their literals. Empty if no blocks share a vertex.
  std::vector<int32_t> slots_;
  bool hasJoined_ = false;

  // The open block, whose literals are numbered by their vertices' places in it.
  int block_ = -1, length_ = 0, depth_ = -1, points_ = 0;
  std::vector<int32_t> place_, chosen_, impliedStart_, implied_;
  std::vector<Function> functions_;
  std::vector<Word> held_;
  std::vector<Items> covered_;
};
