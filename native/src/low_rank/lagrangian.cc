// The Lagrangian's factor, and its pool of cuts.
#include "low_rank/lagrangian.h"

#include <algorithm>

#include "low_rank/tuning.h"

void Constraints::reset(int size) {
  count = size;
  for (auto* values : {&multiplier, &penalty, &violation, &trial, &mean}) values->assign(padded(count), 0);
}

ConstraintView Constraints::view() {
  return {count,       multiplier.data(), penalty.data(), least.empty() ? nullptr : least.data(), violation.data(),
          trial.data()};
}

void Lagrangian::reset(int size) {
  shape.size = size, shape.panels = (size + matrix.lanes - 1) / matrix.lanes;
  for (auto* vector : {&radial, &meanRadial, &scaling}) vector->assign(stride(), 0);
  stepScale = barrierTrace = 0, isCoarse = false;
  setFactor({}, 0, 1), setCuts({}, {});
}

void Lagrangian::setFactor(std::span<const float> values, int given, int rank) {
  shape.rank = rank = paddedRank(rank), newest = 0, evaluated = resumable = false;
  points[0].assign(size_t(stride()) * rank, 0);
  for (int v = 0; v < shape.size; v++) {
    float* row = &points[0][place(v, 0, rank)];
    for (int q = 0; q < given; q++) row[q * matrix.lanes] = values[size_t(v) * given + q];
  }
}

void Lagrangian::perturb(float length, uint32_t seed) {
  matrix.perturb(shape, points[newest].data(), length, seed);
  resumable = false;
}

void Lagrangian::writeFactor(std::span<float> rows) const {
  for (int v = 0; v < shape.size; v++) {
    const float* row = &points[newest][place(v, 0, shape.rank)];
    for (int q = 0; q < shape.rank; q++) rows[size_t(v) * shape.rank + q] = row[q * matrix.lanes];
  }
}

void Lagrangian::setCuts(std::span<const Cut> given, std::span<const float> multipliers) {
  int next[kCutKinds + 1] = {};
  kinds.resize(given.size());
  for (size_t t = 0; t < given.size(); t++) next[1 + (kinds[t] = uint8_t(kindOf(given[t])))]++;
  for (int kind = 0; kind < kCutKinds; kind++) next[kind + 1] += next[kind];
  std::copy_n(next, kCutKinds + 1, firstOfKind);
  cuts.resize(given.size()), cutState.reset(int(given.size())), cutsAreNew = true;
  for (size_t t = 0; t < given.size(); t++) {
    const int at = next[kinds[t]]++;
    cuts[at] = given[t], cutState.multiplier[at] = cutState.mean[at] = multipliers[t];
  }
  resumable = false;
}

void Lagrangian::updateMultipliers(float share) {
  for (Constraints* state : {&cutState, &rowState}) {
    for (int t = 0; t < state->count; t++) {
      const float moved = state->multiplier[t] + share * (state->mean[t] - state->multiplier[t]);
      state->multiplier[t] = std::max(state->least.empty() ? 0 : state->least[t], moved);
    }
  }
  resumable = false;
}

void Lagrangian::keepUsefulCuts() {
  keptCuts.resize(cuts.size()), keptMultipliers.resize(cuts.size());
  size_t count = 0;
  for (size_t t = 0; t < cuts.size(); t++) {
    keptCuts[count] = cuts[t], keptMultipliers[count] = cutState.multiplier[t];
    count += cutState.multiplier[t] + kSlackWorth * cutState.violation[t] > 0;
  }
  keptCuts.resize(count), keptMultipliers.resize(count);
}
