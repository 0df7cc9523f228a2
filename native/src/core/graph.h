// Terms with whole weights, in adjacency lists.
#pragma once

#include <cstdint>
#include <vector>

#include "core/terms.h"

struct Graph {
  // The arcs of vertex v run from start[v] up to start[v + 1].
  std::vector<int32_t> start{0}, head;
  std::vector<int64_t> weight;

  Graph() = default;
  // If `termOf` is given, it receives each arc's term.
  Graph(int size, const Terms& terms, std::vector<int32_t>* termOf = nullptr)
      : start(size + 2), head(2 * terms.weight.size()), weight(head.size()) {
    if (termOf) termOf->resize(head.size());
    for (size_t t = 0; t < terms.weight.size(); t++) start[terms.from[t] + 2]++, start[terms.to[t] + 2]++;
    for (int v = 2; v < size + 2; v++) start[v] += start[v - 1];
    for (size_t t = 0; t < terms.weight.size(); t++) {
      const int forth = start[terms.from[t] + 1]++, back = start[terms.to[t] + 1]++;
      head[forth] = terms.to[t], head[back] = terms.from[t];
      weight[forth] = weight[back] = int64_t(terms.weight[t]);
      if (termOf) (*termOf)[forth] = (*termOf)[back] = int32_t(t);
    }
    start.pop_back();
  }

  int size() const { return int(start.size()) - 1; }
  int degree(int v) const { return start[v + 1] - start[v]; }
};
