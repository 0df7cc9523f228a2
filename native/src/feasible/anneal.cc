// Annealing for large sparse problems. A try is one flip, and if that is refused, the same flip together with one that
// offsets it in one of its rows. Each row has its own penalty weight, which rises after a sweep that leaves it violated
// and sinks slowly otherwise. The last sweeps are cold, with weights that double until the point is feasible.
#include <cmath>

#include "feasible/search.h"

namespace feasible {
namespace {

class Annealing final : public Search {
 public:
  Annealing(State& state, Budget budget, Random& random)
      : state_(state), budget_(budget), random_(random), firstWork_(state.work), next_(state.size) {
    const double unit = state.objective.scale > 0 ? state.objective.scale : 1;
    hottest_ = kHottest * unit;
    if (state.feasible()) {
      const double share = kLeastHeatShare + (1 - kLeastHeatShare) * random.fraction();
      hottest_ *= std::min(1.0, double(budget.moves) / kFullHeatSweeps) * share;
    }
    for (const Row& row : state.rows) penaltyWeight_.push_back(kFirstRowWeight * unit / row.scale);
  }

  bool step() override {
    if (next_ == state_.size && !beginSweep()) return false;
    const double temperature = hottest_ * heat_;
    for (const int64_t end = state_.work + kStepWork; next_ < state_.size && state_.work < end;)
      tryFlip(next_++, temperature);
    if (next_ < state_.size) return true;
    state_.record();
    if (repairs_ == 0) reweigh(kViolatedFactor, kMetFactor);
    return true;
  }

 private:
  bool beginSweep() {
    // What the sweeps will have used after this one, if it is like the others.
    const double work = moves > 0 ? double(state_.work - firstWork_) * double(moves + 1) / double(moves) : 0;
    const double room = double(budget_.work - firstWork_);
    if (repairs_ == 0 && moves < budget_.moves && work < room) {
      heat_ = 1 - std::max(double(++moves) / double(budget_.moves), work / room);
    } else {
      if (repairs_ == kMostRepairSweeps || (repairs_ > 0 && state_.feasible())) return false;
      repairs_++, heat_ = 0;
      reweigh(kRepairFactor, 1);
    }
    next_ = 1;
    return true;
  }

  void tryFlip(int v, double temperature) {
    state_.work += kTryWork;
    // At zero temperature, moves that change nothing are still taken half of the time.
    double chance = random_.fraction(), least = temperature > 0 ? temperature * std::log(1 - chance) : 0;
    auto accepts = [&](double gain) { return gain > least || (gain == least && chance < 0.5); };
    if (accepts(state_.gain(v) - cost(v, 0))) {
      state_.flip(v);
    } else if (int u = partnerOf(v); u && accepts(state_.gain(v) + state_.gain(u) + state_.joint(v, u) - cost(v, u))) {
      state_.flip(v);
      state_.flip(u);
    }
  }

  // The factors are for a row that is violated and one that is met.
  void reweigh(double violated, double met) {
    for (size_t r = 0; r < penaltyWeight_.size(); r++) {
      const Row& row = state_.rows[r];
      double leeway = heat_ * row.scale * std::sqrt(row.end - row.begin) * kLeeway;
      double factor = row.violation(row.activity) > leeway ? violated : leeway > row.scale ? 1 / violated : met;
      penaltyWeight_[r] = std::clamp(penaltyWeight_[r] * factor, 1 / kRowWeightLimit, kRowWeightLimit);
    }
    state_.work += kEntryWork * penaltyWeight_.size();
  }

  double cost(int u, int v) {
    state_.work += state_.entryWork * (2 + state_.column(u).size() + state_.column(v).size());
    double sum = 0;
    state_.forEachRowOf(u, v, [&](int r, double change) {
      const Row& row = state_.rows[r];
      sum += penaltyWeight_[r] * (row.violation(row.activity + change) - row.violation(row.activity));
    });
    return sum;
  }

  // Another vertex of the first row that v's flip would harm, counting from a random one; 0 if none turns up.
  int partnerOf(int v) {
    std::span<const int> column = state_.column(v);
    for (size_t k = 0, offset = random_.below(int(column.size())); k < column.size(); k++) {
      const Entry& own = state_.entries[column[(k + offset) % column.size()]];
      const Row& row = state_.rows[own.row];
      if (row.violation(row.activity + state_.change(own)) <= row.violation(row.activity)) continue;
      int length = row.end - row.begin, first = random_.below(length);
      for (int tried = 0; tried < (length <= kSearchedRow ? length : kPartnerTries); tried++) {
        const Entry& other = state_.entries[row.begin + (first + tried) % length];
        // In a quadratic row, a partner may have no effect until v has flipped.
        if (other.vertex != v && (!row.linear || state_.change(other) * state_.change(own) < 0)) return other.vertex;
      }
      break;
    }
    return 0;
  }

  State& state_;
  const Budget budget_;
  Random& random_;
  const int64_t firstWork_;
  std::vector<double> penaltyWeight_;
  // The temperature is their product; the heat falls from 1 to 0.
  double hottest_, heat_ = 1;
  // The next vertex of the sweep, and the cold sweeps begun.
  int next_, repairs_ = 0;
};

}  // namespace

std::unique_ptr<Search> annealing(State& state, Budget budget, Random& random) {
  return std::make_unique<Annealing>(state, budget, random);
}

}  // namespace feasible
