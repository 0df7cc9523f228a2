#include "lattice/basis.h"

#include <algorithm>
#include <cmath>

#include "algebra/cholesky.h"
#include "algebra/vector_sets.h"
#include "lattice/tuning.h"

double dot(const double* a, const double* b, int size) {
  double product;
  vectorSetKernelsNow().dots(a, 1, b, 1, size, &product);
  return product;
}

std::vector<double> dots(const std::vector<double>& a, const std::vector<double>& b, int size) {
  const int aCount = int(a.size()) / size, bCount = int(b.size()) / size;
  std::vector<double> products(size_t(aCount) * bCount);
  vectorSetKernelsNow().dots(a.data(), aCount, b.data(), bCount, size, products.data());
  return products;
}

void addScaled(double* to, double times, const double* from, int size) {
  choleskyKernelsNow().addScaled(to, times, from, size);
}

bool Factors::factor(const std::vector<double>& matrix, int size) {
  lower.assign(size_t(size) * size, 0), pivots.assign(size, 0);
  std::vector<double> scaled(size);
  for (int i = 0; i < size; i++) {
    for (int j = 0; j <= i; j++) {
      scaled[j] = matrix[i * size + j] - dot(scaled.data(), row(j), j);
      row(i)[j] = j < i ? scaled[j] / pivots[j] : 1;
    }
    pivots[i] = scaled[i];
    if (!(pivots[i] > 0 && std::isfinite(pivots[i]))) return false;
  }
  return true;
}

std::vector<double> Factors::solve(std::vector<double> side) const {
  const int size = int(pivots.size());
  for (int i = 0; i < size; i++) side[i] -= dot(row(i), side.data(), i);
  for (int i = 0; i < size; i++) side[i] /= pivots[i];
  for (int i = size - 1; i > 0; i--) addScaled(side.data(), -side[i], row(i), i);
  return side;
}

LatticeBasis::LatticeBasis(int size, std::span<const double> rows) : size(size), vectors(size_t(size) * size) {
  std::vector<double> identity(vectors.size());
  for (int i = 0; i < size; i++) identity[i * size + i] = 1, vector(size - 1)[i] = 1;
  for (int i = 1; i < size; i++) vector(i - 1)[i] = 2;
  for (size_t at = 0; at < rows.size() && isExact && !isEmpty; at += size) {
    double norm = 0;
    for (double entry : rows.subspan(at, size)) norm += std::abs(entry);
    if (norm > kMostRowNorm) continue;
    meet(&rows[at]);
    isExact = isExact && orthogonalise(identity);
    if (isExact) reducePairs(0, rank()), shorten(rank());
  }
}

// Euclid's algorithm on the vectors' products with the row leaves one that is not 0. That vector has no further use.
void LatticeBasis::meet(const double* row) {
  std::vector<double> products(rank() + 1);
  while (isExact) {
    int least = -1, nonzero = 0;
    for (int i = 0; i <= rank(); i++) products[i] = dot(row, vector(i), size);
    for (int i = 0; i < rank(); i++) {
      if (products[i] == 0) continue;
      if (nonzero++ == 0 || std::abs(products[i]) < std::abs(products[least])) least = i;
    }
    for (int i = 0; i <= rank() && nonzero > 0; i++)
      if (i != least) addExactly(i, -std::rint(products[i] / products[least]), least);
    if (nonzero > 1) continue;
    isEmpty = isExact && dot(row, vector(rank()), size) != 0;
    if (nonzero > 0) erase(least);
    return;
  }
}

void LatticeBasis::fixLast(double coordinate) {
  addExactly(rank(), coordinate, rank() - 1);
  erase(rank() - 1);
}

bool LatticeBasis::orthogonalise(const std::vector<double>& metric) {
  return factors.factor(dots(dots(vectors, metric, size), vectors, size), rank() + 1);
}

std::vector<double> LatticeBasis::orthogonal() const {
  std::vector<double> result = vectors;
  for (int i = 0; i <= rank(); i++)
    for (int j = 0; j < i; j++) addScaled(&result[i * size], -factors.row(i)[j], &result[j * size], size);
  return result;
}

