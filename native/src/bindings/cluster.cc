// The cluster search and renormalisation. native/cluster.ts documents each call.
#include "bindings/rows.h"
#include "cluster/renormalisation.h"

using cluster::Renormalisation;

// Arguments 1 to 4 of both searches.
static cluster::Effort effortOf(Call call) {
  return {Random(seedOf(call[4])), Deadline(numberOf(call[2]), haltOf(call[3])), wholeOf(call[1], 0, int64_t(1) << 53)};
}

static Napi::Value resultOf(Call call, int64_t value, const cluster::Effort& effort) {
  return toArray(call.Env(), std::vector<double>{double(value), double(effort.work)});
}

static Export clusterCreate("clusterCreate", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[0], 1, 1 << 28));
  const Terms terms = termsOf(call[1], size);
  require(terms.weight.size() < 1u << 30, "fewer terms");
  requireWhole(terms.weight);
  return toHandle(call.Env(), std::make_unique<Renormalisation>(size, terms), 60 * (size + terms.weight.size()));
});

static Export clusterImprove("clusterImprove", [](Call call) -> Napi::Value {
  auto& search = objectOf<Renormalisation>(call[0]);
  cluster::Effort effort = effortOf(call);
  const int64_t value = search.improve(spinsOf(call[5], search.graph().size()), effort);
  return resultOf(call, value, effort);
});

static Export clusterRecombine("clusterRecombine", [](Call call) -> Napi::Value {
  auto& search = objectOf<Renormalisation>(call[0]);
  cluster::Effort effort = effortOf(call);
  const size_t size = search.graph().size();
  const auto given = arrayOf<double>(call[6]);
  require(given.size() >= 1 && given.size() <= cluster::kMostParents, "from 1 to 32 parents");
  for (double value : given) require(std::abs(value) <= kMaxL1Norm, "values of the function");
  std::vector<int64_t> values(given.begin(), given.end());
  const int64_t value =
      search.recombine(spinsOf(call[5], values.size() * size), values, arrayOf<int8_t>(call[7], size), effort);
  std::copy(values.begin(), values.end(), given.begin());
  return resultOf(call, value, effort);
});
