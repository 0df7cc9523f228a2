// Enumeration, propagation and the depth-first search. See native/constrained.ts.
#include <limits>

#include "bindings/rows.h"
#include "enumeration/depth_first.h"
#include "enumeration/gray_code.h"
#include "enumeration/split_sums.h"
#include "enumeration/subset_sum.h"

namespace {

constexpr int kMostPropagated = 1 << 15;

std::span<double> matrixOf(Napi::Value value, int size) {
  auto weights = arrayOf<double>(value, size_t(size) * size);
  requireWhole(weights, 2 * kMaxL1Norm);
  for (int i = 0; i < size; i++) require(weights[size_t(i) * size + i] == 0, "a zero diagonal");
  return weights;
}

// A number that is not NaN, rounded up, and no larger in size than kNoSide.
int64_t limitOf(Napi::Value value) { return wholeSide(std::ceil(realOf(value))); }

Export enumerate("enumerate", [](Call call) -> Napi::Value {
  int size = int(wholeOf(call[0], 1, kMostEnumerated));
  auto weights = matrixOf(call[1], size);
  auto spins = arrayOf<int8_t>(call[2], size);
  return Napi::Number::New(call.Env(), enumerationKernelsNow().enumerate(size, weights.data(), spins.data()));
});

Export propagate("propagate", [](Call call) -> Napi::Value {
  int size = int(wholeOf(call[0], 1, kMostPropagated));
  Propagator propagator(size, wholeRowsOf(call[1], size));
  if (!propagator.start() || propagator.settle() == Propagator::kViolated) return call.Env().Undefined();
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
  int64_t constant = wholeOf(call[1], -int64_t(kMaxL1Norm), int64_t(kMaxL1Norm));
  require(call[4].IsBoolean(), "a boolean");
  Rows rows = wholeRowsOf(call[3], size);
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

Export createSubsetSums("createSubsetSums", [](Call call) -> Napi::Value {
  int bits = int(wholeOf(call[0], 0, kMostSummedBits));
  auto sides = arrayOf<double>(call[2]);
  auto coefficients = arrayOf<double>(call[1], sides.size() * bits);
  requireWhole(sides, 4 * kMaxL1Norm), requireWhole(coefficients, 4 * kMaxL1Norm * std::max<size_t>(1, sides.size()));
  return toHandle(call.Env(), std::make_unique<SubsetSums>(bits, coefficients, sides), int64_t(1024) << bits / 4);
});

Export advanceSubsetSums("advanceSubsetSums", [](Call call) -> Napi::Value {
  std::vector<uint64_t> matches;
  auto status = objectOf<SubsetSums>(call[0]).advance(limitOf(call[1]), matches);
  std::vector<uint32_t> words;
  for (uint64_t match : matches) words.push_back(uint32_t(match)), words.push_back(uint32_t(match >> 32));
  auto result = Napi::Object::New(call.Env());
  result.Set("complete", status == SubsetSums::kComplete);
  result.Set("crowded", status == SubsetSums::kCrowded);
  result.Set("matches", toArray(call.Env(), words));
  return result;
});

Export createSplitSums("createSplitSums", [](Call call) -> Napi::Value {
  auto weights = indicesOf(call[0], kMostSplitWeight + 2);
  require(!weights.empty() && weights.size() <= kMostSplitBits, "from 1 to 128 bits");
  const int total = int(wholeOf(call[1], 0, kMostSplitWeight));
  auto sides = arrayOf<double>(call[3]);
  auto coefficients = arrayOf<double>(call[2], sides.size() * weights.size());
  const double most = 4 * kMaxL1Norm * std::max<size_t>(1, sides.size());
  requireWhole(sides, most), requireWhole(coefficients, most);
  const int64_t constant = wholeOf(call[4], -int64_t(kMaxL1Norm), int64_t(kMaxL1Norm));
  auto objective = matrixOf(call[5], int(weights.size()) + 1);
  auto search = std::make_unique<SplitSums>(weights, total, coefficients, sides, constant, objective);
  auto result = Napi::Object::New(call.Env());
  result.Set("paths", search->paths());
  result.Set("listingWork", search->listingWork);
  result.Set("handle", toHandle(call.Env(), std::move(search), int64_t(total + 1) << 14));
  return result;
});

Export advanceSplitSums("advanceSplitSums", [](Call call) -> Napi::Value {
  SplitSums& search = objectOf<SplitSums>(call[0]);
  std::vector<Subset> found;
  auto status = search.advance(limitOf(call[1]), limitOf(call[2]), found);
  std::vector<int8_t> bits;
  for (Subset subset : found) {
    for (int bit = 0; bit < search.bits(); bit++) bits.push_back(subset.has(bit));
  }
  auto result = Napi::Object::New(call.Env());
  result.Set("complete", status == SplitSums::kComplete);
  result.Set("crowded", status == SplitSums::kCrowded);
  result.Set("work", double(search.work));
  result.Set("found", toArray(call.Env(), bits));
  return result;
});

}  // namespace
