#include "certify/dual_matrix.h"

#include <algorithm>
#include <cmath>

#include "algebra/cholesky.h"

void DualMatrix::begin(int vertices, double offset, std::span<const double> weights, std::span<const Cut> cuts,
                       std::span<const double> multipliers) {
  size = vertices;
  M.assign(size_t(size) * size, 0), rowError.assign(size, 0);
  double fromCuts = 0;
  for (size_t t = 0; t < cuts.size(); t++) {
    const Cut& cut = cuts[t];
    const double signedMultiplier[] = {multipliers[t], -multipliers[t]};
    fromCuts += multipliers[t] * (cut.size - 1);
    for (int a = 1; a < cut.size; a++) {
      double* row = &M[size_t(cut.literal[a] >> 1) * size];
      for (int b = 0; b < a; b++) row[cut.literal[b] >> 1] += signedMultiplier[(cut.literal[a] ^ cut.literal[b]) & 1];
    }
  }
  for (size_t i = 0, n = size; i < n; i++) {
    fromCuts += 2 * M[i * n + i], M[i * n + i] = 0;
    for (size_t j = i + 1; j < n; j++) {
      const double entry = M[i * n + j] = (M[i * n + j] + M[j * n + i]) + weights[i * n + j] / 2;
      rowError[i] += kRoundoff * std::fabs(entry), rowError[j] += kRoundoff * std::fabs(entry);
    }
  }
  constant = offset + fromCuts, constantError = kRoundoff * std::fabs(constant);
}

// Adds term * s_i * s_j, where the term is itself a rounded product.
void DualMatrix::add(int i, int j, double term) {
  if (i == j) {
    constant += term, constantError += kRoundoff * (std::fabs(term) + std::fabs(constant));
    return;
  }
  const double entry = M[size_t(std::min(i, j)) * size + std::max(i, j)] += term / 2;
  const double error = kRoundoff * (std::fabs(term / 2) + std::fabs(entry));
  rowError[i] += error, rowError[j] += error;
}

void DualMatrix::addProduct(Terms row, double side, int vertex, double multiplier) {
  add(0, vertex, multiplier * side);
  for (size_t t = 0; t < row.weight.size(); t++)
    add(vertex == 0 ? row.from[t] : vertex, row.to[t], -multiplier * row.weight[t]);
}

// Each term is (w's)(vector's), with w_0 the side and w_i minus the row's weight. So s_i s_v gets the sum of
// w_i * vector_v over the equalities that hold i. A sum of k products errs by at most about k u times the sum of their
// sizes, and half of that falls on entry (i, v) of M, or all of it on the constant if i = v.
void DualMatrix::addEqualities(std::span<const EqualityTerm> equalities) {
  if (equalities.empty()) return;
  struct Use {
    size_t equality;
    double weight;
  };
  std::vector<std::vector<Use>> usesOf(size);
  std::vector<double> vectorNorm(equalities.size()), errorPerUnit(equalities.size()), sum(size);
  for (size_t e = 0; e < equalities.size(); e++) {
    const auto& [row, side, vector] = equalities[e];
    usesOf[0].push_back({e, side});
    for (size_t t = 0; t < row.weight.size(); t++) usesOf[row.to[t]].push_back({e, -row.weight[t]});
    for (double value : vector) vectorNorm[e] += std::fabs(value);
  }
  const auto addScaled = choleskyKernelsNow().addScaled;
  for (int i = 0; i < size; i++) {
    if (usesOf[i].empty()) continue;
    std::fill(sum.begin(), sum.end(), 0);
    for (auto [e, weight] : usesOf[i]) {
      addScaled(sum.data(), weight, equalities[e].vector.data(), size);
      const double error = kRoundoff * double(usesOf[i].size()) * std::fabs(weight);
      rowError[i] += error / 2 * vectorNorm[e], errorPerUnit[e] += error / 2;
      constantError += error * std::fabs(equalities[e].vector[i]);
    }
    for (int v = 0; v < size; v++) add(i, v, sum[v]);
  }
  for (size_t e = 0; e < equalities.size(); e++) {
    for (int v = 0; v < size; v++) rowError[v] += errorPerUnit[e] * std::fabs(equalities[e].vector[v]);
  }
}