// With any P for which I - P B' has a norm under 1/2, the coordinates z of s = B'z are P s + (I - P B') z.
std::vector<double> LatticeBasis::coordinateLimits(const std::vector<double>& metric) const {
  const int count = rank() + 1;
  std::vector<double> inverse = dots(orthogonal(), metric, size), limits(count);
  for (int i = count - 1; i >= 0; i--) {
    for (int v = 0; v < size; v++) limits[i] += std::abs(inverse[i * size + v] /= factors.pivots[i]);
    for (int j = 0; j < i; j++)
      addScaled(&inverse[j * size], -factors.row(i)[j] * factors.pivots[j], &inverse[i * size], size);
  }
  const std::vector<double> product = dots(inverse, vectors, size);
  const double largest = *std::ranges::max_element(limits);
  for (int i = 0; i < count; i++) {
    double error = 0x1p-52 * size * count * limits[i] * kMostBasisEntry;
    for (int j = 0; j < count; j++) error += std::abs(product[i * count + j] - (i == j));
    if (!(error < 0.5)) return {};
    limits[i] += 2 * error * largest;
  }
  return limits;
}

// A result that was rounded is far over the limit.
void LatticeBasis::addExactly(int to, double times, int from) {
  if (times == 0) return;
  addScaled(vector(to), times, vector(from), size);
  if (!(dot(vector(to), vector(to), size) <= kMostBasisEntry * kMostBasisEntry)) isExact = false;
}

void LatticeBasis::add(int to, double times, int from) {
  addExactly(to, times, from);
  addScaled(factors.row(to), times, factors.row(from), from + 1);
}

void LatticeBasis::swapDown(int k) {
  std::vector<double>& pivots = factors.pivots;
  const double before = factors.row(k)[k - 1], pivot = pivots[k] + before * before * pivots[k - 1];
  const double after = before * pivots[k - 1] / pivot;
  pivots[k] *= pivots[k - 1] / pivot, pivots[k - 1] = pivot;
  std::swap_ranges(vector(k - 1), vector(k), vector(k));
  std::swap_ranges(factors.row(k), factors.row(k) + k - 1, factors.row(k - 1));
  factors.row(k)[k - 1] = after;
  for (int i = k + 1; i <= rank(); i++) {
    double* row = factors.row(i);
    const double old = row[k];
    row[k] = row[k - 1] - before * old, row[k - 1] = old + after * row[k];
  }
}

void LatticeBasis::shorten(int k) {
  const double* row = factors.row(k);
  for (int j = k - 1; j >= 0; j--)
    if (std::abs(row[j]) > kReducedShare) add(k, -std::rint(row[j]), j);
}

// The reduction of Lenstra, Lenstra and Lovász, for vectors that are reduced before `begin`.
void LatticeBasis::reducePairs(int begin, int end) {
  for (int k = std::max(1, begin), swaps = 0; k < end && isExact;) {
    shorten(k);
    const double along = factors.row(k)[k - 1];
    if (factors.pivots[k] >= (kLovasz - along * along) * factors.pivots[k - 1]) {
      k++;
      continue;
    }
    swapDown(k);
    k = std::max(1, k - 1);
    if (++swaps > kMostSwaps * size * size) isExact = false;
  }
}

void LatticeBasis::reduce() {
  reducePairs(0, rank());
  for (int begin = 0; begin < rank() - 1 && isExact; begin++) {
    const int end = std::min(rank(), begin + kBlock);
    reducePairs(end - 1, end);
    Shortest shortest{begin, end, kLovasz * factors.pivots[begin], std::vector<double>(end), {}};
    if (isExact) search(shortest, end - 1, 0);
    std::vector<double>& z = shortest.best;
    if (z.empty()) continue;
    // Euclid's algorithm on its coordinates moves the shortest vector to the front of the block.
    for (int k = end - 1; k > begin; k--) {
      while (z[k] != 0) {
        const double times = std::rint(z[k - 1] / z[k]);
        add(k, times, k - 1), swapDown(k);
        z[k - 1] -= times * z[k], std::swap(z[k - 1], z[k]);
      }
    }
    reducePairs(begin, end);
  }
  shorten(rank());
}

void LatticeBasis::search(Shortest& shortest, int level, double partial) const {
  const int begin = shortest.begin, end = shortest.end;
  const double share = std::min(1.0, double(end - level + kUnprunedLevels) / (end - begin));
  double centre = 0;
  for (int j = level + 1; j < end; j++) centre -= shortest.trial[j] * factors.row(j)[level];
  for (double z = std::rint(centre), step = centre > z ? 1 : -1;; step = -step - std::copysign(1, step)) {
    const double length = partial + (z - centre) * (z - centre) * factors.pivots[level];
    if (!(length < share * shortest.length)) return;
    shortest.trial[level] = z;
    if (level > begin)
      search(shortest, level - 1, length);
    else if (length > 0)
      shortest.length = length, shortest.best = shortest.trial;
    // Of a vector and its opposite, one is enough.
    z += partial > 0 ? step : 1;
  }
}
