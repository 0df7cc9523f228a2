// Finds violated odd-cycle inequalities (Barahona and Mahjoub, 1986). An edge's x is 1 if it is cut, its literal 2e has
// the value x, and 2e + 1 the value 1 - x. A cut crosses a cycle an even number of times, so on a cycle with an odd
// number of negated literals, the literals add up to at least 1.
//
// The point is first rounded to a cut along a spanning forest. A violated cycle must hold an edge whose x differs from
// the rounding, so shortest paths are sought only between the ends of those, from both ends at once.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/deadline.h"

// Cycle c has the literals from start[c] up to start[c + 1].
struct Cycles {
  std::vector<int32_t> start{0}, literals;

  int count() const { return int(start.size()) - 1; }
  std::span<const int32_t> operator[](int c) const { return {&literals[start[c]], size_t(start[c + 1] - start[c])}; }
};

class CycleSeparator {
 public:
  struct Effort {
    // Arcs that the search from one edge may scan, and that all may.
    int64_t reach, work;
    float leastViolation;
    // Added to each literal, so that of equally violated cycles the shortest is found.
    float edgeLength;
    // An edge that lies on so many new cycles starts no search.
    int mostUses;
  };

  CycleSeparator(int size, std::span<const int32_t> from, std::span<const int32_t> to);

  int size() const { return int(start_.size()) - 1; }
  int edges() const { return int(from_.size()); }

  // The cut that agrees with x on a spanning forest of the edges that are nearest to 0 or 1. Each vertex has its side.
  const std::vector<uint8_t>& round(std::span<const float> x);
  // Appends to `found`. Returns whether no search was cut short. A call that runs out of work is taken up by the next.
  bool separate(std::span<const float> x, const Effort& effort, Deadline& deadline, Cycles& found);

  // Arcs scanned so far.
  int64_t work = 0;

 private:
  struct Arc {
    int32_t head, edge;
  };
  // Of a state, 2 * vertex + the parity of the negated literals on the way to it.
  struct Label {
    uint32_t search = 0;
    float distance;
    int32_t literal;
  };
  // One end's half of a search.
  struct Half {
    std::vector<Label> labels;
    std::vector<std::pair<float, int32_t>> heap;
    int64_t scanned;
  };

  bool connect(std::span<const float> x, int literal, const Effort& effort, Cycles& found);
  void addCycle(int literal, int meeting, Cycles& found);
  int across(int vertex, int literal) const { return from_[literal >> 1] ^ to_[literal >> 1] ^ vertex; }
  int degree(int vertex) const { return start_[vertex + 1] - start_[vertex]; }

  std::vector<int32_t> from_, to_, start_;
  std::vector<Arc> arcs_;
  Half halves_[2];
  uint32_t search_ = 0;
  int next_ = 0;
  std::vector<uint8_t> side_, uses_;
  std::vector<int32_t> leader_, order_, walk_, visit_;
};
