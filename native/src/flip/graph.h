// The weights, as dense rows of the narrowest type that holds them or as compressed rows. When vertex 0 is pinned its
// terms are kept apart as `linear`, so that its large weights widen no row and no flip has to update it.
#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <vector>

#include "core/buffer.h"
#include "flip/pages.h"
#include "flip/scan.h"
#include "flip/state.h"
#include "flip/tuning.h"

namespace flip {

template <class T>
class Graph {
 public:
  const int size;
  const bool dense;
  std::vector<T> linear;
  RowKernels<T> kernels;

  Graph(int size, const Terms& edges, bool dense, bool pinned) : size(size), dense(dense), linear(size) {
    auto eachPair = [&](auto visit) {
      for (size_t t = 0; t < edges.weight.size(); t++) {
        if (!pinned || edges.from[t] != 0) visit(edges.from[t], edges.to[t], T(edges.weight[t]));
      }
    };
    for (size_t t = 0; pinned && t < edges.weight.size(); t++) {
      if (edges.from[t] == 0) linear[edges.to[t]] += T(edges.weight[t]);
    }
    T largest = 0;
    eachPair([&](int, int, T weight) { largest = std::max(largest, std::abs(weight)); });
    if constexpr (sizeof(T) == 8) {
      kernels = flipKernelsNow().doubles;
    } else {
      width = largest <= INT8_MAX ? 1 : largest <= INT16_MAX ? 2 : 4;
      kernels = width == 1 ? flipKernelsNow().bytes : width == 2 ? flipKernelsNow().shorts : flipKernelsNow().ints;
    }
    if (dense) {
      stride = size_t(padded(size)) * width;
      resizeOnHugePages(matrix, stride * size);
      withRowType([&]<class Row>(Row) {
        auto at = [&](int u, int v) -> Row& { return reinterpret_cast<Row*>(matrix.data() + u * stride)[v]; };
        eachPair([&](int u, int v, T weight) { at(u, v) = at(v, u) = Row(weight); });
      });
      return;
    }
    resizeOnHugePages(start, size + 2);
    eachPair([&](int u, int v, T) { start[u + 2]++, start[v + 2]++; });
    for (int v = 0; v < size; v++) start[v + 2] += start[v + 1];
    resizeOnHugePages(arcs, start[size + 1]);
    eachPair([&](int u, int v, T weight) { arcs[start[u + 1]++] = {v, weight}, arcs[start[v + 1]++] = {u, weight}; });
  }

  const void* row(int vertex) const { return matrix.data() + vertex * stride; }
  int rowLength(int vertex) const { return dense ? size : int(start[vertex + 1] - start[vertex]); }
  int64_t bytes() const { return matrix.size() + arcs.size() * sizeof(Arc); }

  template <class Visit>
  void eachArc(int vertex, Visit visit) const {
    for (const Arc *arc = arcs.data() + start[vertex], *end = arcs.data() + start[vertex + 1]; arc < end; arc++) {
      visit(arc->to, arc->weight);
    }
  }

  template <class Visit>
  void eachNeighbour(int vertex, Visit visit) const {
    if (!dense) return eachArc(vertex, visit);
    withRowType([&]<class Row>(Row) {
      for (int v = 0; v < size; v++) visit(v, T(static_cast<const Row*>(row(vertex))[v]));
    });
  }

  // A sweep skips most rows, which hides from the processor that it reads them in order.
  void prefetchRowsAfter(int vertex) const {
    if (dense || arcs.size() < kCachedArcs) return;
    size_t ahead = std::min<size_t>(start[vertex] + kPrefetchAhead, arcs.size() - 32);
    for (int line = 0; line < 4; line++) __builtin_prefetch(arcs.data() + ahead + 8 * line);
  }

  // Only sparse rows take fields of a type other than T.
  template <class Field>
  void addRow(Field* field, int vertex, T factor) const {
    if constexpr (std::is_same_v<Field, T>) {
      if (dense) return kernels.add(field, row(vertex), factor, padded(size));
    }
    eachArc(vertex, [=](int v, T weight) { field[v] += factor * weight; });
  }

 private:
  struct Arc {
    int32_t to;
    T weight;
  };
  int width = sizeof(T);
  size_t stride = 0;
  Buffer<unsigned char> matrix;
  std::vector<uint32_t> start;
  std::vector<Arc> arcs;

  template <class Use>
  void withRowType(Use use) const {
    width == 1 ? use(int8_t{}) : width == 2 ? use(int16_t{}) : use(T{});
  }
};

}  // namespace flip
