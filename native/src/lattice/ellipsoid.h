// An ellipsoid that holds every solution s with s'Cs <= ceiling.
//
// Spins have squares of 1, so for any shifts y such a solution has s'(C + Diag y)s <= ceiling + sum y. That matrix need
// only be positive definite on the lattice. The shifts are chosen to make the search in the ellipsoid small: by the
// Gaussian heuristic, a level has as many nodes as the ellipsoid's projection has volume, in cells of the lattice.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lattice/basis.h"

class Ellipsoid {
 public:
  // C is the negative of `weights`, which has a zero diagonal.
  Ellipsoid(int size, std::span<const double> rows, std::span<const double> weights);

  // To shifts that make the diagonal dominant. From far larger ones, Newton's method hardly moves.
  void reset();
  // One step of Newton's method on the logarithm of the volume, or of the widest levels' nodes. Returns what it gained.
  double reshape(double ceiling, bool isForWidest);
  void reduce();
  // With z the coordinates of such a solution, the sum over k of pivot_k * (L'z)_k^2 is at most this, in whatever
  // order it is computed. It is infinite if rounding errors cannot be bounded.
  double safeRadius(double ceiling) const;
  // Slices by the last coordinate, the most central first, that hold all those solutions. Or nothing if it cannot.
  std::optional<std::vector<Ellipsoid>> slices(double ceiling) const;

  LatticeBasis basis;
  bool isUsable;

 private:
  double radius(double ceiling) const;
  std::vector<double> levelWeights(double ceiling) const;
  double logVolume(double ceiling, const std::vector<double>& weights) const;
  double& shift(int v) { return metric_[v * (basis.size + 1)]; }

  std::vector<double> metric_;
};
