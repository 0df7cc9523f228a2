// The search for a lattice's points in an ellipsoid. See native/lattice.ts.
#include "bindings/rows.h"
#include "lattice/search.h"
#include "lattice/tuning.h"

namespace {

constexpr int kMostWidth = 1 << 20;

double ceilingOf(Napi::Value value) {
  require(std::isfinite(numberOf(value)), "a finite ceiling");
  return numberOf(value);
}

Napi::Value handleOf(Napi::Env env, Ellipsoid ellipsoid) {
  const int size = ellipsoid.basis.size;
  return toHandle(env, std::make_unique<Ellipsoid>(std::move(ellipsoid)), 24 * size * size);
}

Export createEllipsoid("createEllipsoid", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[0], 1, kMostLatticeSize));
  auto rows = arrayOf<double>(call[1]), weights = arrayOf<double>(call[2], size_t(size) * size);
  require(rows.size() % size == 0, "whole rows");
  requireWhole(rows, INFINITY), requireWhole(weights, 2 * kMaxL1Norm);
  return handleOf(call.Env(), Ellipsoid(size, rows, weights));
});

Export resetEllipsoid("resetEllipsoid", [](Call call) -> Napi::Value {
  objectOf<Ellipsoid>(call[0]).reset();
  return call.Env().Undefined();
});

Export reshapeEllipsoid("reshapeEllipsoid", [](Call call) -> Napi::Value {
  Ellipsoid& ellipsoid = objectOf<Ellipsoid>(call[0]);
  const double gain = ellipsoid.isUsable ? ellipsoid.reshape(ceilingOf(call[1]), call[2].ToBoolean()) : 0;
  return Napi::Number::New(call.Env(), gain);
});

Export reduceEllipsoid("reduceEllipsoid", [](Call call) -> Napi::Value {
  Ellipsoid& ellipsoid = objectOf<Ellipsoid>(call[0]);
  if (ellipsoid.isUsable) ellipsoid.reduce();
  return call.Env().Undefined();
});

Export sliceEllipsoid("sliceEllipsoid", [](Call call) -> Napi::Value {
  auto slices = objectOf<Ellipsoid>(call[0]).slices(ceilingOf(call[1]));
  if (!slices) return call.Env().Undefined();
  auto handles = Napi::Array::New(call.Env());
  for (Ellipsoid& slice : *slices) handles.Set(handles.Length(), handleOf(call.Env(), std::move(slice)));
  return handles;
});

Export createEllipsoidSearch("createEllipsoidSearch", [](Call call) -> Napi::Value {
  const Ellipsoid& ellipsoid = objectOf<Ellipsoid>(call[0]);
  const auto kind = EllipsoidSearch::Kind(wholeOf(call[2], 0, EllipsoidSearch::kSample));
  const int width = int(wholeOf(call[3], 1, kMostWidth));
  auto search = std::make_unique<EllipsoidSearch>(ellipsoid, ceilingOf(call[1]), kind, width);
  return toHandle(call.Env(), std::move(search), 16 * int64_t(ellipsoid.basis.vectors.size()));
});

Export advanceEllipsoidSearch("advanceEllipsoidSearch", [](Call call) -> Napi::Value {
  EllipsoidSearch& search = objectOf<EllipsoidSearch>(call[0]);
  std::vector<int8_t> found;
  auto result = Napi::Object::New(call.Env());
  result.Set("hasEnded", search.advance(ceilingOf(call[1]), search.work + realOf(call[2]), found));
  result.Set("isExhaustive", search.isExhaustive);
  result.Set("work", search.work);
  result.Set("wholeWork", search.wholeWork);
  result.Set("found", toArray(call.Env(), found));
  return result;
});

}  // namespace
