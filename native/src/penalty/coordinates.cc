#include "penalty/coordinates.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lattice/tuning.h"

namespace {

using Vector = std::vector<double>;

constexpr int kMostSteps = 50'000;

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.); }

void addTimes(Vector& to, double times, const Vector& from) {
  for (size_t i = 0; i < to.size(); i++) to[i] += times * from[i];
}

}  // namespace

// Each point is lengthened by a unit vector, so that a combination pays for its coefficients. The points are far too
// unequal in length for the factors that lattice/basis.h updates, so each step orthogonalises afresh.
std::vector<double> latticeCoordinates(int dimension, std::span<const double> points) {
  const int count = int(points.size()) / dimension;
  // Entry i of inverse[k] is how often point i holds basis[k].
  std::vector<Vector> basis(count, Vector(dimension + count)), inverse(count, Vector(count)), orthogonal(count);
  for (int k = 0; k < count; k++) {
    std::copy_n(&points[k * dimension], dimension, basis[k].begin());
    basis[k][dimension + k] = inverse[k][k] = 1;
  }
  Vector squares(count);
  for (int k = 0, steps = 0; k < count; steps++) {
    for (int j = k - 1; j >= 0; j--) {
      const double times = std::rint(dot(basis[k], orthogonal[j]) / squares[j]);
      if (times != 0) addTimes(basis[k], -times, basis[j]), addTimes(inverse[j], times, inverse[k]);
    }
    Vector& rest = orthogonal[k] = basis[k];
    double along = 0;
    for (int j = 0; j < k; j++) along = dot(rest, orthogonal[j]) / squares[j], addTimes(rest, -along, orthogonal[j]);
    squares[k] = dot(rest, rest);
    if (!std::isfinite(squares[k]) || steps > kMostSteps) return {};
    if (k == 0 || squares[k] >= (kLovasz - along * along) * squares[k - 1])
      k++;
    else
      basis[k].swap(basis[k - 1]), inverse[k].swap(inverse[k - 1]), k--;
  }
  Vector coordinates;
  for (int i = 0; i < count; i++)
    for (int k = count - dimension; k < count; k++) coordinates.push_back(inverse[k][i]);
  return coordinates;
}
