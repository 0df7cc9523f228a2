#include "low_rank/sparse.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/parallel.h"
#include "low_rank/tuning.h"

double SparseLagrangian::load(int size, const Terms& objective) {
  reset(size);
  const double squares =
      std::inner_product(objective.weight.begin(), objective.weight.end(), objective.weight.begin(), 0.);
  const double scale = squares > 0 ? std::sqrt(squares / (2 * size)) : 1;
  C = {size, objective, 1 / scale};
  shift.assign(size, 0), barrierWeight = 0;
  return scale;
}

std::vector<float> SparseLagrangian::selfWeights(const Buffer<float>& multipliers) const {
  std::vector<float> sums(shape.size);
  for (size_t t = 0; t < cuts.size(); t++) {
    // The k-th copy of a literal raises the square of its coefficient by 2k - 1.
    for (int a = 0, growth = 1; a < cuts[t].size; a++) {
      growth = a > 0 && cuts[t].literal[a] == cuts[t].literal[a - 1] ? growth + 2 : 1;
      sums[cuts[t].literal[a] >> 1] += growth * multipliers[t];
    }
  }
  return sums;
}

void SparseLagrangian::copyRows(const float* V) {
  const size_t panel = size_t(matrix.lanes) * shape.rank;
  rows.resize(panel * shape.panels);
  forEachChunk(shape.size, shape.panels, [&](int p) { loops.toRows(V + p * panel, shape.rank, &rows[p * panel]); });
}

double SparseLagrangian::firstValueAt(const float* V, const InnerOptions& options) {
  copyRows(V);
  std::vector<float> curvature(size_t(kParts) * shape.size);
  forEachChunk(shape.size, kParts, [&](int part) {
    for (size_t k = 0; k < kSizes; k++) {
      const int count = firstOfSize(k + 1) - firstOfSize(k), first = firstOfSize(k) + count * part / kParts;
      loops.setPenalties(cuts.data() + first, firstOfSize(k) + count * (part + 1) / kParts - first, rows.data(),
                         shape.rank, cutState.multiplier.data() + first, options.cutPenalty, kCutFloor,
                         cutState.penalty.data() + first, &curvature[part * shape.size]);
    }
  });
  std::fill(scaling.begin(), scaling.end(), 0);
  for (size_t at = 0; at < curvature.size(); at++) scaling[at % shape.size] += kCurvatureShare * curvature[at];
  shift = selfWeights(cutState.multiplier);
  return evaluate();
}

// The gradient comes with the value, since a cut's sum of rows serves both, and few steps are turned down.
double SparseLagrangian::evaluate() {
  if (!isCollected || parts.size() != kParts * rows.size()) parts.assign(kParts * rows.size(), 0);
  isCollected = false;
  const ConstraintView state = cutState.view();
  double augmented[kParts], plain[kParts], barrier[kParts];
  forEachChunk(shape.size, kParts, [&](int part) {
    float* G = &parts[part * rows.size()];
    const SparseView objective{C.start.data(), C.column.data(), C.value.data()};
    const ObjectiveTerms own = loops.addObjective(objective, barrierWeight, shift.data(), shape.size * part / kParts,
                                                  shape.size * (part + 1) / kParts, rows.data(), shape.rank, G);
    augmented[part] = plain[part] = own.objective + own.barrier, barrier[part] = own.barrier;
    for (size_t k = 0; k < kSizes; k++) {
      const int first = firstOfSize(k), count = firstOfSize(k + 1) - first;
      const PenaltyTerms terms = loops.addCuts(cuts.data(), state, first + count * part / kParts,
                                               first + count * (part + 1) / kParts, rows.data(), shape.rank, G);
      augmented[part] -= terms.augmented, plain[part] -= terms.plain;
    }
  });
  barrierTrace = std::accumulate(barrier, barrier + kParts, 0.);
  plainValue = std::accumulate(plain, plain + kParts, barrierTrace);
  return std::accumulate(augmented, augmented + kParts, 0.);
}

void SparseLagrangian::writeGradient(const float*, float* G) {
  const size_t panel = size_t(matrix.lanes) * shape.rank;
  forEachChunk(shape.size, shape.panels,
               [&](int p) { loops.collect(&parts[p * panel], kParts, long(rows.size()), shape.rank, G + p * panel); });
  isCollected = true;
}

double SparseLagrangian::evaluationWork() const {
  return shape.rank * (kSparseVertexWork * shape.size + kSparseEntryWork * double(C.value.size()) +
                       kSparseCutWork * double(cuts.size()));
}

std::vector<double> SparseLagrangian::diagonal() const {
  const std::vector<float> own = selfWeights(cutState.mean);
  std::vector<double> y(shape.size);
  for (int v = 0; v < shape.size; v++)
    y[v] = (double(meanRadial[v]) + shift[v] - own[v] + barrierWeight * C.degree(v)) / 2;
  return y;
}

double SparseLagrangian::meanSquare() const {
  double sum = 0;
  for (int v = 0; v < shape.size; v++) {
    for (int at = C.start[v]; at < C.start[v + 1]; at++) {
      const float x =
          C.column[at] < v ? loops.dot(&rows[v * shape.rank], &rows[C.column[at] * shape.rank], shape.rank) : 0;
      sum += 2 * x * x;
    }
  }
  return C.value.empty() ? 1 : sum / double(C.value.size());
}

// A counting sort, which keeps the order of equals.
static void sortByVertex(int place, int size, std::vector<Cut>& cuts, std::vector<float>& multipliers) {
  std::vector<int32_t> next(size + 1);
  for (const Cut& cut : cuts) next[(cut.literal[place] >> 1) + 1]++;
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Cut> sorted(cuts.size());
  std::vector<float> moved(cuts.size());
  for (size_t t = 0; t < cuts.size(); t++) {
    const int at = next[cuts[t].literal[place] >> 1]++;
    sorted[at] = cuts[t], moved[at] = multipliers[t];
  }
  cuts.swap(sorted), multipliers.swap(moved);
}

// The pool is kept in the order of the cuts' first vertices, so that a cut finds most of its rows in the cache.
void SparseLagrangian::refreshCuts(const SeparationPlan& plan, const WindowPlan& windows) {
  keepUsefulCuts();
  separator.run(C, {rows.data(), shape.rank}, plan, windows, keptCuts);
  keptMultipliers.resize(keptCuts.size());
  for (int place : {2, 1, 0}) sortByVertex(place, shape.size, keptCuts, keptMultipliers);
  setCuts(keptCuts, keptMultipliers);
}
