#include "algebra/lanczos.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/random.h"

// Bisections of an eigenvalue, which leave far less error than Lanczos's few steps do.
constexpr int kBisections = 30;

// Bisection on whether the tridiagonal matrix, less the trial value, is positive definite.
static double leastOfTridiagonal(const std::vector<double>& alpha, const std::vector<double>& beta) {
  double high = *std::min_element(alpha.begin(), alpha.end());
  double low = high - 2 * *std::max_element(beta.begin(), beta.end());
  for (int halving = 0; halving < kBisections; halving++) {
    const double trial = (low + high) / 2;
    double pivot = 1;
    for (size_t k = 0; k < alpha.size() && pivot > 0; k++) pivot = alpha[k] - trial - beta[k] * beta[k] / pivot;
    (pivot > 0 ? low : high) = trial;
  }
  return high;
}

double estimateLeastEigenvalue(std::span<const double> diagonal, const MatrixProduct& times, int steps) {
  const int size = int(diagonal.size());
  std::vector<double> previous(size), next(size), alpha, beta;
  Random random(1);
  for (double& value : next) value = int32_t(random.next());
  for (int step = 0; step < std::min(steps, size); step++) {
    const double norm = std::sqrt(std::inner_product(next.begin(), next.end(), next.begin(), 0.0));
    if (step > 0 && !(norm > 1e-12 * std::fabs(alpha.back()))) break;
    std::vector<double> current = std::move(next);
    for (double& value : current) value *= 1 / norm;
    beta.push_back(step > 0 ? norm : 0);
    next = times(current);
    for (int i = 0; i < size; i++) next[i] = diagonal[i] * current[i] - next[i] - beta.back() * previous[i];
    alpha.push_back(std::inner_product(next.begin(), next.end(), current.begin(), 0.0));
    for (int i = 0; i < size; i++) next[i] -= alpha.back() * current[i];
    previous = std::move(current);
  }
  return leastOfTridiagonal(alpha, beta);
}
