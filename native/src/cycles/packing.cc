#include "cycles/packing.h"

#include <algorithm>
#include <cmath>

namespace {

constexpr int kSweepsPerCentre = 2;
// The target and the reduced cost of a fixed edge, which no amount moves.
constexpr double kFar = 1e100;

// A number from -1 to 1 that looks random (the finaliser of SplitMix64).
double noiseOf(uint64_t e) {
  e = (e + 1) * 0x9e3779b97f4a7c15, e = (e ^ e >> 30) * 0xbf58476d1ce4e5b9, e = (e ^ e >> 27) * 0x94d049bb133111eb;
  return double(int64_t(e)) * 0x1p-63;
}

}  // namespace

CyclePacking::CyclePacking(int size, const Terms& terms, double step)
    : separator(size, terms.from, terms.to),
      weight_(terms.weight.begin(), terms.weight.end()),
      fixed_(weight_.size(), -1) {
  for (double weight : weight_) mean_ += std::abs(weight) / double(edges()), centre_.push_back(weight < 0);
  step_ = mean_ > 0 ? step / mean_ : step;
  retarget();
}

void CyclePacking::restrict(std::span<const int8_t> fixed, double perturbation) {
  fixed_.assign(fixed.begin(), fixed.end());
  perturbation_ = perturbation * mean_;
  retarget();
}

void CyclePacking::subtractLoads(std::span<const double> amounts, std::vector<double>& costs) const {
  for (int c = 0; c < cycles.count(); c++)
    for (int literal : cycles[c]) costs[literal >> 1] -= literal & 1 ? -amounts[c] : amounts[c];
}

void CyclePacking::retarget() {
  target_.resize(edges());
  for (int e = 0; e < edges(); e++) target_[e] = step_ * (weight_[e] + perturbation_ * noiseOf(e));
  subtractLoads(moves_, target_);
  for (int e = 0; e < edges(); e++) target_[e] = fixed_[e] < 0 ? centre_[e] - target_[e] : fixed_[e] ? kFar : -kFar;
}

bool CyclePacking::separate(const CycleSeparator::Effort& effort, int patience, Deadline deadline) {
  dropIdleCycles(patience);
  point_.resize(edges());
  for (int e = 0; e < edges(); e++) point_[e] = float(valueOf(e));
  const bool isComplete = separator.separate(point_, effort, deadline, cycles);
  added = cycles.count() - int(moves_.size());
  moves_.resize(cycles.count()), idle_.resize(cycles.count());
  return isComplete;
}

void CyclePacking::dropIdleCycles(int patience) {
  int kept = 0;
  for (int c = 0, begin = 0, count = cycles.count(); c < count; c++) {
    const int end = cycles.start[c + 1], idle = moves_[c] > 0 ? 0 : idle_[c] + 1;
    if (idle <= patience) {
      int at = cycles.start[kept];
      for (int k = begin; k < end; k++) cycles.literals[at++] = cycles.literals[k];
      moves_[kept] = moves_[c], idle_[kept] = idle, cycles.start[++kept] = at;
    }
    begin = end;
  }
  cycles.start.resize(kept + 1), cycles.literals.resize(cycles.start[kept]);
  moves_.resize(kept), idle_.resize(kept);
}

void CyclePacking::sweep(int count) {
  for (; count > 0; count--) {
    if (sweeps_++ % kSweepsPerCentre == 0) {
      for (int e = 0; e < edges(); e++) {
        const double x = valueOf(e);
        target_[e] += x - centre_[e], centre_[e] = x;
      }
    }
    for (int c = 0; c < cycles.count(); c++) adjust(c);
  }
}

// Moves the cycle's amount towards a sum of 1, by Newton's step for all the literals that could take part.
void CyclePacking::adjust(int c) {
  const std::span<const int32_t> cycle = cycles[c];
  const auto signOf = [](int literal) { return double(1 - 2 * (literal & 1)); };
  const auto targetOf = [&](int literal) { return double(literal & 1) + signOf(literal) * target_[literal >> 1]; };
  double violation = 1;
  for (int literal : cycle) violation -= std::max(0., targetOf(literal));
  if (violation <= 0 && moves_[c] == 0) return;
  const double lowest = -std::max(0., violation);
  int moving = 0;
  for (int literal : cycle) moving += targetOf(literal) > lowest;
  const double change = std::max(-moves_[c], violation / std::max(moving, 1));
  moves_[c] += change;
  for (int literal : cycle) target_[literal >> 1] += signOf(literal) * change;
}

// The dual function is flat in one cycle's amount between the least two reduced costs of its literals, and is best
// there.
void CyclePacking::polish(int passes) {
  std::vector<double> amounts(cycles.count());
  for (int c = 0; c < cycles.count(); c++) amounts[c] = moves_[c] / step_;
  reduced_ = weight_;
  subtractLoads(amounts, reduced_);
  for (; passes > 0; passes--) {
    for (int c = 0; c < cycles.count(); c++) {
      double least = kFar, second = kFar;
      for (int literal : cycles[c]) {
        const int e = literal >> 1;
        const double own = fixed_[e] < 0 ? reduced_[e] : fixed_[e] ? -kFar : kFar, cost = literal & 1 ? -own : own;
        second = std::min(second, std::max(least, cost)), least = std::min(least, cost);
      }
      const double change = least == kFar ? 0 : std::max(-amounts[c], std::min(std::max(0., least), second));
      amounts[c] += change;
      for (int literal : cycles[c]) reduced_[literal >> 1] -= literal & 1 ? -change : change;
    }
  }
  polished = {};
  for (int c = 0; c < cycles.count(); c++) {
    if (amounts[c] == 0) continue;
    for (int literal : cycles[c]) polished.cycles.literals.push_back(literal);
    polished.cycles.start.push_back(int32_t(polished.cycles.literals.size())), polished.amounts.push_back(amounts[c]);
  }
}
