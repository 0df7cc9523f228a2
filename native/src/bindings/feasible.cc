// The searches for feasible points. See native/constrained.ts.
#include "bindings/rows.h"
#include "feasible/improver.h"

namespace {

int64_t workOf(Napi::Value value) {
  require(realOf(value) >= 0, "work that is not negative");
  return wholeSide(std::ceil(numberOf(value)));
}

Export createFeasible("createFeasible", [](Call call) -> Napi::Value {
  int size = int(wholeOf(call[0], 1, 1 << 28));
  Terms objective = termsOf(call[1], size);
  requireWhole(objective.weight);
  Rows rows = wholeRowsOf(call[2], size);
  size_t terms = objective.weight.size() + rows.terms.weight.size();
  require(terms < 1 << 29, "fewer terms");
  return toHandle(call.Env(), std::make_unique<feasible::Improver>(size, objective, rows), 64 * (size + terms));
});

Export improveFeasible("improveFeasible", [](Call call) -> Napi::Value {
  auto& improver = objectOf<feasible::Improver>(call[0]);
  const auto start = spinsOf(call[1], improver.size());
  const int64_t work = call[4].IsUndefined() ? kNoSide : workOf(call[4]);
  improver.begin(start, {wholeOf(call[2], 0, int64_t(1) << 53), work}, seedOf(call[3]));
  return {};
});

Export advanceFeasible("advanceFeasible", [](Call call) -> Napi::Value {
  const Deadline deadline(realOf(call[2]), haltOf(call[3]));
  return Napi::Boolean::New(call.Env(), objectOf<feasible::Improver>(call[0]).advance(workOf(call[1]), deadline));
});

Export workOfFeasible("workOfFeasible", [](Call call) -> Napi::Value {
  return Napi::Number::New(call.Env(), double(objectOf<feasible::Improver>(call[0]).work()));
});

Export bestOfFeasible("bestOfFeasible", [](Call call) -> Napi::Value {
  auto best = objectOf<feasible::Improver>(call[0]).best();
  return best.empty() ? call.Env().Undefined() : toArray(call.Env(), best);
});

}  // namespace
