// Annealing on choices where there are no other rows, by heat-bath sweeps from the given start. The temperature is
// steered by the share of tries that are taken at a loss. That holds it just above freezing, where domains still grow
// and merge. Nearly every try is then refused, so a try must cost next to nothing.
#include <cmath>
#include <utility>

#include "feasible/choices.h"

namespace feasible {
namespace {

class ChoiceSweeps final : public ChoiceSearch {
 public:
  ChoiceSweeps(State& state, Budget budget, Random& random)
      : ChoiceSearch(state, budget, random), temperature_(kSweepHeat * unit_) {
    drawCycles();
    for (int k = 0; k < kSweepDraws; k++) noise_.push_back(-std::log(-std::log((k + 0.5) / kSweepDraws)));
    for (int k = 1; k < kSweepDraws; k++) std::swap(noise_[k], noise_[random.below(k + 1)]);
    state.work += kTryWork * kSweepDraws;
  }

  bool step() override {
    if (!(progress() < 1)) return false;
    // All cycles but the first start from random choices.
    if (progress() * cycles_ >= cycle_ + 1) chooseAtRandom(), cycle_++, steeredAt_ = 0;
    const double temperature = steer(std::min(1., progress() * cycles_ - cycle_));
    for (tries_ = losses_ = 0; tries_ < kSweepTries; next_ = (next_ + 1) % groups_.size())
      choose(groups_[next_], temperature);
    state_.work += kSweepTryWork * tries_;
    return true;
  }

 private:
  // The best choice once each has some of Gumbel's noise, which is a draw from the Boltzmann distribution.
  void choose(int r, double temperature) {
    const Row& row = state_.rows[r];
    const int a = chosen_[r];
    const double leaving = state_.gain(a);
    int best = a, draw = random_.below(kSweepDraws);
    double most = -INFINITY, bestGain = 0;
    for (int e = row.begin; e < row.end; e++) {
      const int v = state_.entries[e].vertex;
      const double gain = v == a ? 0 : state_.gain(v) + leaving + jointWithRival(v, a, kTryWork);
      const double score = gain + temperature * noise_[draw++ & (kSweepDraws - 1)];
      if (score > most) most = score, best = v, bestGain = gain;
    }
    tries_ += row.end - row.begin, losses_ += bestGain < 0;
    if (best != a) take({best});
  }

  double steer(double done) {
    const double passed = done - std::exchange(steeredAt_, done);
    if (done > kSteeredShare) return temperature_ * (1 - done) / (1 - kSteeredShare);
    const double wanted = tries_ * kFirstLosses * std::pow(kLastLosses / kFirstLosses, done / kSteeredShare);
    const double excess = std::min(kMostExcess, losses_ / wanted - 1);
    return temperature_ *= std::exp(-std::min(kMostSteering, kSteering * passed) * excess);
  }

  // Each row takes a stretch of it.
  std::vector<double> noise_;
  double temperature_;
  // The cycle's progress at the last steering, and the tries and the moves at a loss since.
  double steeredAt_ = 0;
  int tries_ = kSweepTries, losses_ = 0;
  size_t next_ = 0;
};

}  // namespace

std::unique_ptr<Search> choiceSweeps(State& state, Budget budget, Random& random) {
  return std::make_unique<ChoiceSweeps>(state, budget, random);
}

}  // namespace feasible
