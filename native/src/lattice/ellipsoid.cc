#include "lattice/ellipsoid.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "lattice/tuning.h"

namespace {

double sumOf(const std::vector<double>& values) { return std::reduce(values.begin(), values.end()); }

}  // namespace

Ellipsoid::Ellipsoid(int size, std::span<const double> rows, std::span<const double> weights) : basis(size, rows) {
  for (double weight : weights) metric_.push_back(-weight);
  reset();
}

void Ellipsoid::reset() {
  for (int v = 0; v < basis.size; v++) {
    shift(v) = 1;
    for (int w = 0; w < basis.size; w++) shift(v) += w == v ? 0 : std::abs(metric_[v * basis.size + w]);
  }
  isUsable = basis.isExact && basis.orthogonalise(metric_);
}

void Ellipsoid::reduce() {
  basis.reduce();
  isUsable = basis.isExact && basis.orthogonalise(metric_);
}

// Squared, as all radii here are.
double Ellipsoid::radius(double ceiling) const {
  for (int v = 0; v < basis.size; v++) ceiling += metric_[v * (basis.size + 1)];
  return ceiling;
}

// A pivot counts for the share of the nodes that lie at its level or under it.
std::vector<double> Ellipsoid::levelWeights(double ceiling) const {
  const int rank = basis.rank();
  const std::vector<double>& pivots = basis.factors.pivots;
  std::vector<double> weights(rank + 1);
  double nodes = 1, ball = 1;
  for (int k = rank - 1; k >= 0; k--) {
    // The volume of a unit ball grows by Wallis's integral with each dimension.
    ball = k == rank - 1 ? 2 : 2 * std::numbers::pi / ((rank - k) * ball);
    weights[k] = nodes *= ball * std::sqrt((radius(ceiling) - pivots[rank]) / pivots[k]);
  }
  weights[rank] = 1;
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  for (double& weight : weights) weight = std::lerp(kLeastLevelWeight, 1, weight / weights.back());
  return weights;
}

double Ellipsoid::logVolume(double ceiling, const std::vector<double>& weights) const {
  double sum = 0;
  const double whole = radius(ceiling);
  for (size_t k = 0; k < weights.size(); k++) sum += weights[k] * std::log(whole / basis.factors.pivots[k]) / 2;
  return sum;
}

double Ellipsoid::reshape(double ceiling, bool isForWidest) {
  const int size = basis.size, count = basis.rank() + 1;
  const auto isEmpty = [&] { return radius(ceiling) <= basis.factors.pivots.back(); };
  if (count == 1 || isEmpty()) return 0;
  const std::vector<double> weights = isForWidest ? levelWeights(ceiling) : std::vector<double>(count, 1);
  // The shift of spin 0 moves only the last pivot and the radius, so its best value is known.
  const double last = basis.factors.pivots.back();
  shift(0) += (radius(ceiling) - last) / (sumOf(weights) - 1) - last;
  if (!basis.orthogonalise(metric_)) {
    reset();
    return 0;
  }
  const std::vector<double> orthogonal = basis.orthogonal();
  // `inverse` is that of the metric on the span of the first k vectors.
  std::vector<double> descent(size), hessian(metric_.size()), inverse(metric_.size()), terms(size);
  for (int k = 0; k < count; k++) {
    const double *u = &orthogonal[k * size], level = weights[k] / radius(ceiling);
    for (int v = 0; v < size; v++) {
      const double scaled = u[v] / basis.factors.pivots[k];
      double* row = &inverse[v * size];
      addScaled(row, scaled / 2, u, v + 1);
      for (int w = 0; w <= v; w++) terms[w] = row[w] * u[w];
      addScaled(&hessian[v * size], 2 * weights[k] * scaled, terms.data(), v + 1);
      addScaled(row, scaled / 2, u, v + 1);
      descent[v] += weights[k] * scaled * u[v] - level;
    }
  }
  // A spin that the rows fix has no curvature of its own, but is then a copy of spin 0.
  for (int v = 0; v < size; v++) hessian[v * (size + 1)] *= 1 + kHessianRidge;
  Factors newton;
  if (!newton.factor(hessian, size)) return 0;
  // The radius takes curvature away along the ones, which the formula of Sherman and Morrison allows for.
  const std::vector<double> along = newton.solve(std::vector<double>(size, 1)), old = metric_;
  std::vector<double> step = newton.solve(descent);
  const double taken = std::min(kMostCurvatureTaken, sumOf(weights) * sumOf(along) / std::pow(radius(ceiling), 2));
  addScaled(step.data(), taken / (1 - taken) * sumOf(step) / sumOf(along), along.data(), size);
  const double before = logVolume(ceiling, weights);
  for (double length = 1; length > kLeastStepLength; length /= 2) {
    for (int v = 0; v < size; v++) shift(v) = old[v * (size + 1)] + length * step[v];
    if (!basis.orthogonalise(metric_)) continue;
    const double gain = isEmpty() ? INFINITY : before - logVolume(ceiling, weights);
    if (gain > 0) return gain;
  }
  metric_ = old;
  isUsable = basis.orthogonalise(metric_);
  return 0;
}

// Each of the Gram matrix, its factors (Higham, theorem 10.3), the centres and the partial sums is off by at most a few
// times `size` roundings of the same expression in absolute values, and those are added up here.
double Ellipsoid::safeRadius(double ceiling) const {
  const int size = basis.size, count = basis.rank() + 1;
  const std::vector<double> limits = basis.coordinateLimits(metric_);
  if (limits.empty()) return INFINITY;
  std::vector<double> entries(size), centres(count);
  for (int i = 0; i < count; i++) {
    for (int v = 0; v < size; v++) entries[v] += (1 + limits[i]) * std::abs(basis.vector(i)[v]);
    for (int k = 0; k <= i; k++) centres[k] += (1 + limits[i]) * std::abs(basis.factors.row(i)[k]);
  }
  double absolute = std::abs(ceiling);
  for (int k = 0; k < count; k++) absolute += basis.factors.pivots[k] * centres[k] * centres[k];
  for (int v = 0; v < size; v++)
    for (int w = 0; w < size; w++) absolute += std::abs(metric_[v * size + w]) * entries[v] * entries[w];
  return radius(ceiling) + 0x1p-53 * 8 * (size + 4) * absolute;
}

std::optional<std::vector<Ellipsoid>> Ellipsoid::slices(double ceiling) const {
  const int last = basis.rank() - 1;
  if (!isUsable || last < 0) return {};
  const double room = safeRadius(ceiling) - basis.factors.pivots[last + 1], centre = -basis.factors.row(last + 1)[last];
  const double reach = std::sqrt(std::max(room, 0.0) / basis.factors.pivots[last]);
  if (!(reach < kMostChildren / 2 && std::abs(centre) < kMostBasisEntry)) return {};
  std::vector<Ellipsoid> slices;
  double z = std::rint(centre), step = centre > z ? 1 : -1;
  for (; std::abs(z - centre) <= reach; z += step, step = -step - std::copysign(1, step)) {
    Ellipsoid& slice = slices.emplace_back(*this);
    slice.basis.fixLast(z);
    slice.isUsable = slice.basis.isExact && slice.basis.orthogonalise(metric_);
  }
  return slices;
}
