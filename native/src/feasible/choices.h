// The point of a problem whose vertices are shared out among one-hot rows, seen as one choice for each such row.
#pragma once

#include "feasible/search.h"

namespace feasible {

// What the searches on choices share. A move takes a vertex in place of its rival, so the one-hot rows always hold.
class ChoiceSearch : public Search {
 protected:
  using Flips = std::initializer_list<int>;

  // Mends the State's point, so that each one-hot row has one choice.
  ChoiceSearch(State& state, Budget budget, Random& random);

  // The share of the budget that is used.
  double progress() const { return double(state_.work - firstWork_) / work_; }
  int rivalOf(int v) const { return chosen_[groupOf_[v]]; }
  double gainOf(Flips flips) {
    double gain = 0;
    for (const int* v = flips.begin(); v < flips.end(); v++) {
      gain += state_.gain(*v);
      for (const int* u = flips.begin(); u < v; u++) gain += state_.joint(*u, *v), state_.work += state_.entryWork;
    }
    return gain;
  }
  // Of `v` with its rival `a`. A sparse objective is slow to look up, at this much work, so the last one is kept.
  double jointWithRival(int v, int a, int missWork) {
    if (rivals_[v] != a) rivals_[v] = a, joints_[v] = state_.joint(v, a), state_.work += missWork;
    return joints_[v];
  }
  void take(Flips choices);
  void drawCycles();
  void chooseAtRandom();
  void measureUnit();

  State& state_;
  Random& random_;
  // The one-hot rows, each vertex's, and each such row's vertex.
  std::vector<int> groups_, groupOf_, chosen_;
  // The mean size of a move's gain.
  double unit_;
  // Into how many cycles the run is cut, and how many of them lie behind.
  int cycles_ = 1, cycle_ = 0;

 private:
  void chooseOne(int r);

  const int64_t firstWork_;
  const double work_;
  std::vector<double> joints_;
  std::vector<int> rivals_;
};

}  // namespace feasible
