// Single passes over a node's arrays. Most solves end before JavaScript's compiler would have made them fast.
// See native/scans.ts.
#include <vector>

#include "bindings/cuts.h"
#include "bindings/rows.h"
#include "core/random.h"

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
  const size_t size = wholeOf(call[0], 1, kMaxVertices), rank = wholeOf(call[1], 0, kMaxVertices);
  const float* row = arrayOf<float>(call[2], size * rank).data();
  Random random(seedOf(call[3]));
  // A sum of four uniform numbers is near enough to a normal one.
  std::vector<float> normal(rank, -2);
  for (int term = 0; term < 4; term++)
    for (float& coordinate : normal) coordinate += float(random.fraction());
  std::vector<int8_t> sides(size);
  for (int8_t& side : sides) {
    float sum = 0;
    for (float coordinate : normal) sum += *row++ * coordinate;
    side = sum < 0 ? -1 : 1;
  }
  return toArray(call.Env(), sides);
});

static Export mapTerms("mapTerms", [](Call call) -> Napi::Value {
  const size_t size = wholeOf(call[2], 1, kMaxVertices);
  auto image = indicesOf(call[1], 2 * size);
  const auto [from, to, weight] = termsOf(call[0], int(image.size()));
  auto weights = arrayOf<double>(call[3], size * size);
  std::ranges::fill(weights, 0);
  double constant = 0;
  for (size_t t = 0; t < weight.size(); t++) {
    const size_t a = image[from[t]], b = image[to[t]], i = a >> 1, j = b >> 1;
    const double w = weight[t] * (1 - 2 * int((a ^ b) & 1));
    if (i == j)
      constant += w;
    else
      weights[j * size + i] = weights[i * size + j] += w;
  }
  return Napi::Number::New(call.Env(), constant);
});

// Merged rows whose sum has a smaller squared norm were opposite, and leave no direction.
static constexpr float kCancelled = 1e-12f;

static Export mapRows("mapRows", [](Call call) -> Napi::Value {
  const size_t rank = wholeOf(call[0], 0, kMaxVertices), size = wholeOf(call[3], 1, kMaxVertices);
  auto image = indicesOf(call[2], 2 * size);
  const float* row = arrayOf<float>(call[1], image.size() * rank).data();
  auto result = Napi::Float32Array::New(call.Env(), size * rank);
  std::vector<int> members(size);
  for (int literal : image) {
    float* sum = result.Data() + (literal >> 1) * rank;
    if (members[literal >> 1]++ == 0 && !(literal & 1))
      std::copy_n(row, rank, sum);
    else
      for (size_t q = 0; q < rank; q++) sum[q] += literal & 1 ? -row[q] : row[q];
    row += rank;
  }
  for (size_t v = 0; v < size; v++) {
    if (members[v] < 2) continue;
    float *sum = result.Data() + v * rank, square = 0;
    for (size_t q = 0; q < rank; q++) square += sum[q] * sum[q];
    for (size_t q = 0; q < rank; q++) sum[q] = square < kCancelled ? q == 0 : sum[q] / std::sqrt(square);
  }
  return result;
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
