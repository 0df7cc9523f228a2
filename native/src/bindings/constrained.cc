// Bindings of enumeration, propagation and the searches for constrained problems.
#include <limits>

#include "binding.h"
#include "depth_first.h"
#include "enumerate.h"
#include "feasible_search.h"

namespace {

constexpr double kMostMass = 0x1p50;
constexpr int kMostPropagated = 1 << 15;

void requireWhole(std::span<const double> weights, double mostMass) {
  double mass = 0;
  for (double w : weights) mass += std::abs(w);
  require(mass <= mostMass, "weights that doubles can add exactly");
  for (double w : weights) require(w == double(int64_t(w)), "whole weights");
}

SpinSum termsOf(Napi::Value value, int size) {
  auto weight = arrayOf<double>(fieldOf(value, "weight"));
  auto from = arrayOf<int32_t>(fieldOf(value, "from"), weight.size());
  auto to = arrayOf<int32_t>(fieldOf(value, "to"), weight.size());
  for (size_t t = 0; t < weight.size(); t++) require(0 <= from[t] && from[t] < to[t] && to[t] < size, "ordered pairs");
  return {from, to, weight};
}

SpinRows rowsOf(Napi::Value value, int size) {
  SpinRows rows;
  rows.terms = termsOf(value, size);
  rows.lower = arrayOf<double>(fieldOf(value, "lower"));
  rows.upper = arrayOf<double>(fieldOf(value, "upper"), rows.lower.size());
  rows.start = arrayOf<int32_t>(fieldOf(value, "start"), rows.lower.size() + 1);
  require(rows.start.front() == 0 && size_t(rows.start.back()) == rows.terms.weight.size() &&
              std::is_sorted(rows.start.begin(), rows.start.end()),
          "rows that share out the terms");
  for (int r = 0; r < rows.count(); r++) {
    requireWhole(rows.row(r).weight, kMostMass);
    for (double side : {rows.lower[r], rows.upper[r]}) require(side == std::floor(side), "whole or infinite sides");
  }
  return rows;
}

std::span<double> matrixOf(Napi::Value value, int size) {
  auto weights = arrayOf<double>(value, size_t(size) * size);
  requireWhole(weights, 2 * kMostMass);
  for (int i = 0; i < size; i++) require(weights[size_t(i) * size + i] == 0, "a zero diagonal");
  return weights;
}

// A number that is not NaN, rounded up, and no larger in size than kNoSide.
int64_t limitOf(Napi::Value value) {
  require(!std::isnan(numberOf(value)), "a number other than NaN");
  return wholeSide(std::ceil(numberOf(value)));
}

Export enumerate("enumerate", [](Call call) -> Napi::Value {
  int size = int(wholeOf(call[0], 1, kMostEnumerated));
  auto weights = matrixOf(call[1], size);
  auto spins = arrayOf<int8_t>(call[2], size);
  return Napi::Number::New(call.Env(), enumerationKernelsNow().enumerate(size, weights.data(), spins.data()));
});

Export propagate("propagate", [](Call call) -> Napi::Value {
  int size = int(wholeOf(call[0], 1, kMostPropagated));
  Propagator propagator(size, rowsOf(call[1], size));
  if (!propagator.start()) return call.Env().Undefined();
  std::vector<int32_t> forced;
  for (int literal = 2; literal < 2 * size; literal++) {
    if (propagator.holds(literal)) forced.push_back(literal);
  }
  return toArray(call.Env(), forced);
});

// A search holds a matrix, so it is freed as soon as it is done with, and not when the collector gets round to it.
using Search = std::unique_ptr<DepthFirst>;

DepthFirst& searchOf(Napi::Value handle) {
  require(objectOf<Search>(handle) != nullptr, "a search that is still open");
  return *objectOf<Search>(handle);
}

Export openDepthFirst("openDepthFirst", [](Call call) -> Napi::Value {
  int size = int(wholeOf(call[0], 1, kMostPropagated));
  int64_t constant = wholeOf(call[1], -int64_t(kMostMass), int64_t(kMostMass));
  require(call[4].IsBoolean(), "a boolean");
  SpinRows rows = rowsOf(call[3], size);
  auto search = std::make_unique<DepthFirst>(size, constant, matrixOf(call[2], size), rows, call[4].ToBoolean());
  return toHandle(call.Env(), std::make_unique<Search>(std::move(search)));
});

Export runDepthFirst("runDepthFirst", [](Call call) -> Napi::Value {
  DepthFirst& search = searchOf(call[0]);
  auto status = search.run(limitOf(call[1]), limitOf(call[2]));
  auto result = Napi::Object::New(call.Env());
  result.Set("complete", status == DepthFirst::kComplete);
  result.Set("bound", search.bound == -kNoSide ? -std::numeric_limits<double>::infinity() : double(search.bound));
  result.Set("work", double(search.work()));
  result.Set("nodes", double(search.nodes));
  result.Set("covered", search.covered);
  result.Set("value", double(search.value));
  if (status == DepthFirst::kPoint) result.Set("point", toArray(call.Env(), search.point));
  return result;
});

Export traceOfDepthFirst("traceOfDepthFirst",
                         [](Call call) -> Napi::Value { return toArray(call.Env(), searchOf(call[0]).trace); });

Export closeDepthFirst("closeDepthFirst", [](Call call) -> Napi::Value {
  objectOf<Search>(call[0]).reset();
  return call.Env().Undefined();
});

Export createFeasible("createFeasible", [](Call call) -> Napi::Value {
  int size = int(wholeOf(call[0], 1, 1 << 28));
  SpinSum objective = termsOf(call[1], size);
  requireWhole(objective.weight, kMostMass);
  SpinRows rows = rowsOf(call[2], size);
  size_t terms = objective.weight.size() + rows.terms.weight.size();
  require(terms < 1 << 29, "fewer terms");
  return toHandle(call.Env(), std::make_unique<feasible::Improver>(size, objective, rows), 64 * (size + terms));
});

Export improveFeasible("improveFeasible", [](Call call) -> Napi::Value {
  auto& improver = objectOf<feasible::Improver>(call[0]);
  auto start = arrayOf<int8_t>(call[1], improver.size());
  for (int8_t spin : start) require(spin == 1 || spin == -1, "spins");
  auto best = improver.improve(start, wholeOf(call[2], 0, int64_t(1) << 53), seedOf(call[3]));
  return best.empty() ? call.Env().Undefined() : toArray(call.Env(), best);
});

}  // namespace
