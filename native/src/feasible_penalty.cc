// Penalty tabu search, with strategic oscillation (Glover and Hao, 2011): the price of violation rises while the walk
// is infeasible and falls while it is feasible, which keeps it along the boundary, where the good points are. Rows that
// stay violated weigh more and more (Morris, 1993), and equalities get multipliers, as in an augmented Lagrangian, so
// that the objective does not pull the walk to one side of them.
#include <cmath>
#include <limits>

#include "feasible_search.h"

namespace feasible {
namespace {

// The price's factors for a move to an infeasible point and to a feasible one, and its range.
constexpr double kRise = 1.015, kFall = 0.97, kLeastPrice = 1e-3, kMostPrice = 10;
// Where the price starts again after it has passed its range without a feasible point.
constexpr double kFreshPrice = 0.3;
// The steps of multipliers and of rows' weights.
constexpr double kTilt = 0.1, kBump = 0.1;
constexpr int kLongestTenure = 12;
// Moves without a new best point before a shake, for each vertex.
constexpr int kPatience = 2;
constexpr int kReweighEvery = 16;

class PenaltyWalk {
 public:
  PenaltyWalk(State& state, Dice& dice)
      : state_(state),
        dice_(dice),
        unit_(state.objective.scale > 0 ? state.objective.scale : 1),
        weight_(state.rows.size(), 1),
        rowCost_(state.rows.size()),
        entryCost_(state.entries.size()),
        cost_(state.size),
        tilt_(state.size),
        drift_(state.rows.size()),
        freeFrom_(state.size) {
    for (int r = 0; r < int(state.rows.size()); r++) reprice(r);
    for (int v = 1; v < state.size; v++) down_ += state.spins[v] < 0;
  }

  // The best flip that is not tabu, or any that leads to a new best point.
  int choose(int64_t now) {
    const double *spins = state_.spins.data(), *field = state_.objective.field.data(),
                 *clash = state_.clash.field.data();
    double price = price_ * unit_, needed = state_.bestValue - state_.objective.value;
    double clean = 1e-7 - total_ - state_.clash.value, most = -std::numeric_limits<double>::infinity();
    // Ties go to the first vertex after a random one.
    int offset = 1 + dice_.below(state_.size - 1), best = offset, record = 0;
    auto scan = [&](int begin, int end) {
      for (int v = begin; v < end; v++) {
        double step = -2 * spins[v], gain = step * field[v], cost = cost_[v] + step * clash[v];
        double score = gain + step * tilt_[v] - price * cost;
        if (score > most && freeFrom_[v] <= now) most = score, best = v;
        if (cost < clean && gain > needed) needed = gain, record = v;
      }
    };
    scan(offset, state_.size);
    scan(1, offset);
    // A violation that is tiny beside its row's weights looks like none, and must not break the tabu for ever.
    return record != 0 && (record == best || state_.recordAfter({record})) ? record : best;
  }

  // The fewer vertices share its new spin, the sooner one may leave them again.
  void flip(int v, int64_t now) {
    state_.flip(v);
    for (int e : state_.column(v)) reprice(state_.entries[e].row);
    down_ += state_.spins[v] < 0 ? 1 : -1;
    int alike = state_.spins[v] < 0 ? down_ : state_.size - 1 - down_;
    freeFrom_[v] = now + 2 + alike / 32 + dice_.below(1 + std::min(kLongestTenure, alike / 2));
  }

  void adapt(int64_t now, bool feasible) {
    price_ = std::max(kLeastPrice, price_ * (feasible ? kFall : kRise));
    if (price_ > kMostPrice) price_ = kFreshPrice;
    bool reweigh = now % kReweighEvery == 0;
    if (state_.rows.size() > size_t(state_.size) && !reweigh) return;
    for (int r = 0; r < int(state_.rows.size()); r++) {
      const Row& row = state_.rows[r];
      if (row.squared) drift_[r] += (row.activity - row.lower) / row.scale;
      if (!reweigh) continue;
      if (row.squared) {
        double pull =
            kTilt * std::min(price_, 1.0) * unit_ * std::clamp(drift_[r] / kReweighEvery, -1.0, 1.0) / row.scale;
        for (int e = row.begin; e < row.end; e++) tilt_[state_.entries[e].vertex] -= pull * state_.entries[e].field;
        drift_[r] = 0;
      } else if (rowCost_[r] > 0 || weight_[r] > 1) {
        weight_[r] = rowCost_[r] > 0 ? weight_[r] + kBump : std::max(1.0, weight_[r] * (1 - kBump / 16));
        reprice(r);
      }
    }
  }

  // Goes back to the best point half of the time, and then makes some random flips.
  void shake(int64_t now) {
    if (!state_.best.empty() && dice_.below(2) == 0) {
      for (int v = 1; v < state_.size; v++) {
        if (state_.spins[v] != state_.best[v]) flip(v, now - state_.size);
      }
    }
    for (int k = 2 + dice_.below(2 + state_.size / 5); k > 0; k--) flip(1 + dice_.below(state_.size - 1), now);
  }

 private:
  // Brings up to date what row r costs, and what each flip would add to that.
  void reprice(int r) {
    const Row& row = state_.rows[r];
    if (row.squared) return;
    double weight = weight_[r] / row.scale, now = weight * row.violation(row.activity);
    total_ += now - rowCost_[r];
    rowCost_[r] = now;
    for (int e = row.begin; e < row.end; e++) {
      const Entry& entry = state_.entries[e];
      double cost = weight * row.violation(row.activity + state_.change(entry)) - now;
      cost_[entry.vertex] += cost - entryCost_[e];
      entryCost_[e] = cost;
    }
  }

  State& state_;
  Dice& dice_;
  // A violation as large as a usual flip's effect costs price_ * unit_ times the row's weight.
  double unit_, price_ = 1, total_ = 0;
  std::vector<double> weight_, rowCost_, entryCost_, cost_;
  // The multipliers' linear term, and the residuals that they have yet to answer.
  std::vector<double> tilt_, drift_;
  std::vector<int64_t> freeFrom_;
  int down_ = 0;
};

}  // namespace

int64_t walkWithPenalties(State& state, const Completions& completions, int64_t moves, bool untilFeasible, Dice& dice) {
  PenaltyWalk walk(state, dice);
  int64_t now = 0, lastEvent = 0;
  while (now < moves && (!untilFeasible || state.best.empty())) {
    double before = state.bestValue;
    now++;
    walk.flip(walk.choose(now), now);
    state.record();
    walk.adapt(now, completions.harvest(state, dice) || state.feasible());
    if (state.bestValue > before) lastEvent = now;
    if (now - lastEvent > kPatience * state.size) walk.shake(lastEvent = now);
  }
  return now;
}

}  // namespace feasible
