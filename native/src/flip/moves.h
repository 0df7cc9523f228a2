// The three ways to find the best move, after Liang, Anacleto and Meneses (2022): a scan fused with a dense row, a scan
// after a sparse row, and heaps. All order moves by gain and then by tie, so all follow the same trajectory.
#pragma once

#include <bit>
#include <type_traits>

#include "flip/graph.h"
#include "flip/tournament.h"

namespace flip {

// The step at which a vertex that is out of the walk comes back.
constexpr int32_t kNever = INT32_MAX;

// The arrays behind a MoveView. `direction` is minus the spin, or 0 for a vertex that the walk may not move.
template <class T>
struct MoveArrays {
  Buffer<T> field, direction, until, tie;
  std::vector<int32_t> ownerOfTie;

  explicit MoveArrays(int size) {
    for (Buffer<T>* array : {&field, &direction, &tie}) resizeOnHugePages(*array, padded(size));
    resizeOnHugePages(until, padded(size), kNever);
    resizeOnHugePages(ownerOfTie, size);
  }
};

template <class T>
class ScanMoves {
 public:
  ScanMoves(const Graph<T>& graph, MoveArrays<T>& arrays)
      : graph(graph), view{arrays.field.data(), arrays.direction.data(),
                           arrays.until.data(), arrays.tie.data(),
                           padded(graph.size),  int(std::bit_width(unsigned(graph.size - 1)))} {}

  void begin(int) {}
  void changed(int, int) {}
  void banned(int, int) {}
  int cost(int) const { return view.size / kScannedPerWork + kScanWork; }
  Choice<T> choose(int now) const { return graph.kernels.choose(view, now); }
  int bestBannedTie() const { return choose(kNever - 1).tie; }

  Choice<T> addAndChoose(int vertex, T factor, int now) {
    if (graph.dense) return graph.kernels.addAndChoose(view, graph.row(vertex), factor, now);
    graph.addRow(view.field, vertex, factor);
    return choose(now);
  }

 private:
  const Graph<T>& graph;
  const MoveView<T> view;
};

// One heap of free vertices, one of banned ones for aspiration, and a timing wheel that ends the bans.
template <class T>
class HeapMoves {
 public:
  HeapMoves(const Graph<T>& graph, MoveArrays<T>& arrays) : graph(graph), arrays(arrays) {}

  void begin(int longestBan) {
    free.build(graph.size, [&](int v) { return arrays.until[v] == 0 ? keyOf(v) : kAbsent; });
    tabu.build(graph.size, [](int) { return kAbsent; });
    wheel.assign(std::bit_ceil(unsigned(longestBan) + 2), Slot{});
  }

  // The gain or tie of the vertex is new, or it was taken out of the walk or put back.
  void changed(int vertex, int now) {
    T until = arrays.until[vertex];
    if (until > now && until != kNever) return tabu.set(vertex, keyOf(vertex));
    free.set(vertex, until == kNever ? kAbsent : keyOf(vertex));
  }

  void banned(int vertex, int now) {
    free.set(vertex, kAbsent);
    if (arrays.until[vertex] == kNever) return;
    tabu.set(vertex, keyOf(vertex));
    int mask = int(wheel.size()) - 1;
    int& first = wheel[int(arrays.until[vertex]) & mask].firstEnding;
    wheel[now & mask].vertex = vertex;
    wheel[now & mask].nextEnding = first;
    first = now & mask;
  }

  int cost(int vertex) const { return kHeapArcWork * graph.rowLength(vertex) + kHeapWork; }
  int bestBannedTie() const { return int32_t(tabu.winner()); }

  Choice<T> choose(int) const {
    Key best = free.winner();
    Key top = std::max(best, tabu.winner());
    return {T(int64_t(best >> 32)), T(int64_t(top >> 32)), best == kAbsent ? -1 : int32_t(best)};
  }

  Choice<T> addAndChoose(int vertex, T factor, int now) {
    // In a large graph each of these is a cache miss, and asking for all at once lets them overlap.
    graph.eachArc(vertex, [&](int v, T) {
      for (const Buffer<T>* array : {&arrays.direction, &arrays.until, &arrays.tie})
        __builtin_prefetch(array->data() + v);
      free.prefetch(v);
    });
    graph.addRow(arrays.field.data(), vertex, factor);
    int& first = wheel[now & (wheel.size() - 1)].firstEnding;
    for (; first >= 0; first = wheel[first].nextEnding) {
      int v = wheel[first].vertex;
      if (arrays.until[v] != now) continue;
      tabu.set(v, kAbsent);
      free.set(v, keyOf(v));
    }
    graph.eachArc(vertex, [&](int v, T) { changed(v, now); });
    return choose(now);
  }

 private:
  using Key = std::conditional_t<sizeof(T) == 4, int64_t, __int128_t>;
  static constexpr Key kAbsent = -(Key(1) << (sizeof(T) == 4 ? 62 : 92));
  // As a step of the past, the vertex banned then. As a step to come, the list of bans that end then.
  struct Slot {
    int vertex = 0, nextEnding = -1, firstEnding = -1;
  };
  const Graph<T>& graph;
  MoveArrays<T>& arrays;
  Tournament<Key> free, tabu;
  std::vector<Slot> wheel;

  Key keyOf(int v) const { return Key(int64_t(arrays.field[v] * arrays.direction[v])) << 32 | int32_t(arrays.tie[v]); }
};

}  // namespace flip
