// Penalty tabu search, with strategic oscillation (Glover and Hao, 2011): the penalty weight rises while the walk is
// infeasible and falls while it is feasible, which keeps it along the boundary, where the good points are. Rows that
// stay violated weigh more and more (Morris, 1993), and equalities get multipliers, as in an augmented Lagrangian, so
// that the objective does not pull the walk to one side of them.
#include <cmath>
#include <limits>

#include "feasible/search.h"

namespace feasible {
namespace {

class PenaltyTabu final : public Search {
 public:
  PenaltyTabu(State& state, const Completions& completions, Budget budget, bool untilFeasible, Random& random)
      : state_(state),
        completions_(completions),
        budget_(budget),
        untilFeasible_(untilFeasible),
        random_(random),
        unit_(state.objective.scale > 0 ? state.objective.scale : 1),
        weight_(state.rows.size(), 1),
        rowCost_(state.rows.size()),
        entryCost_(state.entries.size()),
        cost_(state.size),
        linearTerm_(state.size),
        residualSum_(state.rows.size()),
        freeFrom_(state.size) {
    for (int r = 0; r < int(state.rows.size()); r++) update(r);
    for (int v = 1; v < state.size; v++) down_ += state.spins[v] < 0;
  }

  bool step() override {
    if (state_.work >= budget_.work) return false;
    if (perturbing_) return perturb(), true;
    if (moves >= budget_.moves || (untilFeasible_ && !state_.best.empty())) return false;
    const double before = state_.bestValue;
    moves++;
    flip(choose(moves), moves);
    state_.record();
    adapt(moves, completions_.complete(state_, random_) || state_.feasible());
    if (state_.bestValue > before) lastEvent_ = moves;
    if (moves - lastEvent_ > kPatience * state_.size) lastEvent_ = moves, beginPerturbation();
    return true;
  }

 private:
  // The best flip that is not tabu, or any that leads to a new best point.
  int choose(int64_t now) {
    const double *spins = state_.spins.data(), *field = state_.objective.field.data(),
                 *penalty = state_.penalty.field.data();
    double penaltyWeight = penaltyWeight_ * unit_, needed = state_.bestValue - state_.objective.value;
    double clean = kNoViolation - total_ - state_.penalty.value, most = -std::numeric_limits<double>::infinity();
    // Ties go to the first vertex after a random one.
    int offset = 1 + random_.below(state_.size - 1), best = offset, record = 0;
    auto scan = [&](int begin, int end) {
      for (int v = begin; v < end; v++) {
        double step = -2 * spins[v], gain = step * field[v], cost = cost_[v] + step * penalty[v];
        double score = gain + step * linearTerm_[v] - penaltyWeight * cost;
        if (score > most && freeFrom_[v] <= now) most = score, best = v;
        if (cost < clean && gain > needed) needed = gain, record = v;
      }
    };
    scan(offset, state_.size);
    scan(1, offset);
    state_.work += kTryWork + kScanWork * state_.size;
    // A violation that is tiny beside its row's weights looks like none, and must not break the tabu for ever.
    return record != 0 && (record == best || state_.recordAfter({record})) ? record : best;
  }

  // The fewer vertices share its new spin, the sooner one may leave them again.
  void flip(int v, int64_t now) {
    state_.flip(v);
    for (int e : state_.column(v)) update(state_.entries[e].row);
    down_ += state_.spins[v] < 0 ? 1 : -1;
    int alike = state_.spins[v] < 0 ? down_ : state_.size - 1 - down_;
    freeFrom_[v] =
        now + kShortestTenure + alike / kVerticesPerTenure + random_.below(1 + std::min(kTenureSpread, alike / 2));
  }

  void adapt(int64_t now, bool feasible) {
    penaltyWeight_ = std::max(kLeastWeight, penaltyWeight_ * (feasible ? kFall : kRise));
    if (penaltyWeight_ > kMostWeight) penaltyWeight_ = kFreshWeight;
    bool reweigh = now % kReweighEvery == 0;
    if (state_.rows.size() > size_t(state_.size) && !reweigh) return;
    state_.work += kScanWork * state_.rows.size();
    for (int r = 0; r < int(state_.rows.size()); r++) {
      const Row& row = state_.rows[r];
      if (row.squared) residualSum_[r] += (row.activity - row.lower) / row.scale;
      if (!reweigh) continue;
      if (row.squared) {
        double pull = kMultiplierStep * std::min(penaltyWeight_, 1.0) * unit_ *
                      std::clamp(residualSum_[r] / kReweighEvery, -1.0, 1.0) / row.scale;
        for (int e = row.begin; e < row.end; e++)
          linearTerm_[state_.entries[e].vertex] -= pull * state_.entries[e].field;
        residualSum_[r] = 0;
        state_.work += kScanWork * (row.end - row.begin);
      } else if (rowCost_[r] > 0 || weight_[r] > 1) {
        weight_[r] = rowCost_[r] > 0 ? weight_[r] + kRowWeightStep : std::max(1.0, weight_[r] * kRowWeightDecay);
        update(r);
      }
    }
  }

  // Goes back to the best point half of the time, and then makes some random flips.
  void beginPerturbation() {
    perturbing_ = true, kicks_ = -1;
    restored_ = !state_.best.empty() && random_.below(2) == 0 ? 1 : state_.size;
  }

  // One flip of the perturbation, since all of them together may take long.
  void perturb() {
    while (restored_ < state_.size && state_.spins[restored_] == state_.best[restored_]) restored_++;
    if (restored_ < state_.size) return flip(restored_, moves - state_.size);
    if (kicks_ < 0) kicks_ = kFewestKicks + random_.below(kFewestKicks + state_.size / kVerticesPerKick);
    flip(1 + random_.below(state_.size - 1), moves);
    perturbing_ = --kicks_ > 0;
  }

  // Brings up to date what row r costs, and what each flip would add to that.
  void update(int r) {
    const Row& row = state_.rows[r];
    if (row.squared) return;
    double weight = weight_[r] / row.scale, now = weight * row.violation(row.activity);
    total_ += now - rowCost_[r];
    rowCost_[r] = now;
    state_.work += state_.entryWork + 2 * kScanWork * (row.end - row.begin);
    for (int e = row.begin; e < row.end; e++) {
      const Entry& entry = state_.entries[e];
      double cost = weight * row.violation(row.activity + state_.change(entry)) - now;
      cost_[entry.vertex] += cost - entryCost_[e];
      entryCost_[e] = cost;
    }
  }

  State& state_;
  const Completions& completions_;
  const Budget budget_;
  const bool untilFeasible_;
  Random& random_;
  // A violation as large as a usual flip's effect costs penaltyWeight_ * unit_ times the row's weight.
  double unit_, penaltyWeight_ = 1, total_ = 0;
  std::vector<double> weight_, rowCost_, entryCost_, cost_;
  // The multipliers' linear term, and the residuals that they have yet to answer.
  std::vector<double> linearTerm_, residualSum_;
  std::vector<int64_t> freeFrom_;
  int down_ = 0;
  // The last move that found a new best point or began a perturbation.
  int64_t lastEvent_ = 0;
  // During a perturbation: the vertices before `restored_` are done with, and so many random flips are to come.
  bool perturbing_ = false;
  int restored_ = 0, kicks_ = 0;
};

}  // namespace

std::unique_ptr<Search> penaltyTabu(State& state, const Completions& completions, Budget budget, bool untilFeasible,
                                    Random& random) {
  return std::make_unique<PenaltyTabu>(state, completions, budget, untilFeasible, random);
}

}  // namespace feasible
