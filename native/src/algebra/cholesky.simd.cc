#include "algebra/cholesky.h"

#include "core/lanes.h"
#include "core/parallel.h"

namespace ISA {
namespace {

constexpr int kRows = 4;
// Earlier rows are taken so many at a time, to stay in the cache while all the later ones pass by.
constexpr int kBlock = 64;
// Later rows are handed to threads so many at a time.
constexpr int kSharedRows = 16;

// Takes from rows `top` to `top + 3`, at `width` vectors from `column`, their products with rows `from` up to `to`.
template <int width, class T, class Vector>
inline void reduceTile(const T* R, T* A, long stride, int top, int column, int from, int to) {
  constexpr int each = kBytes / sizeof(T);
  Vector sum[kRows][width];
  for (int r = 0; r < kRows; r++) {
    for (int k = 0; k < width; k++) sum[r][k] = lanes(A + (top + r) * stride + column + k * each);
  }
  for (const T* row = A + from * stride; row < A + to * stride; row += stride) {
#pragma GCC unroll 4
    for (int k = 0; k < width; k++) {
      const Vector value = lanes(row + column + k * each);
#pragma GCC unroll 4
      for (int r = 0; r < kRows; r++) sum[r][k] -= R[row - A + top + r] * value;
    }
  }
  for (int r = 0; r < kRows; r++) {
    for (int k = 0; k < width; k++) lanes(A + (top + r) * stride + column + k * each) = sum[r][k];
  }
}

template <class T, class Vector>
inline void reduceRows(T* A, int size, long stride, int top, int from, int to) {
  constexpr int each = kBytes / sizeof(T), wide = kBytes == 64 ? 4 : 2;
  int column = top / each * each;
  for (; column + (wide - 1) * each < size; column += wide * each)
    reduceTile<wide, T, Vector>(A, A, stride, top, column, from, to);
  for (; column < size; column += each) reduceTile<1, T, Vector>(A, A, stride, top, column, from, to);
}

// Entries left of the diagonal are worked on with their vectors, but never reach an entry on or right of it.
template <class T, class Vector>
bool factor(T* A, int size, int stride) {
  constexpr int each = kBytes / sizeof(T);
  for (int block = 0; block < size; block += kBlock) {
    const int end = block + kBlock < size ? block + kBlock : size;
    for (int top = block; top < end; top += kRows) {
      reduceRows<T, Vector>(A, size, stride, top, block, top);
      for (int i = top; i < top + kRows; i++) {
        T* row = A + long(i) * stride;
        const T pivot = row[i];
        if (!(pivot > 0 && pivot - pivot == 0)) return false;
        const T by = 1 / T(__builtin_sqrt(pivot));
        for (int j = i / each * each; j < size; j += each) lanes(row + j) *= by;
        for (int k = i + 1; k < top + kRows; k++) {
          const T times = row[k];
          for (int j = k / each * each; j < size; j += each) lanes(A + long(k) * stride + j) -= times * lanes(row + j);
        }
      }
    }
    forEachChunk(size - end, (size - end + kSharedRows - 1) / kSharedRows, [=](int chunk) {
      for (int top = end + chunk * kSharedRows; top < size && top < end + (chunk + 1) * kSharedRows; top += kRows)
        reduceRows<T, Vector>(A, size, stride, top, block, end);
    });
  }
  return true;
}

bool factorDoubles(double* A, int size, int stride) { return factor<double, Doubles>(A, size, stride); }
bool factorFloats(float* A, int size, int stride) { return factor<float, Floats>(A, size, stride); }

// Forward substitution. Z is lower triangular, so a tile of its columns takes nothing from the rows above it.
void invertFloats(const float* R, int size, int stride, float* Z) {
  for (int top = 0; top < size; top += kRows) {
    for (int i = top; i < top + kRows; i++) {
      for (int j = 0; j < stride; j += kLanes) lanes(Z + long(i) * stride + j) = Floats{};
      Z[long(i) * stride + i] = 1;
    }
    int column = 0;
    for (; column + kLanes < top; column += 2 * kLanes)
      reduceTile<2, float, Floats>(R, Z, stride, top, column, column, top);
    if (column < top) reduceTile<1, float, Floats>(R, Z, stride, top, column, column, top);
    for (int i = top; i < top + kRows; i++) {
      const float by = 1 / R[long(i) * stride + i];
      for (int j = 0; j <= i; j += kLanes) {
        Floats value = lanes(Z + long(i) * stride + j);
        for (int k = top; k < i; k++) value -= R[long(k) * stride + i] * lanes(Z + long(k) * stride + j);
        lanes(Z + long(i) * stride + j) = value * by;
      }
    }
  }
}

constexpr int kColumnVectors = kPanelRows / kDoubleLanes;

void reducePanel(double* panel, const double* pivots, int columns) {
  constexpr int wide = kBytes == 64 ? 8 : kBytes == 32 ? 2 : 1;
  for (int first = 0; first < kPanelRows; first += wide) {
    double* out = panel + (columns + first) * kPanelRows;
    Doubles sum[wide][kColumnVectors];
#pragma GCC unroll 16
    for (int k = 0; k < wide * kColumnVectors; k++)
      sum[k / kColumnVectors][k % kColumnVectors] = lanes(out + k * kDoubleLanes);
    for (int at = 0; at < columns * kPanelRows; at += kPanelRows) {
#pragma GCC unroll 8
      for (int k = 0; k < kColumnVectors; k++) {
        const Doubles value = lanes(panel + at + k * kDoubleLanes);
#pragma GCC unroll 8
        for (int c = 0; c < wide; c++) sum[c][k] -= pivots[at + first + c] * value;
      }
    }
#pragma GCC unroll 16
    for (int k = 0; k < wide * kColumnVectors; k++)
      lanes(out + k * kDoubleLanes) = sum[k / kColumnVectors][k % kColumnVectors];
  }
}

// Takes from column c of a tile its products with the earlier ones.
inline void reduceColumn(double* tile, const double* pivots, int c) {
  for (int row = 0; row < kPanelRows; row += kDoubleLanes) {
    Doubles sum = lanes(tile + c * kPanelRows + row);
    for (int at = 0; at < c * kPanelRows; at += kPanelRows) sum -= pivots[at + c] * lanes(tile + at + row);
    lanes(tile + c * kPanelRows + row) = sum;
  }
}

// Entries above the diagonal are worked on with their vectors, but never reach an entry on or under it.
bool factorTile(double* tile, double* reciprocals) {
  for (int c = 0; c < kPanelRows; c++) {
    reduceColumn(tile, tile, c);
    const double pivot = tile[c * kPanelRows + c];
    if (!(pivot > 0 && pivot - pivot == 0)) return false;
    const double by = reciprocals[c] = 1 / __builtin_sqrt(pivot);
    for (int row = 0; row < kPanelRows; row++) tile[c * kPanelRows + row] *= row < c ? 0 : by;
  }
  return true;
}

void solveTile(double* tile, const double* pivots, const double* reciprocals) {
  for (int c = 0; c < kPanelRows; c++) {
    reduceColumn(tile, pivots, c);
    for (int row = 0; row < kPanelRows; row += kDoubleLanes) lanes(tile + c * kPanelRows + row) *= reciprocals[c];
  }
}

void apply(const double* __restrict A, int size, const double* __restrict x, double* __restrict y) {
  for (int j = 0; j < size; j++) y[j] = 0;
  int i = 0;
  for (; i + 4 <= size; i += 4, A += 4 * size) {
    for (int j = 0; j < size; j++) {
      y[j] += x[i] * A[j] + x[i + 1] * A[size + j] + x[i + 2] * A[2 * size + j] + x[i + 3] * A[3 * size + j];
    }
  }
  for (; i < size; i++, A += size) {
    for (int j = 0; j < size; j++) y[j] += x[i] * A[j];
  }
}

void addScaled(double* __restrict y, double by, const double* __restrict x, int size) {
  for (int j = 0; j < size; j++) y[j] += by * x[j];
}

}  // namespace

const CholeskyKernels choleskyKernels = {factorDoubles, factorFloats, invertFloats, reducePanel,
                                         factorTile,    solveTile,    apply,        addScaled};

}  // namespace ISA
