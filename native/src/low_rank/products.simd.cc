// The two products, in single precision and in 16 bits. The second packs two whole numbers into the place of each
// float, so both run through the same tiles.
#include "low_rank/products.h"

#include "core/parallel.h"
#include "core/shuffles.h"

namespace ISA {
namespace {

// A tile of sums fills the registers: this many broadcast values times up to three vectors.
constexpr int kTileRows = kLanes == 16 ? 8 : 4;
// What stands for 1 in a factor, and for the sum of the sizes in a row of M. No sum of their products can overflow.
constexpr float kOne = 32000;

template <bool coarse, int rows, int width>
inline __attribute__((always_inline)) void accumulate(Floats (&sum)[rows][width], const float* scalars, int scalarStep,
                                                      const float* vectors, long vectorStep) {
  Floats column[width];
#pragma GCC unroll 3
  for (int k = 0; k < width; k++) column[k] = lanes(vectors + k * vectorStep);
#pragma GCC unroll 8
  for (int r = 0; r < rows; r++) {
#pragma GCC unroll 3
    for (int k = 0; k < width; k++) {
      if constexpr (coarse) {
        int32_t pair;
        __builtin_memcpy(&pair, scalars + r * scalarStep, sizeof pair);
        // As text, since the rest of this file must run on processors that lack the instruction.
        Floats total = sum[r][k];
        asm("vpdpwssd %2, %1, %0" : "+v"(total) : "v"(Ints{} + pair), "v"(column[k]));
        sum[r][k] = total;
      } else {
        sum[r][k] += scalars[r * scalarStep] * column[k];
      }
    }
  }
}

// Adding a number whose last place is 1 leaves the nearest whole number in the low bits.
inline Ints rounded(Floats values) { return Ints(values + 0x1.8p23f) - 0x4b400000; }
inline Floats paired(Ints low, Ints high) { return Floats((low & 0xffff) | high * 0x10000); }

// What a product reads and writes. In 16 bits, its results are multiplied by `scales`, one for each vertex.
struct Gram {
  const Shape& shape;
  const float *V, *scales, *C;
  float *X, *sums;
};
struct Product {
  const Shape& shape;
  const float *M, *V, *scales;
  float* G;
};

template <bool coarse, int width>
inline Floats gramTile(const Gram& gram, int row, int panel) {
  const auto [shape, V, scales, C, X, sums] = gram;
  const long panelStep = long(shape.rank >> coarse) * kLanes;
  const float* scalars = V + row / kLanes * panelStep + row % kLanes;
  const float* vectors = V + panel * panelStep;
  Floats sum[kTileRows][width] = {};
  for (long q = 0; q < panelStep; q += kLanes) accumulate<coarse>(sum, scalars + q, 1, vectors + q, panelStep);
  Floats objective[width] = {};
#pragma GCC unroll 8
  for (int r = 0; r < kTileRows; r++) {
    const int start = shape.rowStart[row + r] + panel * kLanes;
#pragma GCC unroll 3
    for (int k = 0; k < width; k++) {
      Floats c = lanes(C + start + k * kLanes), x = sum[r][k];
      if (coarse) x = __builtin_convertvector(Ints(x), Floats) * scales[row + r] * lanes(scales + (panel + k) * kLanes);
      objective[k] += c * x;
      lanes(X + start + k * kLanes) = x;
      lanes(sums + start + k * kLanes) = c;
    }
  }
  for (int k = 1; k < width; k++) objective[0] += objective[k];
  return objective[0];
}

// The three panels of columns that end at `end`.
template <bool coarse>
double gramColumns(const Gram& gram, int end) {
  Floats part = {};
  for (int row = 0; row < gram.shape.size && row < end * kLanes; row += kTileRows) {
    const int width = end - row / kLanes;
    if (width >= 3)
      part += gramTile<coarse, 3>(gram, row, end - 3);
    else if (width == 2)
      part += gramTile<coarse, 2>(gram, row, end - 2);
    else
      part += gramTile<coarse, 1>(gram, row, end - 1);
  }
  double objective = 0;
  for (int lane = 0; lane < kLanes; lane++) objective += part[lane];
  return objective;
}

// Pairs each two columns of a panel. The scales make the rounded rows unit again.
inline void packColumns(const float* V, int rank, float* packed, float* scales) {
  Floats squares = Floats{} + 1e-30f;
  for (int q = 0; q < rank; q += 2) {
    const Ints low = rounded(kOne * lanes(V + q * kLanes)), high = rounded(kOne * lanes(V + (q + 1) * kLanes));
    lanes(packed + q / 2 * kLanes) = paired(low, high);
    squares += __builtin_convertvector(low * low + high * high, Floats);
  }
  for (int lane = 0; lane < kLanes; lane++) scales[lane] = 1 / __builtin_sqrtf(squares[lane]);
}

template <bool coarse>
double gram(const Shape& shape, const float* V, const float* C, float* X, float* sums, float* scratch) {
  Gram all{shape, V, scratch, C, X, sums};
  if (coarse) {
    float* packed = scratch + shape.panels * kLanes;
    const long step = long(shape.rank) * kLanes;
    for (int p = 0; p < shape.panels; p++)
      packColumns(V + p * step, shape.rank, packed + p * step / 2, scratch + p * kLanes);
    all.V = packed;
  }
  const int groups = (shape.panels + 2) / 3, chunks = groups < kMostChunks ? groups : kMostChunks;
  double parts[kMostChunks], objective = 0;
  forEachChunk(shape.size, chunks, [&](int chunk) {
    double part = 0;
    for (int end = shape.panels - 3 * chunk; end > 0; end -= 3 * chunks) part += gramColumns<coarse>(all, end);
    parts[chunk] = part;
  });
  for (int chunk = 0; chunk < chunks; chunk++) objective += parts[chunk];
  return objective;
}

template <bool coarse, int rows, int width>
inline void multiplyTile(const Product& product, int panel, int q) {
  constexpr int length = kLanes >> coarse;
  const Shape& shape = product.shape;
  const long squareStep = long(shape.panels) * kLanes * kLanes, factorStep = long(shape.rank) * kLanes;
  const float *M = product.M + panel * squareStep, *V = product.V + q * length;
  Floats sum[rows][width] = {};
  for (int left = (shape.size + coarse) >> coarse; left > 0; left -= length, V += shape.rank * length) {
    const int count = left < length ? left : length;
    for (int i = 0; i < count; i++, M += kLanes) accumulate<coarse>(sum, V + i, length, M, squareStep);
  }
  float* G = product.G + panel * factorStep + q * kLanes;
#pragma GCC unroll 8
  for (int r = 0; r < rows; r++) {
#pragma GCC unroll 3
    for (int k = 0; k < width; k++)
      lanes(G + k * factorStep + r * kLanes) =
          coarse ? __builtin_convertvector(Ints(sum[r][k]), Floats) * lanes(product.scales + (panel + k) * kLanes)
                 : sum[r][k];
  }
}

template <bool coarse, int width>
void multiplyPanels(const Product& product, int panel) {
  int q = 0;
  for (; q + kTileRows <= product.shape.rank; q += kTileRows) multiplyTile<coarse, kTileRows, width>(product, panel, q);
  if (q < product.shape.rank) multiplyTile<coarse, kRankStep, width>(product, panel, q);
}

// Pairs each two rows of a panel of M, in its first half.
inline void packRows(float* M, int rows, float* scales) {
  Floats sizes[2] = {Floats{} + 1e-20f, {}};
  for (int i = 0; i < rows; i += 2)
    for (int u = 0; u < 2; u++) sizes[u] += Floats(Ints(lanes(M + (i + u) * kLanes)) & INT32_MAX);
  const Floats by = kOne / (sizes[0] + sizes[1]);
  for (int i = 0; i < rows; i += 2)
    lanes(M + i / 2 * kLanes) = paired(rounded(by * lanes(M + i * kLanes)), rounded(by * lanes(M + (i + 1) * kLanes)));
  lanes(scales) = 1 / (kOne * by);
}

template <bool coarse>
void multiply(const Shape& shape, float* M, const float* V, float* G, float* scratch) {
  const int stride = shape.panels * kLanes;
  Product product{shape, M, V, scratch, G};
  if (coarse) {
    typedef int16_t Halves __attribute__((vector_size(kBytes / 2), aligned(2), may_alias));
    float* packed = scratch + stride;
    for (long at = 0; at < long(stride) * shape.rank; at += kLanes)
      *reinterpret_cast<Halves*>(packed + at / 2) = __builtin_convertvector(rounded(kOne * lanes(V + at)), Halves);
    product.V = packed;
  }
  // Three panels at a time, but the last four as two pairs.
  const int chunks = (shape.panels + 2) / 3;
  const bool endsInPairs = shape.panels % 3 == 1 && chunks > 1;
  forEachChunk(shape.size, chunks, [&](int chunk) {
    const int panel = 3 * chunk - (endsInPairs && chunk == chunks - 1), left = shape.panels - panel;
    const int width = left == 1 ? 1 : left == 2 || left == 4 ? 2 : 3;
    for (int p = panel; coarse && p < panel + width; p++)
      packRows(M + long(p) * stride * kLanes, shape.size, scratch + p * kLanes);
    (width == 3   ? multiplyPanels<coarse, 3>
     : width == 2 ? multiplyPanels<coarse, 2>
                  : multiplyPanels<coarse, 1>)(product, panel);
  });
}

Products coarseProducts() {
#if defined(__AVX512F__)
  if (__builtin_cpu_supports("avx512vnni")) return {gram<true>, multiply<true>};
#endif
  return {gram<false>, multiply<false>};
}

}  // namespace

const ProductKernels productKernels = {{gram<false>, multiply<false>}, coarseProducts};

}  // namespace ISA
