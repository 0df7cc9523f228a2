// See native/vector-sets.ts.
#include "algebra/vector_sets.h"

#include "bindings/binding.h"

static int countOf(std::span<double> vectors, size_t size) {
  require(vectors.size() % size == 0 && vectors.size() <= INT32_MAX, "whole vectors");
  return int(vectors.size() / size);
}

static Export dots("vectorDots", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[0], 1, INT32_MAX));
  const auto a = arrayOf<double>(call[1]), b = arrayOf<double>(call[2]);
  const int aCount = countOf(a, size), bCount = countOf(b, size);
  const auto out = arrayOf<double>(call[3], size_t(aCount) * bCount);
  vectorSetKernelsNow().dots(a.data(), aCount, b.data(), bCount, size, out.data());
  return call[3];
});

static Export addCombinations("vectorAddCombinations", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[0], 1, INT32_MAX));
  const auto to = arrayOf<double>(call[1]), from = arrayOf<double>(call[3]);
  const int toCount = countOf(to, size), fromCount = countOf(from, size);
  const auto by = arrayOf<double>(call[2], size_t(toCount) * fromCount);
  vectorSetKernelsNow().addCombinations(to.data(), toCount, by.data(), from.data(), fromCount, size);
  return {};
});