void DualMatrix::finish() {
  for (size_t i = 0, n = size; i < n; i++) {
    for (size_t j = 0; j < i; j++) M[i * n + j] = M[j * n + i];
  }
}

bool DualMatrix::factors(std::span<const double> diagonal) {
  const size_t rows = (size + 3) / 4 * 4, stride = padded(size), n = size;
  work.resize(rows * stride);
  for (size_t i = 0; i < rows; i++) {
    double* row = &work[i * stride];
    std::fill(row + i / kPadding * kPadding, row + stride, 0);
    for (size_t j = i + 1; j < n; j++) row[j] = -M[i * n + j];
    row[i] = i < n ? diagonal[i] : 1;
  }
  return choleskyKernelsNow().factorDoubles(work.data(), int(rows), int(stride));
}

std::vector<double> DualMatrix::times(std::span<const double> x) const {
  std::vector<double> product(size);
  choleskyKernelsNow().apply(M.data(), size, x.data(), product.data());
  return product;
}

// The factor must have been mirrored into the lower triangle.
void DualMatrix::solve(std::vector<double>& x) const {
  const size_t stride = padded(size);
  for (int i = 0; i < size; i++) {
    x[i] /= work[i * stride + i];
    choleskyKernelsNow().addScaled(x.data() + i + 1, -x[i], work.data() + i * stride + i + 1, size - i - 1);
  }
  for (int i = size - 1; i >= 0; i--) {
    x[i] /= work[i * stride + i];
    choleskyKernelsNow().addScaled(x.data(), -x[i], work.data() + i * stride, i);
  }
}

// At such a point |d's| = 2, where d's is s_0 less the literal. For any z, s'Ss >= (z'Ss)^2 / z'Sz by Cauchy and
// Schwarz. With Sz = d + r, that is at least (2 - |r|)^2 / (z'd + |r| max |z_i|) in the l1 norm of r, which includes
// all errors.
std::vector<double> DualMatrix::leastForms(std::span<const double> diagonal, std::span<const int32_t> literals) {
  std::vector<double> forms(literals.size()), errorPerUnit(size);
  if (!factors(diagonal)) return forms;
  for (size_t i = 0, n = size, stride = padded(size); i < n; i++) {
    for (size_t j = 0; j < i; j++) work[i * stride + j] = work[j * stride + i];
  }
  const double roundoff = (size + 8) * kRoundoff;
  for (size_t i = 0, n = size; i < n; i++) {
    double sizes = std::fabs(diagonal[i]);
    for (size_t j = 0; j < n; j++) sizes += std::fabs(M[i * n + j]);
    errorPerUnit[i] = rowError[i] + roundoff * sizes;
  }
  for (size_t k = 0; k < literals.size(); k++) {
    const int v = literals[k] >> 1;
    std::vector<double> d(size);
    d[0] = 1, d[v] = literals[k] & 1 ? 1 : -1;
    std::vector<double> z = d;
    solve(z);
    const std::vector<double> product = times(z);
    double residual = roundoff, largest = 0;
    for (int i = 0; i < size; i++) {
      residual += std::fabs(diagonal[i] * z[i] - product[i] - d[i]) + errorPerUnit[i] * std::fabs(z[i]);
      largest = std::max(largest, std::fabs(z[i]));
    }
    residual *= 1 + roundoff;
    const double form = std::fabs(z[0] + d[v] * z[v]) + residual * largest;
    if (residual < 1 && form > 0) forms[k] = (1 - roundoff) * (2 - residual) * (2 - residual) / form;
  }
  return forms;
}
