// Lists the lattice's points in an ellipsoid, one coordinate after another from the last (Fincke and Pohst). The same
// levels serve a beam, which keeps the nodes with most room, and a random sample, which tells the size of the whole.
#pragma once

#include <cstdint>
#include <vector>

#include "core/buffer.h"
#include "core/random.h"
#include "lattice/ellipsoid.h"
#include "lattice/kernels.h"

class EllipsoidSearch {
 public:
  enum Kind { kWhole, kBeam, kSample };

  // It keeps a copy of the basis. `width` is the most nodes on a level of a beam or a sample.
  EllipsoidSearch(const Ellipsoid& ellipsoid, double ceiling, Kind kind, int width);

  // Goes on until the work reaches `limit`, or it has added points of spins to `found`. Returns whether it has ended.
  // The ceiling may fall between calls.
  bool advance(double ceiling, double limit, std::vector<int8_t>& found);

  // Whether no point within the ceiling has been passed over.
  bool isExhaustive;
  double work = 0;
  // At the end of a sample, an unbiased estimate of the work of the whole search.
  double wholeWork = 0;

 private:
  // Level k holds nodes with k coordinates left.
  struct Level {
    std::vector<LatticeNode> nodes;
    // `row` is that of the factor, padded.
    Buffer<double> centres, row;
    int count = 0, next = 0;
  };

  // The centres that a node of this level has.
  int firstCentre(int level) const;
  int strideOf(int level) const;
  void descend(double radius);
  void moveCentres();
  void select(double radius);
  void addLeaves(std::vector<int8_t>& found);
  double leafWork() const;

  const LatticeBasis basis_;
  const Kind kind_;
  const int width_;
  const double ceiling_, radius_;
  std::vector<Level> levels_;
  int level_;
  std::vector<int> codes_;
  // How many nodes each one of the sample stands for.
  std::vector<double> weights_{1};
  Random random_{1};
};
