#include "cluster/renormalisation.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "cluster/tuning.h"

namespace cluster {

// The best point of a small graph, by a Gray code with the last vertex held.
static int64_t enumerate(const Graph& graph, Spins best, Effort& effort) {
  int8_t spins[kLargestEnumerated];
  std::fill(spins, spins + graph.size(), 1);
  std::fill(best.begin(), best.end(), 1);
  int64_t value = std::accumulate(graph.weight.begin(), graph.weight.end(), int64_t(0)) / 2, record = value;
  const uint32_t points = 1u << (graph.size() - 1);
  for (uint32_t step = 1; step < points; step++) {
    const int v = std::countr_zero(step);
    int64_t field = 0;
    for (int arc = graph.start[v]; arc < graph.start[v + 1]; arc++) field += graph.weight[arc] * spins[graph.head[arc]];
    spins[v] = int8_t(-spins[v]), value += 2 * field * spins[v];
    if (value > record) record = value, std::copy(spins, spins + graph.size(), best.begin());
  }
  effort.add(points * (1 + graph.head.size() / graph.size() / 2));
  return record;
}

int64_t Renormalisation::recombineAt(size_t depth, const Graph& graph, Spins parents, std::span<int64_t> values,
                                     Spins child, Effort& effort) {
  const size_t size = graph.size();
  if (size <= kLargestEnumerated) return enumerate(graph, child, effort);
  if (depth == levels_.size()) levels_.emplace_back();
  Level& level = levels_[depth];
  int clusters = 0;
  const int kept =
      values.size() < 2 || effort.isSpent ? 0 : findClusters(graph, parents, values.size(), level, clusters);
  if (kept == 0 || clusters == 1 || size_t(clusters) == size) {
    const size_t best = std::max_element(values.begin(), values.end()) - values.begin();
    std::copy_n(&parents[best * size], size, child.begin());
    return values[best];
  }
  contract(graph, parents.data(), clusters, level);
  effort.add(kContractionWork * graph.head.size() + kept * size / 4);

  const auto coarse = [&](int parent) { return Spins(level.parents).subspan(size_t(parent) * clusters, clusters); };
  const auto lift = [&](Spins from, int8_t* to) {
    const int32_t* clusterOf = level.clusterOf.data();
    const int8_t* first = parents.data();
    for (size_t v = 0; v < size; v++) to[v] = int8_t(first[v] * from[clusterOf[v]]);
  };
  level.parents.resize(size_t(kept) * clusters), level.values.resize(kept), level.child.resize(clusters);
  for (int p = 0; p < kept; p++) {
    const Spins spins = coarse(p);
    for (int c = 0; c < clusters; c++) spins[c] = level.differing[members_[memberStart_[c]]] >> p & 1 ? -1 : 1;
    level.values[p] = search_.improve(level.graph, spins, effort);
  }
  recombineAt(depth + 1, level.graph, level.parents, level.values, level.child, effort);
  lift(level.child, child.data());

  // Where the child keeps the first parent's clusters together, that parent has already been searched.
  isSeed_.assign(size, 0);
  for (size_t v = 0; v < size; v++) {
    const int side = child[v] * parents[v];
    for (int arc = graph.start[v]; arc < graph.start[v + 1]; arc++)
      isSeed_[v] |= child[graph.head[arc]] * parents[graph.head[arc]] != side;
  }
  if (depth == 0) {
    const auto& weight = level.graph.weight;
    const int64_t inside = values[0] - std::accumulate(weight.begin(), weight.end(), int64_t(0)) / 2;
    // The first goes last, as all are lifted through it.
    for (int p = kept; p--;) lift(coarse(p), &parents[p * size]), values[p] = inside + level.values[p];
  }
  return search_.improve(graph, child, effort, isSeed_);
}

int Renormalisation::findClusters(const Graph& graph, Spins parents, int count, Level& level, int& clusters) {
  const int size = graph.size();
  level.differing.assign(size, 0);
  uint32_t* __restrict differing = level.differing.data();
  for (int p = 1; p < count; p++) {
    const int8_t *first = parents.data(), *other = first + size_t(p) * size;
    for (int v = 0; v < size; v++) differing[v] |= uint32_t(first[v] != other[v]) << p;
  }
  // Disjoint sets, in which a vertex points to a lower one.
  std::vector<int32_t>& leader = level.clusterOf;
  leader.resize(size), std::iota(leader.begin(), leader.end(), 0);
  clusters = size;
  const auto join = [&](int u, int v) {
    while (leader[u] != u) u = leader[u] = leader[leader[u]];
    while (leader[v] != v) v = leader[v] = leader[leader[v]];
    leader[std::max(u, v)] = std::min(u, v), clusters -= u != v;
  };
  for (auto& edges : firstToDiffer_) edges.clear();
  for (int u = 0; u < size; u++) {
    for (int arc = graph.start[u]; arc < graph.start[u + 1]; arc++) {
      const int v = graph.head[arc];
      if (v > u) continue;
      if (differing[u] == differing[v])
        join(u, v);
      else
        firstToDiffer_[std::countr_zero(differing[u] ^ differing[v])].emplace_back(u, v);
    }
  }
  while (count > 2 && clusters > kShrink * size) {
    for (auto [u, v] : firstToDiffer_[--count]) join(u, v);
  }
  for (int v = 0, next = 0; v < size; v++) leader[v] = leader[v] == v ? next++ : leader[leader[v]];
  return count;
}

void Renormalisation::contract(const Graph& graph, const int8_t* first, int clusters, Level& level) {
  const int32_t* clusterOf = level.clusterOf.data();
  memberStart_.assign(clusters + 2, 0), members_.resize(graph.size());
  for (int v = 0; v < graph.size(); v++) memberStart_[clusterOf[v] + 2]++;
  std::partial_sum(memberStart_.begin(), memberStart_.end(), memberStart_.begin());
  for (int v = 0; v < graph.size(); v++) members_[memberStart_[clusterOf[v] + 1]++] = v;

  Graph& coarse = level.graph;
  coarse.start.assign(1, 0), coarse.head.clear(), coarse.weight.clear();
  arcTo_.assign(clusters, -1);
  for (int c = 0; c < clusters; c++) {
    for (int at = memberStart_[c]; at < memberStart_[c + 1]; at++) {
      const int u = members_[at];
      for (int arc = graph.start[u]; arc < graph.start[u + 1]; arc++) {
        const int v = graph.head[arc], d = clusterOf[v];
        if (d == c) continue;
        if (arcTo_[d] < coarse.start[c])
          arcTo_[d] = int(coarse.head.size()), coarse.head.push_back(d), coarse.weight.push_back(0);
        coarse.weight[arcTo_[d]] += graph.weight[arc] * first[u] * first[v];
      }
    }
    coarse.start.push_back(int(coarse.head.size()));
  }
}

}  // namespace cluster
