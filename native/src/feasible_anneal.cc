// Annealing for large sparse problems. A step tries one flip, and if that is refused, the same flip together with one
// that offsets it in one of its rows. Each row has its own price of violation, which rises after a sweep that leaves
// it violated and sinks slowly otherwise. The last sweeps are cold, with prices that double until the point is
// feasible.
#include <cmath>

#include "feasible_search.h"

namespace feasible {
namespace {

constexpr int kMostRepairSweeps = 40;
constexpr int kPartnerTries = 4;

class Annealer {
 public:
  Annealer(State& state, double unit, Dice& dice) : state_(state), dice_(dice) {
    for (const Row& row : state.rows) price_.push_back(unit / row.scale);
  }

  void sweep(double temperature) {
    for (int v = 1; v < state_.size; v++) {
      // At zero temperature, moves that change nothing are still taken half of the time.
      double chance = dice_.fraction(), least = temperature > 0 ? temperature * std::log(1 - chance) : 0;
      auto accepts = [&](double gain) { return gain > least || (gain == least && chance < 0.5); };
      if (accepts(state_.gain(v) - cost(v, 0))) {
        state_.flip(v);
      } else if (int u = partnerOf(v);
                 u && accepts(state_.gain(v) + state_.gain(u) + state_.joint(v, u) - cost(v, u))) {
        state_.flip(v);
        state_.flip(u);
      }
    }
    state_.record();
  }

  // With `heat` at 1, a long row may stray by a quarter of the root of its length, in flips, and still count as met. A
  // row that is held too tightly would freeze every vertex in it.
  void reprice(double violated, double met, double heat) {
    for (size_t r = 0; r < price_.size(); r++) {
      const Row& row = state_.rows[r];
      double leeway = heat * row.scale * std::sqrt(row.end - row.begin) / 4;
      double factor = row.violation(row.activity) > leeway ? violated : leeway > row.scale ? 1 / violated : met;
      price_[r] = std::clamp(price_[r] * factor, 1e-100, 1e100);
    }
  }

 private:
  double cost(int u, int v) const {
    double sum = 0;
    state_.forEachRowOf(u, v, [&](int r, double change) {
      const Row& row = state_.rows[r];
      sum += price_[r] * (row.violation(row.activity + change) - row.violation(row.activity));
    });
    return sum;
  }

  // Another vertex of the first row that v's flip would harm, counting from a random one; 0 if none turns up.
  int partnerOf(int v) {
    std::span<const int> column = state_.column(v);
    for (size_t k = 0, offset = dice_.below(int(column.size())); k < column.size(); k++) {
      const Entry& own = state_.entries[column[(k + offset) % column.size()]];
      const Row& row = state_.rows[own.row];
      if (row.violation(row.activity + state_.change(own)) <= row.violation(row.activity)) continue;
      int length = row.end - row.begin, first = dice_.below(length);
      for (int tried = 0; tried < (length <= 16 * kPartnerTries ? length : kPartnerTries); tried++) {
        const Entry& other = state_.entries[row.begin + (first + tried) % length];
        // In a quadratic row, a partner may have no effect until v has flipped.
        if (other.vertex != v && (!row.linear || state_.change(other) * state_.change(own) < 0)) return other.vertex;
      }
      break;
    }
    return 0;
  }

  State& state_;
  Dice& dice_;
  std::vector<double> price_;
};

}  // namespace

void anneal(State& state, int64_t sweeps, Dice& dice) {
  double unit = state.objective.scale > 0 ? state.objective.scale : 1;
  // A short run could not win back what heat would cost a feasible start.
  double hottest =
      0.4 * unit * (state.feasible() ? std::min(1.0, double(sweeps) / 50) * (0.3 + 0.7 * dice.fraction()) : 1);
  Annealer annealer(state, 2 * unit, dice);
  for (int64_t sweep = 1; sweep <= sweeps; sweep++) {
    double heat = 1 - double(sweep) / double(sweeps);
    annealer.sweep(hottest * heat);
    annealer.reprice(1.1, 0.999, heat);
  }
  for (int sweep = 0; sweep < kMostRepairSweeps && (sweep == 0 || !state.feasible()); sweep++) {
    annealer.reprice(2, 1, 0);
    annealer.sweep(0);
  }
}

}  // namespace feasible
