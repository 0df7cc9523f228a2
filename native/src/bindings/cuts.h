// Checked reading of cuts and of separation plans, for the bindings that take them.
#pragma once

#include "bindings/binding.h"
#include "cuts/separation.h"

// Literals must fit 16 bits, and positions in a matrix 31.
constexpr int kMaxVertices = 16'000;

// Valid until the call returns.
inline std::span<Cut> cutsIn(std::span<uint16_t> slots) {
  require(slots.size_bytes() % sizeof(Cut) == 0 && slots.size() < (1u << 30), "whole cuts");
  return {reinterpret_cast<Cut*>(slots.data()), slots.size_bytes() / sizeof(Cut)};
}

// Slots past a cut's last literal must be in range too, as they are when zero.
inline std::span<const Cut> cutsOf(Napi::Value literals, int size) {
  std::span<const Cut> cuts = cutsIn(arrayOf<uint16_t>(literals));
  bool valid = true;
  for (const Cut& cut : cuts) {
    uint16_t largest = 0;
#pragma GCC unroll 11
    for (uint16_t literal : cut.literal) largest = largest > literal ? largest : literal;
    valid &= (cut.size & 1) & (cut.size >= 3) & (cut.size <= kMaxLiterals) & (largest < 2 * size);
  }
  require(valid, "cuts of an odd number of literals in range");
  return cuts;
}

inline bool isNormal(const Cut& cut) {
  bool normal = !(cut.literal[0] & 1);
#pragma GCC unroll 11
  for (int a = 1; a < kMaxLiterals; a++)
    normal &= ((a >= cut.size) & (cut.literal[a] == 0)) | ((a < cut.size) & (cut.literal[a - 1] <= cut.literal[a]));
  return normal;
}

// New arrays for so many cuts, to be filled in place.
struct NewCuts {
  NewCuts(Napi::Env env, size_t count)
      : literalArray(Napi::Uint16Array::New(env, count * sizeof(Cut) / 2)),
        multiplierArray(Napi::Float64Array::New(env, count)),
        cuts(cutsIn(arrayOf<uint16_t>(literalArray))),
        multipliers(arrayOf<double>(multiplierArray)) {}

  Napi::Uint16Array literalArray;
  Napi::Float64Array multiplierArray;
  std::span<Cut> cuts;
  std::span<double> multipliers;

  // The first `count` of them.
  Napi::Value first(size_t count) const {
    Napi::Env env = literalArray.Env();
    auto result = Napi::Object::New(env);
    result.Set("literals", Napi::Uint16Array::New(env, count * sizeof(Cut) / 2, literalArray.ArrayBuffer(), 0));
    result.Set("multipliers", Napi::Float64Array::New(env, count, multiplierArray.ArrayBuffer(), 0));
    return result;
  }
};

inline float shareOf(Napi::Value value, double most = 1) {
  const double share = numberOf(value);
  require(share >= 0 && share <= most, "a number in range");
  return float(share);
}

inline SeparationPlan planOf(Napi::Value plan) {
  auto count = [&](const char* name) { return int(wholeOf(fieldOf(plan, name), 0, 1 << 22)); };
  return {count("most"),
          count("triangles"),
          count("searches"),
          count("moves"),
          int(wholeOf(fieldOf(plan, "maxSize"), 3, kMaxLiterals) - 1) | 1,
          shareOf(fieldOf(plan, "growth")),
          shareOf(fieldOf(plan, "violation")),
          shareOf(fieldOf(plan, "sizePower"), 4),
          seedOf(fieldOf(plan, "seed"))};
}
