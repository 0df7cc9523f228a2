#include "penalty/coordinates.h"

#include <algorithm>
#include <cmath>

#include "lattice/basis.h"
#include "lattice/tuning.h"

namespace {

using Vector = std::vector<double>;

constexpr int kMostSteps = 50'000;

}  // namespace

// Each point is lengthened by a unit vector, so that a combination pays for its coefficients. There are few, and their
// entries are not whole, so each step orthogonalises afresh.
std::vector<double> latticeCoordinates(int dimension, std::span<const double> points) {
  const int count = int(points.size()) / dimension, length = dimension + count;
  // Entry i of inverse[k] is how often point i holds basis[k].
  std::vector<Vector> basis(count, Vector(length)), inverse(count, Vector(count)), orthogonal(count);
  for (int k = 0; k < count; k++) {
    std::copy_n(&points[k * dimension], dimension, basis[k].begin());
    basis[k][dimension + k] = inverse[k][k] = 1;
  }
  Vector squares(count);
  for (int k = 0, steps = 0; k < count; steps++) {
    for (int j = k - 1; j >= 0; j--) {
      const double times = std::rint(dot(basis[k].data(), orthogonal[j].data(), length) / squares[j]);
      if (times == 0) continue;
      addScaled(basis[k].data(), -times, basis[j].data(), length);
      addScaled(inverse[j].data(), times, inverse[k].data(), count);
    }
    Vector& rest = orthogonal[k] = basis[k];
    double along = 0;
    for (int j = 0; j < k; j++) {
      along = dot(rest.data(), orthogonal[j].data(), length) / squares[j];
      addScaled(rest.data(), -along, orthogonal[j].data(), length);
    }
    squares[k] = dot(rest.data(), rest.data(), length);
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
