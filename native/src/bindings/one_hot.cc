// The search under one-hot rows.
#include "bindings/rows.h"
#include "one_hot/kernels.h"
#include "one_hot/search.h"

namespace {

constexpr int kMostBits = 4096;

OneHotProblem problemOf(Napi::Value value) {
  OneHotProblem problem;
  problem.bits = int(wholeOf(fieldOf(value, "bits"), 1, kMostBits));
  forEachOf(fieldOf(value, "rows"), [&](Napi::Value row) {
    const auto bits = indicesOf(row, problem.bits);
    require(!bits.empty() && std::is_sorted(bits.begin(), bits.end(), std::less_equal()), "rows of rising bits");
    problem.rows.emplace_back(bits.begin(), bits.end());
  });
  problem.groups = int(wholeOf(fieldOf(value, "groups"), 1, int64_t(problem.rows.size())));
  std::vector<int> counts(problem.bits);
  for (int r = 0; r < problem.groups; r++)
    for (int bit : problem.rows[r]) counts[bit]++;
  require(std::count(counts.begin(), counts.end(), 1) == problem.bits, "groups that share out the bits");
  forEachOf(fieldOf(value, "knapsacks"), [&](Napi::Value knapsack) {
    const auto weights = arrayOf<double>(fieldOf(knapsack, "weights"), problem.bits);
    requireWhole(weights);
    require(*std::min_element(weights.begin(), weights.end()) >= 0, "weights that are not negative");
    problem.knapsacks.push_back({{weights.begin(), weights.end()}, wholeDoubleOf(fieldOf(knapsack, "capacity"))});
  });
  return problem;
}

}  // namespace

static Export oneHotOpen("oneHotOpen", [](Call call) -> Napi::Value {
  const OneHotProblem problem = problemOf(call[0]);
  const int bits = problem.bits;
  const Terms objective = termsOf(call[1], bits + 1);
  requireWhole(objective.weight);
  const int64_t bytes = int64_t(bits) * bits * (4 + problem.groups);
  const int64_t target = wholeDoubleOf(call[3]);
  const bool ascends = call[4].ToBoolean();
  require(ascends || (problem.groups <= kMostCheckedGroups && problem.groups == int(problem.rows.size())),
          "few groups alone");
  OneHotRoot root(problem, objective, arrayOf<int8_t>(call[2], bits), target);
  auto search = (ascends ? ascentSearch : forwardChecking)(std::move(root), target);
  return toHandle(call.Env(), std::move(search), bytes);
});

static Export oneHotAdvance("oneHotAdvance", [](Call call) -> Napi::Value {
  OneHotSearch& search = objectOf<OneHotSearch>(call[0]);
  const auto* point = search.advance(wholeDoubleOf(call[1]), search.work + wholeOf(call[2], 0, int64_t(1) << 53));
  auto state = Napi::Object::New(call.Env());
  state.Set("isComplete", search.isComplete()), state.Set("work", double(search.work));
  if (point) state.Set("point", toArray(call.Env(), *point));
  if (!search.isComplete()) state.Set("bound", double(search.bound)), state.Set("firstBit", search.firstBit);
  return state;
});

static Export oneHotProbe("oneHotProbe", [](Call call) -> Napi::Value {
  OneHotSearch& search = objectOf<OneHotSearch>(call[0]);
  Random random(seedOf(call[2]));
  random.next();
  return Napi::Number::New(call.Env(), search.isComplete() ? 0 : search.probe(wholeDoubleOf(call[1]), random));
});
