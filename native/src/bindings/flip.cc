// The flip state. Arguments are positional, since the tree walks for a few microseconds at a time.
#include <numeric>
#include <utility>
#include <vector>

#include "bindings/binding.h"
#include "flip/state.h"

using flip::State;

static constexpr int64_t kMostMoves = 1 << 30;

// Arguments 1 to 4 of every loop. The fifth is its seed.
static flip::Limits limitsOf(Call call, int64_t mostMoves) {
  return {wholeOf(call[1], 0, mostMoves), realOf(call[2]), realOf(call[3]), haltOf(call[4])};
}

static Napi::Value report(Call call, std::span<double> into, flip::Outcome outcome) {
  into[0] = outcome.best;
  into[1] = double(outcome.moves);
  return call.Env().Undefined();
}

// Repeated pairs would break the bound on the fields that the choice of lanes rests on.
static bool hasRepeats(int size, const Terms& edges) {
  auto pairAt = [&](size_t t) { return int64_t(edges.from[t]) << 32 | edges.to[t]; };
  size_t t = 1;
  while (t < edges.from.size() && pairAt(t - 1) < pairAt(t)) t++;
  if (t >= edges.from.size()) return false;
  std::vector<uint32_t> end(size + 1);
  for (int32_t from : edges.from) end[from + 1]++;
  std::partial_sum(end.begin(), end.end(), end.begin());
  std::vector<int32_t> byFrom(edges.to.size()), lastFrom(size, -1);
  for (t = 0; t < byFrom.size(); t++) byFrom[end[edges.from[t]]++] = edges.to[t];
  t = 0;
  for (int from = 0; from < size; from++) {
    for (; t < end[from]; t++) {
      if (std::exchange(lastFrom[byFrom[t]], from) == from) return true;
    }
  }
  return false;
}

static Export flipCreate("flipCreate", [](Call call) -> Napi::Value {
  auto structure = flip::Structure(wholeOf(call[4], 0, 2));
  int size = int(wholeOf(call[0], 1, structure == flip::Structure::kDense ? 1 << 16 : 1 << 28));
  auto from = indicesOf(call[1], size), to = indicesOf(call[2], size);
  Terms edges{from, to, arrayOf<double>(call[3], from.size())};
  require(to.size() == from.size() && from.size() < 1u << 30, "as many ends as weights");
  double l1Norm = 0;
  for (size_t t = 0; t < from.size(); t++) {
    double weight = edges.weight[t];
    l1Norm += std::abs(weight);
    require(from[t] < to[t] && l1Norm <= 2 * kMaxL1Norm && weight == double(int64_t(weight)),
            "ordered ends and whole weights");
  }
  require(!hasRepeats(size, edges), "each pair once");
  auto state = flip::createState(size, edges, structure, wholeOf(call[5], 0, 1));
  int64_t bytes = state->bytes();
  return toHandle(call.Env(), std::move(state), bytes);
});

static Export flipValue("flipValue", [](Call call) -> Napi::Value {
  return Napi::Number::New(call.Env(), objectOf<State>(call[0]).value());
});

static Export flipMovable("flipMovable", [](Call call) -> Napi::Value {
  return toArray(call.Env(), objectOf<State>(call[0]).movable());
});

static Export flipReadSpins("flipReadSpins", [](Call call) -> Napi::Value {
  State& state = objectOf<State>(call[0]);
  auto spins = wholeOf(call[1], 0, 1) ? state.bestSpins() : state.spins();
  std::copy(spins.begin(), spins.end(), arrayOf<int8_t>(call[2], spins.size()).begin());
  return call[2];
});

static Export flipReadGains("flipReadGains", [](Call call) -> Napi::Value {
  State& state = objectOf<State>(call[0]);
  state.readGains(arrayOf<double>(call[1], state.size()));
  return call[1];
});

static Export flipMoveTo("flipMoveTo", [](Call call) -> Napi::Value {
  State& state = objectOf<State>(call[0]);
  state.moveTo(call[1].IsNull() ? state.bestSpins() : spinsOf(call[1], state.size()));
  return call.Env().Undefined();
});

static Export flipVertex("flipVertex", [](Call call) -> Napi::Value {
  State& state = objectOf<State>(call[0]);
  int vertex = int(wholeOf(call[1], 0, state.size() - 1));
  require(state.isMovable(vertex), "a vertex that can move");
  state.flip(vertex);
  return Napi::Number::New(call.Env(), state.value());
});

static Export flipWalk("flipWalk", [](Call call) -> Napi::Value {
  State& state = objectOf<State>(call[0]);
  int tenure = int(wholeOf(call[9], -1, kMostMoves));
  bool restricted = !call[14].IsUndefined();
  // A copy, in case the trail is the same array.
  std::vector<int32_t> allowed;
  if (restricted) {
    auto given = indicesOf(call[14], state.size());
    allowed.assign(given.begin(), given.end());
  }
  flip::Walk walk{.pick = flip::Pick(wholeOf(call[7], 0, 3)),
                  .choices = int(wholeOf(call[8], 1, 1000)),
                  .once = tenure < 0,
                  .tenure = std::max(tenure, 0),
                  .spread = int(wholeOf(call[10], 0, kMostMoves)),
                  .patience = wholeOf(call[11], 0, kMostMoves),
                  .skip = wholeOf(call[12], 0, kMostMoves),
                  .leastGain = realOf(call[13]),
                  .restricted = restricted,
                  .allowed = allowed,
                  .trail = call[15].IsUndefined() ? std::span<int32_t>() : arrayOf<int32_t>(call[15])};
  auto into = arrayOf<double>(call[6], 2);
  return report(call, into, state.walk(walk, limitsOf(call, kMostMoves), seedOf(call[5])));
});

static Export flipAnneal("flipAnneal", [](Call call) -> Napi::Value {
  flip::Cooling cooling{realOf(call[7]), realOf(call[8]), wholeOf(call[9], 0, 1) == 1};
  require(0 < cooling.cold && cooling.cold <= cooling.hot && cooling.hot < 1e30, "falling positive temperatures");
  auto into = arrayOf<double>(call[6], 2);
  return report(call, into, objectOf<State>(call[0]).anneal(cooling, limitsOf(call, 1LL << 53), seedOf(call[5])));
});

static Export flipFillIn("flipFillIn", [](Call call) -> Napi::Value {
  State& state = objectOf<State>(call[0]);
  auto point = arrayOf<double>(call[6], state.size());
  require(point[0] == 1, "a point whose reference is 1");
  for (double spin : point) require(std::abs(spin) <= 1, "a point between -1 and 1");
  auto rule = flip::Fill(wholeOf(call[8], 0, 2));
  state.fillIn(point, spinsOf(call[7], state.size()), rule, limitsOf(call, kMostMoves), seedOf(call[5]));
  return call.Env().Undefined();
});
