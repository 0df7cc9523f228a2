// The odd-cycle relaxation of a graph, by a first-order method. In the terms of separation.h, it is the linear program
//     minimise sum w_e x_e   subject to   0 <= x <= 1, and the literals of each odd cycle add up to at least 1,
// and its dual packs amounts of cycles into the weights. The amounts come from Hildreth's coordinate method inside a
// proximal loop. On lattices that is many times as fast as the simplex method, which their degeneracy stalls.
// Nothing here is rigorous: linear/certify.h makes a bound of the amounts.
#pragma once

#include "core/terms.h"
#include "cycles/separation.h"

class CyclePacking {
 public:
  // `step` is the proximal one, for weights of mean size 1.
  CyclePacking(int size, const Terms& terms, double step);

  // An entry of `fixed` is 0 or 1 for an edge that is held there, and else negative. Each weight is moved by up to the
  // share `perturbation` of the mean size, always the same way, so that one optimum stands out.
  void restrict(std::span<const int8_t> fixed, double perturbation);
  // Drops the cycles that have had no amount in so many calls, and adds violated ones. Returns whether it found all.
  bool separate(const CycleSeparator::Effort& effort, int patience, Deadline deadline);
  // Passes over all cycles.
  void sweep(int count);
  // Improves a copy of the amounts by a few passes of exact ascent, for the true weights.
  void polish(int passes);

  double valueOf(int e) const { return target_[e] < 0 ? 0 : target_[e] > 1 ? 1 : target_[e]; }
  int edges() const { return separator.edges(); }

  CycleSeparator separator;
  Cycles cycles;
  // The cycles that have an amount after the last `polish`.
  struct {
    Cycles cycles;
    std::vector<double> amounts;
  } polished;
  int added = 0;

 private:
  void adjust(int cycle);
  void dropIdleCycles(int patience);
  // Takes from each edge the amounts of its cycles.
  void subtractLoads(std::span<const double> amounts, std::vector<double>& costs) const;
  void retarget();

  std::vector<double> weight_;
  std::vector<int8_t> fixed_;
  // An edge's x is its target, held between 0 and 1. That is its centre less the step times its reduced cost.
  std::vector<double> centre_, target_, reduced_;
  // In the weights' units, times the step.
  std::vector<double> moves_;
  std::vector<int32_t> idle_;
  std::vector<float> point_;
  double mean_ = 0, step_, perturbation_ = 0;
  int64_t sweeps_ = 0;
};
