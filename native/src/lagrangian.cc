// The Lagrangian's data: loading it, changing its cuts, and reading it out. lbfgs.cc maximises it.
#include "lagrangian.h"

#include <algorithm>
#include <cmath>

#include "definite_kernels.h"

void Prices::reset(int size) {
  count = size;
  for (auto* values : {&multiplier, &penalty, &violation, &trial}) values->assign(padded(count), 0);
}

Priced Prices::view() {
  return {count,       multiplier.data(), penalty.data(), least.empty() ? nullptr : least.data(), violation.data(),
          trial.data()};
}

void Lagrangian::load(int size, std::span<const double> weights, double scale) {
  const int lanes = matrix.lanes, panels = (size + lanes - 1) / lanes, width = panels * lanes;
  rowStart.resize(width), literalStart.resize(2 * size), literalSign.resize(2 * size);
  int length = 0;
  for (int i = 0; i < width; i++) rowStart[i] = length - i / lanes * lanes, length = rowStart[i] + width;
  for (int literal = 0; literal < 2 * size; literal++) {
    literalStart[literal] = rowStart[literal / 2], literalSign[literal] = literal & 1 ? -1 : 1;
  }
  shape = {size, panels, 0, rowStart.data()};
  for (auto* triangle : {&loaded, &X, &sums}) triangle->assign(length, 0);
  for (int i = 0; i < size; i++) {
    for (int j = i + 1; j < size; j++) loaded[rowStart[i] + j] = float(weights[size_t(i) * size + j] * (1 / scale));
  }
  C = loaded;
  W.resize(size_t(width) * width), square.resize(size_t(padded(size)) * padded(size));
  radial.assign(width, 0), scaling.assign(width, 0);
  stepScale = 0;
  setFactor({}, 0, kRankStep), setCuts({}, {}), setRows({});
}

double Lagrangian::setProducts(std::span<const double> a, std::span<const double> b) {
  const size_t count = a.size() / shape.size;
  Buffer<float> wide(2 * count * stride());
  for (size_t k = 0; k < count; k++) {
    std::copy_n(&a[k * shape.size], shape.size, &wide[k * stride()]);
    std::copy_n(&b[k * shape.size], shape.size, &wide[(count + k) * stride()]);
  }
  C = loaded, resumable = false;
  matrix.addProducts(shape, wide.data(), wide.data() + count * stride(), int(count), C.data());
  float squares[4] = {};
  for (size_t at = 0; at + 4 <= C.size(); at += 4) {
    for (int u = 0; u < 4; u++) squares[u] += C[at + u] * C[at + u];
  }
  return double(squares[0]) + squares[1] + squares[2] + squares[3];
}

void Lagrangian::setFactor(std::span<const float> values, int given, int rank) {
  shape.rank = rank, newest = 0, evaluated = resumable = false;
  points[0].assign(size_t(stride()) * rank, 0);
  for (int v = 0; v < shape.size; v++) {
    float* row = &points[0][place(v, 0, rank)];
    for (int q = 0; q < given; q++) row[q * matrix.lanes] = values[size_t(v) * given + q];
  }
}

void Lagrangian::setCuts(std::span<const Cut> given, std::span<const float> multipliers) {
  int next[kSizes + 1] = {};
  for (const Cut& cut : given) next[cut.size / 2]++;
  for (size_t k = 1; k < kSizes + 1; k++) next[k] += next[k - 1];
  std::copy_n(next, kSizes + 1, firstOfSize);
  cuts.resize(given.size()), cutPrices.reset(int(given.size())), active.resize(given.size() + 1);
  for (size_t t = 0; t < given.size(); t++) {
    const int at = next[given[t].size / 2 - 1]++;
    cuts[at] = given[t], cutPrices.multiplier[at] = cutPrices.trial[at] = multipliers[t];
  }
  resumable = false;
}

void Lagrangian::setRows(const PricedRows& rows) {
  rowBegin.assign(rows.start.begin(), rows.start.end());
  rowCoefficient.assign(rows.coefficient.begin(), rows.coefficient.end());
  rowConstant.assign(rows.constant.begin(), rows.constant.end());
  rowEntry.resize(rows.from.size());
  for (size_t t = 0; t < rowEntry.size(); t++) {
    rowEntry[t] = rowStart[std::min(rows.from[t], rows.to[t])] + std::max(rows.from[t], rows.to[t]);
  }
  rowPrices.reset(int(rowConstant.size())), rowPrices.least.assign(rowPrices.trial.size(), 0);
  for (int r = 0; r < rowPrices.count; r++) {
    rowPrices.multiplier[r] = rowPrices.trial[r] = float(rows.multiplier[r]);
    if (rows.isEquality[r]) rowPrices.least[r] = -INFINITY;
  }
  resumable = false;
}

