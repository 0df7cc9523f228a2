#include "lattice/search.h"

#include <algorithm>
#include <cmath>

#include "lattice/tuning.h"

namespace {

template <class Values>
void growTo(Values& values, size_t size) {
  if (values.size() < size) values.resize(size);
}

}  // namespace

EllipsoidSearch::EllipsoidSearch(const Ellipsoid& ellipsoid, double ceiling, Kind kind, int width)
    : basis_(ellipsoid.basis),
      kind_(kind),
      width_(width),
      ceiling_(ceiling),
      radius_(ellipsoid.isUsable ? ellipsoid.safeRadius(ceiling) : INFINITY),
      levels_(basis_.rank() + 1),
      level_(basis_.rank()) {
  const int rank = basis_.rank();
  for (int k = 0; k < rank && ellipsoid.isUsable; k++) {
    levels_[k].row.resize(firstCentre(k) + strideOf(k));
    std::copy_n(basis_.factors.row(k), k, levels_[k].row.begin());
  }
  const double reach = kMostChildren / 2 - 2;
  isExhaustive = std::isfinite(radius_);
  for (int k = 0; k < rank && isExhaustive; k++) isExhaustive = radius_ < reach * reach * basis_.factors.pivots[k];
  if (!isExhaustive && !basis_.isEmpty) wholeWork = INFINITY;
  if (isExhaustive && !basis_.isEmpty && basis_.factors.pivots[rank] <= radius_) {
    levels_[rank] = {{{basis_.factors.pivots[rank], 1, 0}}, Buffer<double>(strideOf(rank)), {}, 1};
    addScaled(levels_[rank].centres.data(), -1, basis_.factors.row(rank), rank);
  }
  isExhaustive = isExhaustive || basis_.isEmpty;
}

int EllipsoidSearch::firstCentre(int level) const {
  return level % kGroup == 0 || level == basis_.rank() ? 0 : level / kGroup * kGroup;
}

int EllipsoidSearch::strideOf(int level) const { return (level + kGroup - 1) / kGroup * kGroup - firstCentre(level); }

bool EllipsoidSearch::advance(double ceiling, double limit, std::vector<int8_t>& found) {
  // A little of the fall is left out, for its rounding errors.
  const double radius = radius_ - (1 - 0x1p-40) * (ceiling_ - ceiling);
  while (level_ <= basis_.rank()) {
    if (work >= limit || !found.empty()) return false;
    if (levels_[level_].next == levels_[level_].count)
      level_++;
    else if (level_ == 0)
      addLeaves(found);
    else
      descend(radius);
  }
  levels_ = std::vector<Level>();
  return true;
}

void EllipsoidSearch::descend(double radius) {
  const LatticeKernels& kernels = latticeKernelsNow();
  const int k = --level_, stride = strideOf(k + 1), entry = k - firstCentre(k + 1);
  Level &from = levels_[k + 1], &to = levels_[k];
  const double pivot = basis_.factors.pivots[k];
  to.count = to.next = 0;
  do {
    Intervals intervals;
    intervals.size = from.count - from.next < kMostBatch ? from.count - from.next : kBatch;
    const int count = kernels.measure(&from.nodes[from.next], &from.centres[size_t(from.next) * stride + entry], stride,
                                      pivot, radius, intervals);
    growTo(to.nodes, to.count + count), growTo(codes_, count + kSpareCodes);
    kernels.branch(intervals, from.next, pivot, codes_.data(), to.nodes.data() + to.count);
    from.next += intervals.size, to.count += count;
  } while (kind_ != kWhole && from.next < from.count);
  work += (kind_ == kWhole ? kLatticeNodeWork : kBeamNodeWork) * (to.count + 1);
  if (kind_ != kWhole) select(radius);
  if (k > 0 && to.count > 0) moveCentres();
}

void EllipsoidSearch::moveCentres() {
  const int k = level_, rank = basis_.rank(), first = firstCentre(k);
  Level& to = levels_[k];
  // A beam never returns to a level, so its memory is used again.
  if (kind_ != kWhole && k + 2 * kGroup < rank) to.centres.swap(levels_[k + 2 * kGroup].centres);
  growTo(to.centres, size_t(to.count) * strideOf(k));
  Ancestry ancestry;
  ancestry.depth = k % kGroup == 0 ? std::min(kGroup, rank - k) : 1;
  for (int up = 0; up < ancestry.depth; up++)
    ancestry.nodes[up] = levels_[k + up].nodes.data(), ancestry.rows[up] = &levels_[k + up].row[first];
  const int top = k + ancestry.depth;
  latticeKernelsNow().moveCentres(ancestry, to.count, &levels_[top].centres[first - firstCentre(top)], strideOf(top),
                                  to.centres.data(), strideOf(k));
}

// The sample is Duffield, Lund and Thorup's priority sample, which favours the nodes that have many descendants.
void EllipsoidSearch::select(double radius) {
  Level& level = levels_[level_];
  const double power = std::max(kLeastPower, kPowerPerLevel * (level_ - kNarrowLevels));
  const auto promise = [&](const LatticeNode& node) { return std::pow(1 - node.partial / radius + 0x1p-10, power); };
  std::vector<double> priorities;
  for (const LatticeNode& node : std::span(level.nodes).first(level.count)) {
    if (kind_ == kSample) wholeWork += weights_[node.parent] * (level_ > 0 ? kLatticeNodeWork : leafWork());
    priorities.push_back(kind_ == kSample ? weights_[node.parent] * promise(node) / random_.fraction() : -node.partial);
  }
  double threshold = -INFINITY;
  if (level.count > width_) {
    std::vector<double> sorted = priorities;
    std::ranges::nth_element(sorted, sorted.begin() + width_, std::greater());
    threshold = sorted[width_], isExhaustive = false;
  }
  std::vector<LatticeNode> kept;
  std::vector<double> weights;
  kept.reserve(std::min(level.count, width_));
  for (int i = 0; i < level.count; i++) {
    if (priorities[i] < threshold || int(kept.size()) == width_) continue;
    const LatticeNode& node = kept.emplace_back(level.nodes[i]);
    if (kind_ == kSample) weights.push_back(std::max(weights_[node.parent], threshold / promise(node)));
  }
  level.count = int(kept.size()), level.nodes = std::move(kept), weights_ = std::move(weights);
}

double EllipsoidSearch::leafWork() const { return kLeafEntryWork * double(basis_.vectors.size()); }

// A solution's coordinates are within their limits, so its sum is exact.
void EllipsoidSearch::addLeaves(std::vector<int8_t>& found) {
  Level& leaves = levels_[0];
  for (const int end = std::min(leaves.count, leaves.next + kBatch); leaves.next < end; leaves.next++) {
    std::vector<double> point(basis_.size);
    for (int k = 0, at = leaves.next; k <= basis_.rank(); at = levels_[k++].nodes[at].parent)
      addScaled(point.data(), levels_[k].nodes[at].coordinate, basis_.vector(k), basis_.size);
    if (std::ranges::all_of(point, [](double entry) { return std::abs(entry) == 1; }))
      found.insert(found.end(), point.begin(), point.end());
    work += leafWork();
  }
}
