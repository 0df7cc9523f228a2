// The dense Lagrangian's cuts and rows: the pool, the penalties, and what they add to its value and its gradient.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/parallel.h"
#include "low_rank/dense.h"
#include "low_rank/tuning.h"

// Each RLT row becomes a list of entries of X, scaled to unit norm. One with a vertex j has entries in rows 0 and j.
void DenseLagrangian::setRows(std::span<const RltRow> rows) {
  rowState.reset(int(rows.size())), rowState.least.assign(rowState.trial.size(), 0);
  rowBegin.assign(1, 0), rowEntry.clear(), rowCoefficient.clear(), rowConstant.clear(), rowScale.clear(),
      rowLiteral.clear();
  rowCurvature.assign(shape.size, 0);
  for (const auto& [row, side, literal, sign, isEquality, multiplier] : rows) {
    double squares = 0;
    for (double weight : row.weight) squares += weight * weight;
    const double scale = sign / std::sqrt(literal == 0 ? 4 * squares : 2 * squares + side * side);
    const double plain = literal == 0 ? 2 * scale : scale, partner = literal & 1 ? -scale : scale;
    auto add = [&](int i, int j, double coefficient) {
      rowEntry.push_back(rowStart[std::min(i, j)] + std::max(i, j)), rowCoefficient.push_back(float(coefficient));
      for (int end : {i, j}) rowCurvature[end] += float(coefficient * coefficient);
    };
    for (size_t t = 0; t < row.weight.size(); t++) {
      add(row.from[t], row.to[t], plain * row.weight[t]);
      if (literal != 0) add(literal >> 1, row.to[t], partner * row.weight[t]);
    }
    if (literal != 0) add(0, literal >> 1, -partner * side);
    const size_t r = rowScale.size();
    rowBegin.push_back(int32_t(rowEntry.size())), rowConstant.push_back(float(-plain * side));
    rowScale.push_back(float(scale)), rowLiteral.push_back(literal);
    rowState.multiplier[r] = rowState.mean[r] = float(multiplier / scale);
    if (isEquality) rowState.least[r] = -INFINITY;
  }
  resumable = false;
}

std::vector<double> DenseLagrangian::rowMultipliers(double by) const {
  std::vector<double> multipliers(rowScale.size());
  for (size_t r = 0; r < multipliers.size(); r++)
    multipliers[r] = std::fabs(rowState.mean[r]) > kLeastRowMultiplier ? by * rowScale[r] * rowState.mean[r] : 0;
  return multipliers;
}

void DenseLagrangian::refreshCuts(const SeparationPlan& plan) {
  keepUsefulCuts();
  for (const ViolatedCut& fresh : separator.run(cutLoops, fullGram(), shape.size, stride(), keptCuts, plan)) {
    keptCuts.push_back(fresh.cut);
  }
  keptMultipliers.resize(keptCuts.size());
  setCuts(keptCuts, keptMultipliers);
}

void DenseLagrangian::listCutEntries() {
  if (!std::exchange(cutsAreNew, false)) return;
  for (int kind = 0; kind < kCutKinds; kind++)
    entriesOfKind[kind + 1] =
        entriesOfKind[kind] + size_t(firstOfKind[kind + 1] - firstOfKind[kind]) * entriesOf(sizeOfKind(kind));
  cutEntries.resize(std::max(cutEntries.size(), entriesOfKind[kCutKinds]));
  forEachChunk(shape.size, kCutKinds, [&](int kind) {
    const int first = firstOfKind[kind];
    cutLoops.kinds.of[kind].listEntries(cuts.data() + first, firstOfKind[kind + 1] - first, literalStart.data(),
                                        cutEntries.data() + entriesOfKind[kind]);
  });
}

