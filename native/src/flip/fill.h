// Greedy fill-in, after Merz and Freisleben (2002). Spins strictly between -1 and 1 are undecided, and the objective is
// read as multilinear. Each step weighs two candidates, the best spin to set as `guide` has it and the best to set the
// other way, and takes one by the rule. Once time is up the remaining spins just follow their fields.
#pragma once

#include <utility>

#include "flip/graph.h"
#include "flip/tournament.h"

namespace flip {

template <class T>
std::vector<int8_t> filledIn(const Graph<T>& graph, std::span<const double> point, std::span<const int8_t> guide,
                             Fill rule, Deadline& deadline, Random& random) {
  std::vector<double> field(graph.linear.begin(), graph.linear.end());
  std::vector<int8_t> spins(graph.size);
  std::vector<int32_t> open;
  for (int u = 0; u < graph.size; u++) {
    double spin = point[u];
    if (spin != 0) graph.eachNeighbour(u, [&](int v, T weight) { field[v] += spin * weight; });
    if (std::abs(spin) == 1) {
      spins[u] = int8_t(spin);
    } else {
      open.push_back(u);
      std::swap(open.back(), open[random.below(int(open.size()))]);
    }
  }
  const int count = int(open.size());
  std::vector<int32_t> placeOf(graph.size);
  for (int place = 0; place < count; place++) placeOf[open[place]] = place;

  using Candidate = std::pair<double, int32_t>;
  const Candidate none{-INFINITY, 0};
  auto candidateOf = [&](int side, int place) {
    int v = open[place];
    return spins[v] ? none : Candidate{((side ? -guide[v] : guide[v]) - point[v]) * field[v], place};
  };
  Tournament<Candidate> heaps[2];
  for (int side = 0; side < 2 && !graph.dense; side++)
    heaps[side].build(count, [&](int p) { return candidateOf(side, p); });
  auto refresh = [&](int v) {
    for (int side = 0; side < 2; side++) heaps[side].set(placeOf[v], candidateOf(side, placeOf[v]));
  };
  auto bestCandidate = [&](int side) {
    if (!graph.dense) return heaps[side].winner();
    Candidate best = none;
    for (int place = 0; place < count; place++) best = std::max(best, candidateOf(side, place));
    return best;
  };

  for (int step = 0; step < count; step++) {
    Candidate candidates[2] = {bestCandidate(0), bestCandidate(1)};
    int side = rule == Fill::kInTurns ? step % 2 : candidates[1] > candidates[0];
    if (rule == Fill::kProportional && candidates[0].first > 0 && candidates[1].first > 0) {
      side = random.fraction() * (candidates[0].first + candidates[1].first) > candidates[0].first;
    }
    int u = open[candidates[side].second];
    spins[u] = side ? -guide[u] : guide[u];
    double change = spins[u] - point[u];
    graph.eachNeighbour(u, [&](int v, T weight) { field[v] += change * weight; });
    if (!graph.dense) {
      refresh(u);
      graph.eachArc(u, [&](int v, T) { spins[v] ? void() : refresh(v); });
    }
    if (deadline.hasPassedAfter(kFillArcWork * graph.rowLength(u) + kHeapWork)) break;
  }
  for (int v : open) {
    if (!spins[v]) spins[v] = field[v] < 0 ? -1 : 1;
  }
  return spins;
}

}  // namespace flip
