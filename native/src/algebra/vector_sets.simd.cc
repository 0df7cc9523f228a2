#include "algebra/vector_sets.h"

#include "core/lanes.h"

namespace ISA {
namespace {

// So many vectors of the first set share each load from the second.
constexpr int kTogether = 4;

template <int count>
inline void dotsOf(const double* a, const double* b, int bCount, long size, double* out) {
  for (int j = 0; j < bCount; j++, b += size) {
    Doubles sums[count] = {};
    long v = 0;
    for (; v + kDoubleLanes <= size; v += kDoubleLanes) {
#pragma GCC unroll 4
      for (int i = 0; i < count; i++) sums[i] += lanes(a + i * size + v) * lanes(b + v);
    }
    for (int i = 0; i < count; i++) {
      double sum = 0;
      for (int lane = 0; lane < kDoubleLanes; lane++) sum += sums[i][lane];
      for (long u = v; u < size; u++) sum += a[i * size + u] * b[u];
      out[long(i) * bCount + j] = sum;
    }
  }
}

void dots(const double* a, int aCount, const double* b, int bCount, int size, double* out) {
  long i = 0;
  for (; i + kTogether <= aCount; i += kTogether) dotsOf<kTogether>(a + i * size, b, bCount, size, out + i * bCount);
  for (; i < aCount; i++) dotsOf<1>(a + i * size, b, bCount, size, out + i * bCount);
}

template <int count>
inline void addTo(double* to, const double* by, const double* from, long fromCount, long size) {
  long v = 0;
  for (; v + kDoubleLanes <= size; v += kDoubleLanes) {
    Doubles sums[count] = {};
    for (long j = 0; j < fromCount; j++) {
#pragma GCC unroll 4
      for (int i = 0; i < count; i++) sums[i] += by[i * fromCount + j] * lanes(from + j * size + v);
    }
    for (int i = 0; i < count; i++) lanes(to + i * size + v) += sums[i];
  }
  for (; v < size; v++) {
    double sums[count] = {};
    for (long j = 0; j < fromCount; j++) {
      for (int i = 0; i < count; i++) sums[i] += by[i * fromCount + j] * from[j * size + v];
    }
    for (int i = 0; i < count; i++) to[i * size + v] += sums[i];
  }
}

void addCombinations(double* to, int toCount, const double* by, const double* from, int fromCount, int size) {
  long i = 0;
  for (; i + kTogether <= toCount; i += kTogether)
    addTo<kTogether>(to + i * size, by + i * fromCount, from, fromCount, size);
  for (; i < toCount; i++) addTo<1>(to + i * size, by + i * fromCount, from, fromCount, size);
}

}  // namespace

const VectorSetKernels vectorSetKernels = {dots, addCombinations};

}  // namespace ISA
