// The whole solutions of linear equalities in spins, as an origin plus a lattice (Aardal, Hurkens and Lenstra).
//
// The vectors change only by swaps and by adding whole multiples of one to another, exactly. So whatever the rounding
// errors of the reduction, they go on giving every solution.
#pragma once

#include <span>
#include <vector>

// A symmetric matrix as L D L', with a unit diagonal in L.
struct Factors {
  // False unless all pivots are positive.
  bool factor(const std::vector<double>& matrix, int size);
  std::vector<double> solve(std::vector<double> side) const;
  double* row(int i) { return &lower[size_t(i) * pivots.size()]; }
  const double* row(int i) const { return &lower[size_t(i) * pivots.size()]; }

  std::vector<double> lower, pivots;
};

class LatticeBasis {
 public:
  // Each row has `size` whole entries, and its product with a solution is 0. Spin 0 is 1.
  LatticeBasis(int size, std::span<const double> rows);

  // Factors the Gram matrix under this metric. False unless that is positive definite.
  bool orthogonalise(const std::vector<double>& metric);
  // One tour of Schnorr and Euchner's block reduction, under the last metric. It leaves `factors` less accurate.
  void reduce();
  // Keeps only the points that have this last coordinate.
  void fixLast(double coordinate);
  // The vectors of Gram and Schmidt.
  std::vector<double> orthogonal() const;
  // Rigorous limits on the sizes of the coordinates of any point with entries from -1 to 1. Empty if none are found.
  std::vector<double> coordinateLimits(const std::vector<double>& metric) const;

  int rank() const { return int(vectors.size()) / size - 1; }
  double* vector(int i) { return &vectors[size_t(i) * size]; }
  const double* vector(int i) const { return &vectors[size_t(i) * size]; }

  const int size;
  // The lattice's basis, and then the origin.
  std::vector<double> vectors;
  Factors factors;
  // Whether the vectors are still exact, and whether the rows have been shown to have no whole solution.
  bool isExact = true, isEmpty = false;

 private:
  struct Shortest {
    int begin, end;
    double length;
    std::vector<double> trial, best;
  };

  void erase(int i) { vectors.erase(vectors.begin() + i * size, vectors.begin() + (i + 1) * size); }
  void meet(const double* row);
  void addExactly(int to, double times, int from);
  void add(int to, double times, int from);
  void swapDown(int k);
  void shorten(int k);
  void reducePairs(int begin, int end);
  void search(Shortest& shortest, int level, double partial) const;
};

double dot(const double* a, const double* b, int size);
// The products of each vector of `a` with each of `b`.
std::vector<double> dots(const std::vector<double>& a, const std::vector<double>& b, int size);
void addScaled(double* to, double times, const double* from, int size);
