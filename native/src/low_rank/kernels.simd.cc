#include "low_rank/kernels.h"

#include "core/parallel.h"
#include "core/random.h"
#include "core/shuffles.h"

namespace ISA {
namespace {

// A smaller pivot of X is rounding error in single precision.
constexpr float kLeastPivot = 1e-5f;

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

const MatrixKernels matrixKernels = {kLanes, mirror, project, step, perturb, addProducts, inner, combine, refactor};

}  // namespace ISA
