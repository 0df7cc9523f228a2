// The dense Lagrangian's matrices: loading them, the barrier, and reading them out.
#include "low_rank/dense.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "algebra/cholesky.h"

double DenseLagrangian::load(int size, std::span<const double> weights, double shrink) {
  reset(size);
  const int lanes = matrix.lanes, width = stride();
  rowStart.resize(width), literalStart.resize(2 * size), literalSign.resize(2 * size);
  int length = 0;
  for (int i = 0; i < width; i++) rowStart[i] = length - i / lanes * lanes, length = rowStart[i] + width;
  for (int literal = 0; literal < 2 * size; literal++) {
    literalStart[literal] = rowStart[literal / 2], literalSign[literal] = literal & 1 ? -1 : 1;
  }
  shape.rowStart = rowStart.data();
  for (auto* triangle : {&loaded, &inverse, &X, &sums}) triangle->assign(length, 0);
  for (int i = 0; i < size; i++) {
    for (int j = i + 1; j < size; j++) loaded[rowStart[i] + j] = float(weights[size_t(i) * size + j]);
  }
  const double squares = matrix.inner(shape, loaded.data(), loaded.data());
  const double scale = squares > 0 ? shrink * std::sqrt(squares / (2 * size)) : 1;
  matrix.combine(shape, X.data(), float(1 / scale), loaded.data(), loaded.data());
  C = plain = loaded;
  W.resize(size_t(width) * width), square.resize(size_t(padded(size)) * padded(size));
  barrierWeight = 0;
  setRows({});
  return scale;
}

double DenseLagrangian::setLowRankTerm(std::span<const double> a, std::span<const double> b) {
  const size_t count = a.size() / shape.size;
  Buffer<float> wide(2 * count * stride());
  for (size_t k = 0; k < count; k++) {
    std::copy_n(&a[k * shape.size], shape.size, &wide[k * stride()]);
    std::copy_n(&b[k * shape.size], shape.size, &wide[(count + k) * stride()]);
  }
  plain = loaded, resumable = meanFormed = false;
  matrix.addProducts(shape, wide.data(), wide.data() + count * stride(), int(count), plain.data());
  matrix.combine(shape, plain.data(), 2 * barrierWeight, inverse.data(), C.data());
  return matrix.inner(shape, plain.data(), plain.data());
}

// Cholesky's method, in `square`, on the matrix with this diagonal and `sign` times the triangle off it.
template <class Diagonal>
bool DenseLagrangian::factorsWith(const Buffer<float>& triangle, float sign, Diagonal diagonal) {
  const int n = shape.size, rows = (n + 3) / 4 * 4, width = padded(n);
  for (int i = 0; i < rows; i++) {
    float* __restrict row = &square[size_t(i) * width];
    std::fill(row + i / kPadding * kPadding, row + width, 0);
    if (i < n) {
      const float* __restrict from = triangle.data() + rowStart[i];
      for (int j = i / 4 * 4; j < rows; j += 4) {
        for (int u = 0; u < 4; u++) row[j + u] = sign * from[j + u];
      }
    }
    row[i] = i < n ? diagonal(i) : 1;
  }
  return choleskyKernelsNow().factorFloats(square.data(), rows, width);
}

// With X + shift * I = R'R, the inverse is the Gram matrix of the columns of R'^-1.
double DenseLagrangian::setBarrier(float weight, float shift) {
  const int n = shape.size, width = padded(n), lanes = matrix.lanes;
  if (!evaluated) formGram(factor());
  barrierWeight = weight > 0 && factorsWith(X, 1, [&](int) { return 1 + shift; }) ? weight : 0;
  barrierTrace = 0, resumable = meanFormed = false;
  if (barrierWeight > 0) {
    spareSquare.resize(std::max(spareSquare.size(), square.size()));
    choleskyKernelsNow().invertFloats(square.data(), (n + 3) / 4 * 4, width, spareSquare.data());
    for (size_t p = 0; p < size_t(shape.panels); p++) {
      for (size_t q = 0; q < size_t(n); q++) {
        for (int lane = 0; lane < lanes; lane += 4) {
          std::memcpy(&square[(p * n + q) * lanes + lane], &spareSquare[q * width + p * lanes + lane],
                      4 * sizeof(float));
        }
      }
    }
    single.gram({n, shape.panels, n, shape.rowStart}, square.data(), plain.data(), inverse.data(), sums.data(),
                nullptr);
    for (int v = 0; v < n; v++) barrierTrace += barrierAt(v);
  }
  matrix.combine(shape, plain.data(), 2 * barrierWeight, inverse.data(), C.data());
  return barrierWeight * n - shift * barrierTrace;
}

double DenseLagrangian::barrierValue() const {
  return barrierTrace + 2 * barrierWeight * matrix.inner(shape, inverse.data(), X.data());
}

double DenseLagrangian::meanSquare() const {
  return 2 * matrix.inner(shape, X.data(), X.data()) / std::max(1., shape.size * (shape.size - 1.));
}

const float* DenseLagrangian::fullGram() {
  if (!evaluated) formGram(factor());
  matrix.mirror(shape, X.data(), 1, square.data(), stride(), matrix.lanes);
  return square.data();
}

std::vector<float> DenseLagrangian::compressed(float tolerance) {
  Buffer<float>& columns = spareSquare;
  columns.resize(std::max(columns.size(), size_t(shape.rank + 1) * stride()));
  const size_t rank = matrix.refactor(shape, fullGram(), tolerance, columns.data(), &columns[shape.rank * stride()]);
  std::vector<float> rows(rank * shape.size);
  for (int v = 0; v < shape.size; v++) {
    for (size_t q = 0; q < rank; q++) rows[v * rank + q] = columns[q * stride() + v];
  }
  return rows;
}

std::vector<double> DenseLagrangian::diagonal() const {
  std::vector<double> y(shape.size);
  for (int v = 0; v < shape.size; v++) y[v] = meanRadial[v] / 2 + barrierAt(v);
  return y;
}

bool DenseLagrangian::looksDefinite(float shift) {
  formMean();
  return factorsWith(sums, -1, [&](int v) { return float(meanRadial[v] + 2 * (shift + barrierAt(v))); });
}

std::vector<double> DenseLagrangian::timesM(std::span<const double> vectors) {
  formMean();
  const int count = int(vectors.size()) / shape.size;
  Shape wide = shape;
  wide.rank = paddedRank(count);
  Buffer<float> in(size_t(stride()) * wide.rank), out(in.size());
  std::vector<double> results(vectors.size());
  for (int v = 0; v < shape.size; v++) {
    for (size_t k = 0, at = place(v, 0, wide.rank); k < size_t(count); k++)
      in[at + k * matrix.lanes] = float(vectors[k * shape.size + v]);
  }
  single.multiply(wide, W.data(), in.data(), out.data(), nullptr);
  for (int v = 0; v < shape.size; v++) {
    for (size_t k = 0, at = place(v, 0, wide.rank); k < size_t(count); k++)
      results[k * shape.size + v] = out[at + k * matrix.lanes] / 2;
  }
  return results;
}
