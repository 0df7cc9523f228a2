// See native/penalty.ts.
#include "bindings/rows.h"
#include "enumeration/clique_cover.h"
#include "penalty/cliques.h"
#include "penalty/coordinates.h"
#include "penalty/marks.h"

static Export marks("penaltyMarks", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[0], 1, INT32_MAX));
  const PenaltyMarks marks = penaltyMarks(size, termsOf(call[1], size), int(wholeOf(call[2], 1, 100)));
  auto result = Napi::Object::New(call.Env());
  result.Set("reference", marks.reference), result.Set("fieldShare", marks.fieldShare);
  result.Set("againstFields", marks.againstFields), result.Set("density", marks.density);
  result.Set("cosine", marks.cosine), result.Set("pivotShare", marks.pivotShare);
  return result;
});

static Export createCliques("cliquesCreate", [](Call call) -> Napi::Value {
  const std::span<double> q = arrayOf<double>(call[2]);
  const std::span<int32_t> start = indicesOf(call[0], int64_t(q.size()) + 1);
  require(!start.empty() && std::is_sorted(start.begin(), start.end()), "ascending starts");
  const std::span<int32_t> neighbour = indicesOf(call[1], int64_t(start.size()) - 1);
  require(neighbour.size() == q.size(), "a coupling for each arc");
  const auto copied = [](auto values) { return std::vector(values.begin(), values.end()); };
  auto search = std::make_unique<CliqueSearch>(copied(start), copied(neighbour), copied(q), realOf(call[3]));
  return toHandle(call.Env(), std::move(search), int64_t(q.size_bytes() + neighbour.size_bytes()));
});

static Export nextCliques("cliquesNext", [](Call call) -> Napi::Value {
  CliqueSearch& search = objectOf<CliqueSearch>(call[0]);
  if (search.isDone()) return call.Env().Undefined();
  auto cliques = Napi::Array::New(call.Env());
  for (const Clique& clique : search.next()) {
    auto object = Napi::Object::New(call.Env());
    object.Set("vertices", toArray(call.Env(), clique.vertices)),
        object.Set("signs", toArray(call.Env(), clique.signs));
    object.Set("level", clique.level);
    cliques.Set(cliques.Length(), object);
  }
  return cliques;
});

static Export coordinates("latticeCoordinates", [](Call call) -> Napi::Value {
  const size_t dimension = wholeOf(call[0], 1, 100);
  auto points = arrayOf<double>(call[1]);
  require(points.size() % dimension == 0 && points.size() <= 1000 * dimension, "a few whole points");
  const auto whole =
      points.size() < dimension * dimension ? std::vector<double>() : latticeCoordinates(int(dimension), points);
  return whole.empty() ? call.Env().Undefined() : toArray(call.Env(), whole);
});

static Export sets("independentSets", [](Call call) -> Napi::Value {
  const double vertices = double(wholeOf(call[0], 2, INT32_MAX)), arcs = double(wholeOf(call[1], 0, int64_t(1) << 53));
  return Napi::Number::New(call.Env(), independentSets(vertices, arcs, realOf(call[2])));
});
