// The vector passes of a one-flip search: add a row to the fields, and find the best move.
#pragma once

#include <cstdint>

#include "core/isa.h"

// What a pass reads. Flipping vertex v gains twice `field[v] * direction[v]`, and is allowed from step `until[v]` on.
// Equal gains are told apart by `tie`, a permutation of numbers under 2^tieBits. `size` is padded.
template <class T>
struct MoveView {
  T* field;
  const T* direction;
  const T* until;
  const T* tie;
  int size;
  int tieBits;
};

// The best allowed move, whose `tie` is negative if there is none, and the best gain of all, allowed or not. A wide
// `tie` lets whole lanes return it in two registers.
template <class T>
struct Choice {
  T gain, top;
  int64_t tie;
};

// The passes for one type of row. `factor` is 2 or -2.
template <class T>
struct RowKernels {
  void (*add)(T* field, const void* row, T factor, int size);
  Choice<T> (*addAndChoose)(const MoveView<T>&, const void* row, T factor, T now);
  Choice<T> (*choose)(const MoveView<T>&, T now);
};

struct FlipKernels {
  RowKernels<int32_t> bytes, shorts, ints;
  RowKernels<double> doubles;
};

DECLARE_KERNELS(FlipKernels, flipKernels)
