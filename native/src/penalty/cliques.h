// One pass of the search for cliques of nearly equal couplings. A clique is grown from an edge at that edge's level, by
// peeling off the common neighbours that fit least. src/penalty/cliques.ts decides which of them are rows.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

struct Clique {
  std::vector<int32_t> vertices;
  // -1 or 1 for each of them.
  std::vector<int8_t> signs;
  // The median coupling.
  double level = 0;
};

class CliqueSearch {
 public:
  // The arcs of vertex v run from start[v] up to start[v + 1], and each has the coupling q. A clique that a vertex
  // could join at the share `maximalAt` of its level is part of something else.
  CliqueSearch(std::vector<int32_t> start, std::vector<int32_t> neighbour, std::vector<double> q, double maximalAt);

  bool isDone() const;
  // The cliques that grow from the next vertex. They may share edges.
  std::vector<Clique> next();

 private:
  using Vertices = std::vector<int32_t>;

  std::vector<int32_t> seedsAt(int u, double least) const;
  std::optional<Clique> grownFrom(int u, int seed);
  Vertices join(const Vertices& members, double least);
  void peel(Vertices&, double least);
  std::optional<double> medianIfEven(const Vertices&, double level, bool isIsolated) const;
  int degreeOf(int v) const { return start_[v + 1] - start_[v]; }

  // Both arcs of each coupling among the vertices that have a sign, which must be these.
  template <class Visit>
  void eachArcWithin(const Vertices& vertices, Visit visit) const {
    for (int v : vertices) {
      for (int arc = start_[v]; arc < start_[v + 1]; arc++)
        if (sign_[neighbour_[arc]] != 0) visit(arc, q_[arc] * sign_[v] * sign_[neighbour_[arc]]);
    }
  }

  const std::vector<int32_t> start_, neighbour_;
  const std::vector<double> q_;
  const double maximalAt_;
  const int size_;
  // For each vertex of the clique that is being grown, and else 0.
  std::vector<int8_t> sign_;
  // All zero between uses.
  std::vector<int32_t> count_;
  Vertices touched_;
  // For each arc: whether a clique holds it.
  std::vector<bool> isCovered_;
  std::map<double, int> cliquesAt_;
  int vertex_ = 0, barren_ = 0;
  int64_t visits_ = 0;
  // The most members that another vertex was coupled to, in the last `join`.
  int mostJoined_ = 0;
};
