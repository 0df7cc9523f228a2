#include "low_rank/kernels.h"

#include "core/parallel.h"
#include "core/random.h"
#include "core/shuffles.h"

namespace ISA {
namespace {

// A smaller pivot of X is rounding error in single precision.
constexpr float kLeastPivot = 1e-5f;
// A tile of sums fills the registers: this many broadcast values times up to three vectors.
constexpr int kTileRows = kLanes == 16 ? 8 : 4;
// A loop that adds up its chunks has at most this many.
constexpr int kMostChunks = 32;

template <int rows, int width>
inline __attribute__((always_inline)) void accumulate(Floats (&sum)[rows][width], const float* scalars, int scalarStep,
                                                      const float* vectors, long vectorStep) {
  Floats column[width];
#pragma GCC unroll 3
  for (int k = 0; k < width; k++) column[k] = lanes(vectors + k * vectorStep);
#pragma GCC unroll 8
  for (int r = 0; r < rows; r++) {
#pragma GCC unroll 3
    for (int k = 0; k < width; k++) sum[r][k] += scalars[r * scalarStep] * column[k];
  }
}

template <int width>
inline Floats gramTile(const Shape& shape, int row, int panel, const float* V, const float* C, float* X, float* sums) {
  const long panelStep = long(shape.rank) * kLanes;
  const float* scalars = V + row / kLanes * panelStep + row % kLanes;
  const float* vectors = V + panel * panelStep;
  Floats sum[kTileRows][width] = {};
  for (long q = 0; q < panelStep; q += kLanes) accumulate(sum, scalars + q, 1, vectors + q, panelStep);
  Floats objective[width] = {};
#pragma GCC unroll 8
  for (int r = 0; r < kTileRows; r++) {
    const int start = shape.rowStart[row + r] + panel * kLanes;
#pragma GCC unroll 3
    for (int k = 0; k < width; k++) {
      Floats c = lanes(C + start + k * kLanes);
      objective[k] += c * sum[r][k];
      lanes(X + start + k * kLanes) = sum[r][k];
      lanes(sums + start + k * kLanes) = c;
    }
  }
  for (int k = 1; k < width; k++) objective[0] += objective[k];
  return objective[0];
}

// The three panels of columns that end at `end`.
double gramColumns(const Shape& shape, int end, const float* V, const float* C, float* X, float* sums) {
  Floats part = {};
  for (int row = 0; row < shape.size && row < end * kLanes; row += kTileRows) {
    const int width = end - row / kLanes;
    if (width >= 3)
      part += gramTile<3>(shape, row, end - 3, V, C, X, sums);
    else if (width == 2)
      part += gramTile<2>(shape, row, end - 2, V, C, X, sums);
    else
      part += gramTile<1>(shape, row, end - 1, V, C, X, sums);
  }
  double objective = 0;
  for (int lane = 0; lane < kLanes; lane++) objective += part[lane];
  return objective;
}

double gram(const Shape& shape, const float* V, const float* C, float* X, float* sums) {
  const int groups = (shape.panels + 2) / 3, chunks = groups < kMostChunks ? groups : kMostChunks;
  double parts[kMostChunks], objective = 0;
  forEachChunk(shape.size, chunks, [&](int chunk) {
    double part = 0;
    for (int end = shape.panels - 3 * chunk; end > 0; end -= 3 * chunks) part += gramColumns(shape, end, V, C, X, sums);
    parts[chunk] = part;
  });
  for (int chunk = 0; chunk < chunks; chunk++) objective += parts[chunk];
  return objective;
}

void mirror(const Shape& shape, const float* triangle, float diagonal, float* out, int rowStep, int panelStep) {
  const Ints lane = laneNumbers();
  forEachChunk(shape.size, shape.panels, [=](int p) {
    const int32_t* start = shape.rowStart + p * kLanes;
    for (int q = p; q < shape.panels; q++) {
      float* upper = out + long(p) * kLanes * rowStep + long(q) * panelStep;
      float* lower = out + long(q) * kLanes * rowStep + long(p) * panelStep;
      Floats block[kLanes];
#pragma GCC unroll 16
      for (int r = 0; r < kLanes; r++) lanes(upper + r * rowStep) = block[r] = lanes(triangle + start[r] + q * kLanes);
      transpose(block);
      if (q == p) {
#pragma GCC unroll 16
        for (int r = 0; r < kLanes; r++) {
          block[r] = lane < r ? block[r] : lane == r ? Floats{} + diagonal : lanes(upper + r * rowStep);
        }
      }
#pragma GCC unroll 16
      for (int r = 0; r < kLanes; r++) lanes(lower + r * rowStep) = block[r];
    }
  });
}

template <int rows, int width>
inline void multiplyTile(const Shape& shape, const float* M, const float* V, float* G) {
  const long factorStep = long(shape.rank) * kLanes, squareStep = long(shape.panels) * kLanes * kLanes;
  Floats sum[rows][width] = {};
  for (int left = shape.size; left > 0; left -= kLanes, V += factorStep) {
    const int count = left < kLanes ? left : kLanes;
    for (int i = 0; i < count; i++, M += kLanes) accumulate(sum, V + i, kLanes, M, squareStep);
  }
#pragma GCC unroll 8
  for (int r = 0; r < rows; r++) {
#pragma GCC unroll 3
    for (int k = 0; k < width; k++) lanes(G + k * factorStep + r * kLanes) = sum[r][k];
  }
}

template <int width>
void multiplyPanels(const Shape& shape, int panel, const float* M, const float* V, float* G) {
  M += long(panel) * shape.panels * kLanes * kLanes;
  G += long(panel) * shape.rank * kLanes;
  int q = 0;
  for (; q + kTileRows <= shape.rank; q += kTileRows) {
    multiplyTile<kTileRows, width>(shape, M, V + q * kLanes, G + q * kLanes);
  }
  if (q < shape.rank) multiplyTile<kRankStep, width>(shape, M, V + q * kLanes, G + q * kLanes);
}

void multiply(const Shape& shape, const float* M, const float* V, float* G) {
  // Three panels at a time, but the last four as two pairs.
  const int chunks = (shape.panels + 2) / 3;
  const bool endsInPairs = shape.panels % 3 == 1 && chunks > 1;
  forEachChunk(shape.size, chunks, [&](int chunk) {
    const int panel = 3 * chunk - (endsInPairs && chunk == chunks - 1), left = shape.panels - panel;
    const int width = left == 1 ? 1 : left == 2 || left == 4 ? 2 : 3;
    (width == 3 ? multiplyPanels<3> : width == 2 ? multiplyPanels<2> : multiplyPanels<1>)(shape, panel, M, V, G);
  });
}

// For each lane, the dot product of two panels' rows.
inline Floats rowDots(const float* a, const float* b, int rank) {
  Floats sum[kRankStep] = {};
  for (int q = 0; q < rank * kLanes; q += kRankStep * kLanes) {
    for (int u = 0; u < kRankStep; u++) sum[u] += lanes(a + q + u * kLanes) * lanes(b + q + u * kLanes);
  }
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

// Rows of the padding are zero, and stay so.
inline void normalise(float* panel, int rank) {
  Floats by = rowDots(panel, panel, rank) + 1e-30f;
  for (int lane = 0; lane < kLanes; lane++) by[lane] = 1 / __builtin_sqrtf(by[lane]);
  for (int q = 0; q < rank * kLanes; q += kLanes) lanes(panel + q) *= by;
}

template <int pairs>
void projectWith(const Shape& shape, const History history, int first, int last, float* radial, HistoryDots& dots) {
  Floats total[pairs + 1][4] = {};
  for (int p = first; p < last; p++) {
    const long begin = long(p) * shape.rank * kLanes, end = begin + shape.rank * kLanes;
    const Floats along = rowDots(history.point[0] + begin, history.gradient[0] + begin, shape.rank);
    const Floats scaling = lanes(history.scaling + p * kLanes);
    lanes(radial + p * kLanes) = along;
    for (long at = begin; at < end; at += kLanes) {
      Floats point = lanes(history.point[0] + at), newestChange = {}, scaledChange = {};
      const Floats g = lanes(history.gradient[0] + at) -= along * point;
      const Floats scaled = scaling * g;
      Floats gradient = g;
      total[pairs][0] += g * scaled;
#pragma GCC unroll 4
      for (int k = 0; k < pairs; k++) {
        const Floats olderPoint = lanes(history.point[k + 1] + at), olderGradient = lanes(history.gradient[k + 1] + at);
        const Floats step = point - olderPoint, change = olderGradient - gradient;
        if (k == 0) newestChange = change, scaledChange = scaling * change;
        total[k][0] += step * g, total[k][1] += change * scaled;
        total[k][2] += step * newestChange, total[k][3] += change * scaledChange;
        point = olderPoint, gradient = olderGradient;
      }
    }
  }
  dots.gradientGradient = sumOf(total[pairs][0]);
  for (int k = 0; k < pairs; k++) {
    dots.stepGradient[k] = sumOf(total[k][0]), dots.changeGradient[k] = sumOf(total[k][1]);
    dots.stepChange[k] = sumOf(total[k][2]), dots.changeChange[k] = sumOf(total[k][3]);
  }
}

void project(const Shape& shape, const History& history, float* radial, HistoryDots& dots) {
  constexpr decltype(&projectWith<0>) with[] = {projectWith<0>, projectWith<1>, projectWith<2>, projectWith<3>,
                                                projectWith<4>};
  const int chunks = shape.size < kLeastSharedSize ? 1 : shape.size < 4 * kLeastSharedSize ? 4 : 16;
  HistoryDots parts[kMostChunks];
  forEachChunk(shape.size, chunks, [&](int chunk) {
    const int first = shape.panels * chunk / chunks, last = shape.panels * (chunk + 1) / chunks;
    with[history.pairs](shape, history, first, last, radial, chunk == 0 ? dots : parts[chunk]);
  });
  for (const HistoryDots* part = parts + 1; part < parts + chunks; part++) {
    dots.gradientGradient += part->gradientGradient;
    for (int k = 0; k < history.pairs; k++) {
      dots.stepGradient[k] += part->stepGradient[k], dots.changeGradient[k] += part->changeGradient[k];
      dots.stepChange[k] += part->stepChange[k], dots.changeChange[k] += part->changeChange[k];
    }
  }
}

template <int pairs>
void stepWith(const Shape& shape, const History history, const Direction direction, int p, float* next) {
  const long begin = long(p) * shape.rank * kLanes, end = begin + shape.rank * kLanes;
  const Floats scaling = lanes(history.scaling + p * kLanes);
  for (long at = begin; at < end; at += kLanes) {
    Floats point = lanes(history.point[0] + at), gradient = lanes(history.gradient[0] + at);
    Floats moved = point, pull = direction.gradient * gradient;
#pragma GCC unroll 4
    for (int k = 0; k < pairs; k++) {
      const Floats olderPoint = lanes(history.point[k + 1] + at), olderGradient = lanes(history.gradient[k + 1] + at);
      moved += direction.step[k] * (point - olderPoint), pull += direction.change[k] * (olderGradient - gradient);
      point = olderPoint, gradient = olderGradient;
    }
    lanes(next + at) = moved + scaling * pull;
  }
  normalise(next + begin, shape.rank);
}

void step(const Shape& shape, const History& history, const Direction& direction, float* next) {
  constexpr decltype(&stepWith<0>) with[] = {stepWith<0>, stepWith<1>, stepWith<2>, stepWith<3>, stepWith<4>};
  forEachChunk(shape.size, shape.panels, [&](int p) { with[history.pairs](shape, history, direction, p, next); });
}

void perturb(const Shape& shape, float* V, float length, uint32_t seed) {
  typedef uint32_t Words __attribute__((vector_size(kBytes)));
  const float by = length * __builtin_sqrtf(3.f / shape.rank) / 2147483648.f;
  for (int p = 0; p < shape.panels; p++, V += shape.rank * kLanes) {
    const Ints vertex = laneNumbers() + p * kLanes;
    const Floats size = vertex < shape.size ? Floats{} + by : Floats{};
    for (int q = 0; q < shape.rank; q++) {
      lanes(V + q * kLanes) += size * __builtin_convertvector(Ints(noiseAt(seed, Words(vertex), q)), Floats);
    }
    normalise(V, shape.rank);
  }
}

void addProducts(const Shape& shape, const float* a, const float* b, int count, float* triangle) {
  const int stride = shape.panels * kLanes;
  for (int i = 0; i < shape.size; i++) {
    for (int j = i / kLanes * kLanes; j < stride; j += kLanes) {
      Floats sum = {}, mirrored = {};
      for (int at = 0; at < count * stride; at += stride) {
        sum += a[at + i] * lanes(b + at + j), mirrored += b[at + i] * lanes(a + at + j);
      }
      lanes(triangle + shape.rowStart[i] + j) += laneNumbers() + j > i ? sum + mirrored : Floats{};
    }
  }
}

double inner(const Shape& shape, const float* a, const float* b) {
  Floats first = {}, rest = {};
  for (int i = 0; i < shape.size; i++) {
    const int start = shape.rowStart[i], own = i / kLanes * kLanes;
    Floats row = {};
    first += laneNumbers() + own > i ? lanes(a + start + own) * lanes(b + start + own) : Floats{};
    for (int j = own + kLanes; j < shape.size; j += kLanes) row += lanes(a + start + j) * lanes(b + start + j);
    rest += row;
  }
  return sumOf(first + rest);
}

void combine(const Shape& shape, const float* a, float by, const float* b, float* out) {
  for (int i = 0; i < shape.size; i++) {
    for (int j = i / kLanes * kLanes, at = shape.rowStart[i] + j; j < shape.size; j += kLanes, at += kLanes) {
      lanes(out + at) = lanes(a + at) + (laneNumbers() + j > i ? by * lanes(b + at) : Floats{});
    }
  }
}

int refactor(const Shape& shape, const float* X, float tolerance, float* columns, float* remainder) {
  const int stride = shape.panels * kLanes;
  for (int i = 0; i < stride; i++) remainder[i] = i < shape.size;
  for (int done = 0; done < shape.rank; done++) {
    int pivot = 0;
    float left = 0, most = 0;
    for (int i = 0; i < shape.size; i++) {
      left += remainder[i];
      if (remainder[i] > most) most = remainder[i], pivot = i;
    }
    if (done > 0 && !(left > tolerance * shape.size && most > kLeastPivot)) return done;
    float* column = columns + done * stride;
    for (int j = 0; j < stride; j += kLanes) lanes(column + j) = lanes(X + pivot * stride + j);
    for (const float* earlier = columns; earlier < column; earlier += stride) {
      const float by = earlier[pivot];
      for (int j = 0; j < stride; j += kLanes) lanes(column + j) -= by * lanes(earlier + j);
    }
    const float by = 1 / __builtin_sqrtf(most);
    for (int j = 0; j < stride; j += kLanes) {
      const Floats value = lanes(column + j) *= by;
      lanes(remainder + j) -= value * value;
    }
  }
  return shape.rank;
}

}  // namespace

const MatrixKernels matrixKernels = {kLanes,  gram,        mirror, multiply, project, step,
                                     perturb, addProducts, inner,  combine,  refactor};

}  // namespace ISA
