// The recombination of Houdayer and Martin's genetic renormalisation. Every edge on which all parents agree is
// contracted, so that one flip of the contracted graph moves a whole cluster. The parents are improved there and
// recombined in the same way, down to a graph that is small enough to enumerate; the result is improved at each level
// on the way back.
#pragma once

#include <deque>

#include "cluster/local_search.h"

namespace cluster {

// Each parent has a bit in a 32-bit word.
constexpr int kMostParents = 32;

class Renormalisation {
 public:
  Renormalisation(int size, const Terms& terms) : graph_(size, terms), search_(graph_) {}

  const Graph& graph() const { return graph_; }
  int64_t improve(Spins spins, Effort& effort) { return search_.improve(graph_, spins, effort); }

  // `parents` lie one after another, and `values` are theirs. The later ones are the first to be dropped, and those
  // that are used are replaced by their own improvements. Returns the value of the child, which no used parent passes.
  int64_t recombine(Spins parents, std::span<int64_t> values, Spins child, Effort& effort) {
    return recombineAt(0, graph_, parents, values, child, effort);
  }

 private:
  // A contraction of the level above. Its weights are signed so that the first parent is all ones.
  struct Level {
    Graph graph;
    // For each vertex above: its cluster here, and the parents that differ from the first at it.
    std::vector<int32_t> clusterOf;
    std::vector<uint32_t> differing;
    std::vector<int8_t> parents, child;
    std::vector<int64_t> values;
  };

  int64_t recombineAt(size_t depth, const Graph&, Spins parents, std::span<int64_t> values, Spins child, Effort&);
  // Returns the number of parents that were kept, and leaves the number of clusters in `clusters`.
  int findClusters(const Graph&, Spins parents, int count, Level&, int& clusters);
  void contract(const Graph&, const int8_t* first, int clusters, Level&);

  Graph graph_;
  LocalSearch search_;
  std::deque<Level> levels_;
  // Scratch for one contraction.
  std::vector<std::pair<int32_t, int32_t>> firstToDiffer_[kMostParents];
  std::vector<int32_t> memberStart_, members_, arcTo_;
  std::vector<uint8_t> isSeed_;
};

}  // namespace cluster
