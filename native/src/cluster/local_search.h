// Local search that flips connected clusters, after Kernighan and Lin. From a seed vertex, a cluster grows by the best
// vertex on its border, uphill or not, and its best prefix is flipped. The neighbours of a gain become seeds again.
// Clusters that gain nothing are flipped too, which walks the plateaus of graphs with few distinct weights.
#pragma once

#include "core/deadline.h"
#include "core/graph.h"
#include "core/random.h"

namespace cluster {

using Spins = std::span<int8_t>;

// What one call of the addon may use, and has used.
struct Effort {
  Random random;
  Deadline deadline;
  int64_t most;
  int64_t work = 0;
  bool isSpent = false;

  void add(int64_t more) { work += more, isSpent = isSpent || work >= most || deadline.hasPassedAfter(more); }
};

class LocalSearch {
 public:
  // For this graph and its contractions.
  explicit LocalSearch(const Graph& finest);

  // Returns the value of the improved spins. If `isSeed` is not empty, only those vertices are the first seeds.
  int64_t improve(const Graph&, Spins, Effort&, std::span<const uint8_t> isSeed = {});

 private:
  // A border entry is a gain with its own place in the low bits, so that one maximum finds both.
  static constexpr int kPlaceBits = 10, kBorder = 1 << kPlaceBits;

  struct Prefix {
    int length;
    int64_t gain;
  };
  Prefix grow(const Graph&, const int8_t* spins, int seed, int64_t mostLoss, Effort&);
  void flip(const Graph&, int8_t* spins, int vertex, bool reseeds);
  int64_t biasOf(const Graph&, int vertex) const;

  int hubDegree_;
  // Half of what flipping each vertex would add. That of a hub is lowered by a bias that keeps it out of clusters.
  std::vector<int64_t> gain_;
  std::vector<int16_t> place_;
  std::vector<uint8_t> isQueued_;
  std::vector<int32_t> queue_, members_;
  int64_t border_[kBorder];
  int32_t borderVertex_[kBorder];
};

}  // namespace cluster
