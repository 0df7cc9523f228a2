// Single passes over a node's arrays. Most solves end before JavaScript's compiler would have made them fast.
// See native/scans.ts.
#include <vector>

#include "bindings/cuts.h"

static Export rowSums("rowSums", [](Call call) -> Napi::Value {
  const size_t size = wholeOf(call[0], 1, kMaxVertices);
  const double* weights = arrayOf<double>(call[1], size * size).data();
  const float* X = arrayOf<float>(call[2], size * size).data();
  std::vector<double> weighted(size), absolute(size);
  // Both matrices are symmetric, and sums down the columns do not wait for each other.
  for (size_t i = 0; i < size; i++, weights += size, X += size) {
    for (size_t j = 0; j < size; j++) weighted[j] += weights[j] * X[j], absolute[j] += std::fabs(X[j]);
  }
  auto result = Napi::Object::New(call.Env());
  result.Set("weighted", toArray(call.Env(), weighted)), result.Set("absolute", toArray(call.Env(), absolute));
  return result;
});

// Keeps the scores positive, and so ordered by weight, where X is integral.
static constexpr double kAboveOne = 1.0001;

static Export heaviestUndecided("heaviestUndecided", [](Call call) -> Napi::Value {
  const size_t size = wholeOf(call[0], 2, kMaxVertices);
  const float* X = arrayOf<float>(call[1], size * size).data();
  const double* weight = arrayOf<double>(call[2], size).data();
  std::vector<int32_t> pair{0, 1};
  double best = -1;
  for (size_t i = 0; i < size; i++, X += size) {
    for (size_t j = i + 1; j < size; j++) {
      const double score = (kAboveOne - X[j] * X[j]) * weight[i] * weight[j];
      if (score > best) best = score, pair[0] = int32_t(i), pair[1] = int32_t(j);
    }
  }
  return toArray(call.Env(), pair);
});

static Export sidesOf("sidesOf", [](Call call) -> Napi::Value {
  const size_t size = wholeOf(call[0], 1, kMaxVertices);
  auto normal = arrayOf<double>(call[2]);
  const float* row = arrayOf<float>(call[1], size * normal.size()).data();
  std::vector<int8_t> sides(size);
  for (int8_t& side : sides) {
    double sum = 0;
    for (double coordinate : normal) sum += *row++ * coordinate;
    side = sum < 0 ? -1 : 1;
  }
  return toArray(call.Env(), sides);
});

static Export onGrid("onGrid", [](Call call) -> Napi::Value {
  auto given = arrayOf<double>(call[0]);
  const int bits = int(wholeOf(call[1], 1, 51));
  const double least = numberOf(call[2]), limit = numberOf(call[3]);
  require(limit >= 1 && limit <= 0x1p500 && least >= -limit, "limits far from overflow");
  auto result = Napi::Float64Array::New(call.Env(), given.size());
  double *values = result.Data(), largest = std::ldexp(1 / limit, bits);
  for (size_t i = 0; i < given.size(); i++) {
    values[i] = given[i] > least && given[i] < limit ? given[i] : 0;
    largest = largest > std::fabs(values[i]) ? largest : std::fabs(values[i]);
  }
  // Adding a number whose last place is the grid rounds to the grid.
  const double shift = std::ldexp(1.5, std::ilogb(largest) + 1 - bits + 52);
  for (size_t i = 0; i < given.size(); i++) values[i] = (values[i] + shift) - shift;
  return result;
});