// Among vertices that are nearly decided an inequality has almost no gradient, and its multiplier would creep. So each
// penalty is divided by the gradient's squared norm. Leaves in `scaling` the curvature that they add at each vertex.
void DenseLagrangian::choosePenalties(const InnerOptions& options) {
  for (int v = 0; v < shape.size; v++) scaling[v] = options.rowPenalty * rowCurvature[v];
  for (size_t k = 0; k < kSizes; k++) {
    const int first = firstOfSize(k);
    cutLoops.setPenalties(cuts.data() + first, firstOfSize(k + 1) - first, tables(), X.data(),
                          cutState.multiplier.data() + first, options.cutPenalty, kCutFloor,
                          cutState.penalty.data() + first, scaling.data());
  }
  for (int r = 0; r < rowState.count; r++) {
    const int literal = rowLiteral[r];
    float norm = literal == 0 ? 0 : std::min(1.f, 1 + literalSign[literal] * X[literal >> 1]);
    for (int t = rowBegin[r]; literal == 0 && t < rowBegin[r + 1]; t++) {
      norm += rowCoefficient[t] * rowCoefficient[t] * (1 - X[rowEntry[t]] * X[rowEntry[t]]);
    }
    rowState.penalty[r] = options.rowPenalty / (kRowFloor + (1 - kRowFloor) * norm);
  }
  for (int v = 0; v < shape.size; v++) scaling[v] *= kCurvatureShare;
}

// The augmented Lagrangian at X, where the objective and the barrier's off-diagonal part have this value.
double DenseLagrangian::evaluate(double objective) {
  listCutEntries();
  for (int kind = 0; kind < kCutKinds; kind++) {
    const int begin = firstOfKind[kind], count = firstOfKind[kind + 1] - begin;
    forEachChunk(shape.size, (count + kCutsPerChunk - 1) / kCutsPerChunk, [&](int chunk) {
      const int first = chunk * kCutsPerChunk;
      cutLoops.kinds.of[kind].read(&cutEntries[entriesOfKind[kind] + size_t(first) * entriesOf(sizeOfKind(kind))],
                                   std::min(kCutsPerChunk, count - first), X.data(),
                                   &cutState.violation[begin + first]);
    });
  }
  for (int r = 0; r < rowState.count; r++) {
    float even = rowConstant[r], odd = 0;
    int t = rowBegin[r];
    for (; t + 1 < rowBegin[r + 1]; t += 2) {
      even += rowCoefficient[t] * X[rowEntry[t]], odd += rowCoefficient[t + 1] * X[rowEntry[t + 1]];
    }
    rowState.violation[r] = even + odd + (t < rowBegin[r + 1] ? rowCoefficient[t] * X[rowEntry[t]] : 0);
  }
  const PenaltyTerms byCuts = cutLoops.evaluate(cutState.view()), byRows = cutLoops.evaluate(rowState.view());
  plainValue = barrierTrace + objective - byCuts.plain - byRows.plain;
  return objective - byCuts.augmented - byRows.augmented;
}

// Adds the cuts and rows to `sums`, which holds C, and mirrors that into W.
void DenseLagrangian::addGradients(const float* cutMultipliers, const float* rowMultipliers) {
  active.resize(cuts.size() + 1);
  listCutEntries();
  for (int kind = 0; kind < kCutKinds; kind++) {
    const int first = firstOfKind[kind];
    cutLoops.kinds.of[kind].addGradients(cutEntries.data() + entriesOfKind[kind], firstOfKind[kind + 1] - first,
                                         cutMultipliers + first, sums.data(), active.data());
  }
  for (int r = 0; r < rowState.count; r++) {
    const float mu = rowMultipliers[r];
    for (int t = rowBegin[r], end = mu != 0 ? rowBegin[r + 1] : t; t < end; t++)
      sums[rowEntry[t]] -= mu * rowCoefficient[t];
  }
  matrix.mirror(shape, sums.data(), 0, W.data(), matrix.lanes, stride() * matrix.lanes);
}

double DenseLagrangian::firstValueAt(const float* V, const InnerOptions& options) {
  const double objective = formGram(V);
  choosePenalties(options);
  return evaluate(objective);
}

void DenseLagrangian::writeGradient(const float* V, float* G) {
  addGradients(cutState.trial.data(), rowState.trial.data());
  products().multiply(shape, W.data(), V, G, scratch());
}

double DenseLagrangian::evaluationWork() const {
  return double(shape.size) * shape.size * (kProductWork * shape.rank + kEntryWork) + kCutWork * double(cuts.size()) +
         kTermWork * double(rowEntry.size());
}

void DenseLagrangian::formMean() {
  if (meanFormed) return;
  sums = plain, meanFormed = true;
  addGradients(cutState.mean.data(), rowState.mean.data());
}