void Lagrangian::shake(float length, uint32_t seed) {
  matrix.shake(shape, points[newest].data(), length, seed);
  resumable = false;
}

void Lagrangian::accept(float share) {
  for (Prices* prices : {&cutPrices, &rowPrices}) {
    for (int t = 0; t < prices->count; t++) {
      const float moved = prices->multiplier[t] + share * (prices->trial[t] - prices->multiplier[t]);
      prices->multiplier[t] = std::max(prices->least.empty() ? 0 : prices->least[t], moved);
    }
  }
  resumable = false;
}

const float* Lagrangian::fullGram() {
  if (!evaluated) matrix.gram(shape, points[newest].data(), C.data(), X.data(), sums.data());
  matrix.mirror(shape, X.data(), 1, square.data(), stride(), matrix.lanes);
  return square.data();
}

int Lagrangian::refreshCuts(const SeparationPlan& plan, float slack) {
  std::vector<Cut> kept(cuts.size() + 1);
  std::vector<float> multipliers(kept.size());
  size_t count = 0;
  for (size_t t = 0; t < cuts.size(); t++) {
    kept[count] = cuts[t], multipliers[count] = cutPrices.multiplier[t];
    count += (cutPrices.multiplier[t] > 0) | (cutPrices.violation[t] > -slack);
  }
  kept.resize(count), multipliers.resize(count);
  auto found = separator.run(cutLoops, fullGram(), shape.size, stride(), kept, plan);
  for (const Found& fresh : found) kept.push_back(fresh.cut);
  multipliers.resize(kept.size());
  setCuts(kept, multipliers);
  return int(found.size());
}

std::vector<float> Lagrangian::compressed(float tolerance) {
  Buffer<float> columns(size_t(shape.rank + 1) * stride());
  const size_t rank = matrix.refactor(shape, fullGram(), tolerance, columns.data(), &columns[shape.rank * stride()]);
  std::vector<float> rows(rank * shape.size);
  for (int v = 0; v < shape.size; v++) {
    for (size_t q = 0; q < rank; q++) rows[v * rank + q] = columns[q * stride() + v];
  }
  return rows;
}

std::vector<double> Lagrangian::diagonal() const {
  std::vector<double> y(shape.size);
  for (int v = 0; v < shape.size; v++) y[v] = radial[v] / 2;
  return y;
}

bool Lagrangian::looksDefinite(float shift) {
  const int rows = (shape.size + 3) / 4 * 4, width = padded(shape.size);
  for (int i = 0; i < rows; i++) {
    float* row = &square[size_t(i) * width];
    std::fill(row + i / kPadding * kPadding, row + width, 0);
    for (int j = i + 1; j < shape.size; j++) row[j] = -sums[rowStart[i] + j];
    row[i] = i < shape.size ? radial[i] + 2 * shift : 1;
  }
  return definiteKernelsNow().factorFloats(square.data(), rows, width);
}

std::vector<double> Lagrangian::timesM(std::span<const double> vectors) {
  const int count = int(vectors.size()) / shape.size;
  Shape wide = shape;
  wide.rank = (count + kRankStep - 1) / kRankStep * kRankStep;
  Buffer<float> in(size_t(stride()) * wide.rank), out(in.size());
  std::vector<double> products(vectors.size());
  for (int v = 0; v < shape.size; v++) {
    for (size_t k = 0, at = place(v, 0, wide.rank); k < size_t(count); k++)
      in[at + k * matrix.lanes] = float(vectors[k * shape.size + v]);
  }
  matrix.multiply(wide, W.data(), in.data(), out.data());
  for (int v = 0; v < shape.size; v++) {
    for (size_t k = 0, at = place(v, 0, wide.rank); k < size_t(count); k++)
      products[k * shape.size + v] = out[at + k * matrix.lanes] / 2;
  }
  return products;
}

std::vector<float> Lagrangian::factor() const {
  std::vector<float> rows(size_t(shape.size) * shape.rank);
  for (int v = 0; v < shape.size; v++) {
    const float* row = &points[newest][place(v, 0, shape.rank)];
    for (int q = 0; q < shape.rank; q++) rows[size_t(v) * shape.rank + q] = row[q * matrix.lanes];
  }
  return rows;
}
