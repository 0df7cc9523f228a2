#include "feasible/improver.h"

#include <limits>

namespace feasible {

static bool suitsAnnealing(int size, const Terms& objective, const Rows& rows) {
  const size_t own = objective.weight.size(), all = own + rows.terms.weight.size();
  return size > kAlwaysAnnealed ||
         (size > kSparseAnnealed && own > kAnnealedMinDegree * size && all < kAnnealedMaxDegree * size);
}

Improver::Improver(int size, const Terms& objective, const Rows& rows)
    : anneals_(suitsAnnealing(size, objective, rows)),
      state_(size, objective, rows, !anneals_),
      completions_(state_),
      assignment_(isAssignment(state_)),
      choice_(isChoice(state_)),
      capacities_(choice_ && hasCapacities(state_)) {}

void Improver::begin(std::span<const int8_t> start, Budget budget, uint32_t seed) {
  search_.reset();
  budget_ = budget, movesLeft_ = budget.moves, random_ = Random(seed);
  std::vector<double> point(start.size());
  for (size_t v = 0; v < start.size(); v++) point[v] = start[v] * start[0];
  state_.work = 0;
  state_.best.clear();
  state_.bestValue = -std::numeric_limits<double>::infinity();
  state_.reset(point);
  state_.record();
  nextPhase_ = size() > 1 ? kChoices : kOver;
  nextSearch();
}

// Null for a phase that this run skips.
std::unique_ptr<Search> Improver::searchFor(Phase phase) {
  if (phase != kChoices && anneals_ != (phase == kAnnealing)) return nullptr;
  const bool found = !state_.best.empty();
  const int64_t repairMoves = kRepairMovesPerVertex * size() - budget_.moves;
  auto within = [&](int64_t moves) { return Budget{moves, int64_t(kSearchShare * double(budget_.work))}; };
  switch (phase) {
    case kChoices:
      if (capacities_ && random_.below(kRunsPerOtherSearch) > 0) return choiceTabu(state_, within(movesLeft_), random_);
      if (!choice_ || (!anneals_ && random_.below(kRunsPerChoiceRun) > 0)) return nullptr;
      if (assignment_ && random_.below(kRunsPerEvenCooling) > 0)
        return choiceSweeps(state_, within(movesLeft_), random_);
      return choiceAnnealing(state_, within(movesLeft_), random_);
    case kAnnealing:
      if (choice_ && found) return nullptr;
      return annealing(state_, within(movesLeft_ * kStepsPerMove / size()), random_);
    case kFirstPoint:
      return assignment_ ? penaltyTabu(state_, completions_, within(movesLeft_), true, random_) : nullptr;
    case kExchanges:
      if (!assignment_ || !found) return nullptr;
      return exchangeTabu(state_, within(movesLeft_ - movesLeft_ / kMovesPerPenaltyMove), random_);
    case kPenaltyTabu:
      return penaltyTabu(state_, completions_, within(movesLeft_), false, random_);
    case kRepair:
      return !found && repairMoves > 0 ? penaltyTabu(state_, completions_, within(repairMoves), true, random_)
                                       : nullptr;
    default:
      return found ? swapAscent(state_) : nullptr;
  }
}

void Improver::nextSearch() {
  if (search_) movesLeft_ -= search_->moves;
  search_.reset();
  while (!search_ && nextPhase_ < kOver) search_ = searchFor(Phase(nextPhase_++));
}

bool Improver::advance(int64_t work, const Deadline& deadline) {
  const int64_t pause = state_.work + work;
  for (int64_t look = state_.work + Deadline::kInterval; search_;) {
    if (state_.work >= budget_.work) {
      state_.record();
      search_.reset();
      break;
    }
    if (!search_->step()) nextSearch();
    if (state_.work >= pause) break;
    if (state_.work < look) continue;
    if (deadline.hasPassed()) break;
    look = state_.work + Deadline::kInterval;
  }
  return !search_;
}

}  // namespace feasible
