#include "lattice/kernels.h"

#include "core/lanes.h"

namespace ISA {
namespace {

// To the nearest whole number, for sizes under 2^51.
inline double rounded(double value) { return (value + 0x1.8p52) - 0x1.8p52; }

int measure(const LatticeNode* nodes, const double* centres, int stride, double pivot, double radius, Intervals& out) {
  const int size = out.size;
  const double reciprocal = 1 / pivot;
  for (int i = 0; i < size; i++) out.partials[i] = nodes[i].partial, out.centres[i] = centres[long(i) * stride];
  int total = 0;
  for (int i = 0; i < size; i++) {
    const double reach = __builtin_sqrt(__builtin_fabs(radius - out.partials[i]) * reciprocal) - 0.5;
    out.firsts[i] = rounded(out.centres[i] - reach);
    const double count = rounded(out.centres[i] + reach) - out.firsts[i] + 1;
    total += out.counts[i] = int(out.partials[i] <= radius && count > 0 && count <= kMostChildren ? count : 0);
  }
  return total;
}

// No load waits for a store whose address is slow to compute.
void branch(const Intervals& intervals, int begin, double pivot, int* codes, LatticeNode* children) {
  typedef int Codes __attribute__((vector_size(16), aligned(4), may_alias));
  int total = 0;
  for (int i = 0; i < intervals.size; total += intervals.counts[i++]) {
    int k = 0;
    do *reinterpret_cast<Codes*>(codes + total + k) = Codes{0, 1, 2, 3} + (i * kMostChildren + k);
    while ((k += 4) < intervals.counts[i]);
  }
  for (int child = 0; child < total; child++) {
    const int i = unsigned(codes[child]) / kMostChildren;
    const double z = intervals.firsts[i] + int(unsigned(codes[child]) % kMostChildren), away = z - intervals.centres[i];
    children[child] = {intervals.partials[i] + away * away * pivot, z, begin + i};
  }
}

[[gnu::always_inline]] inline void moveBy(const Ancestry& ancestry, int depth, int count, const double* from,
                                          int fromStride, double* to, int stride) {
  for (int node = 0; node < count; node++, to += stride) {
    double z[kGroup];
    long at = node;
    for (int up = 0; up < depth; at = ancestry.nodes[up++][at].parent) z[up] = ancestry.nodes[up][at].coordinate;
    for (int k = 0; k < stride; k += kDoubleLanes) {
      Doubles centres = lanes(from + at * fromStride + k);
      for (int up = 0; up < depth; up++) centres -= z[up] * lanes(ancestry.rows[up] + k);
      lanes(to + k) = centres;
    }
  }
}

// The usual cases are unrolled.
void moveCentres(const Ancestry& ancestry, int count, const double* from, int fromStride, double* to, int stride) {
  if (ancestry.depth == 1 && stride == kGroup) return moveBy(ancestry, 1, count, from, fromStride, to, kGroup);
  if (ancestry.depth == kGroup) return moveBy(ancestry, kGroup, count, from, fromStride, to, stride);
  moveBy(ancestry, ancestry.depth, count, from, fromStride, to, stride);
}

}  // namespace

const LatticeKernels latticeKernels = {measure, branch, moveCentres};

}  // namespace ISA
