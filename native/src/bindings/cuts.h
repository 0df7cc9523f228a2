// Checked reading of cuts and of separation plans, for the bindings that take them.
#pragma once

#include <cstring>
#include <vector>

#include "binding.h"
#include "separation.h"

// Literals must fit 16 bits, and positions in a matrix 31.
constexpr int kMaxVertices = 16'000;

inline std::vector<Cut> cutsOf(Napi::Value literals, int size) {
  auto slots = arrayOf<uint16_t>(literals);
  require(slots.size_bytes() % sizeof(Cut) == 0 && slots.size() < (1u << 30), "whole cuts");
  std::vector<Cut> cuts(slots.size_bytes() / sizeof(Cut));
  if (!cuts.empty()) std::memcpy(cuts.data(), slots.data(), slots.size_bytes());
  bool valid = true;
  for (const Cut& cut : cuts) {
    valid &= cut.size % 2 == 1 && cut.size >= 3 && cut.size <= kMaxLiterals;
    for (int a = 0; a < kMaxLiterals; a++) valid &= (a >= cut.size) | (cut.literal[a] < 2 * size);
  }
  require(valid, "cuts of an odd number of literals in range");
  return cuts;
}

inline bool isNormal(const Cut& cut) {
  bool normal = !(cut.literal[0] & 1);
  for (int a = 1; a < cut.size; a++) normal &= cut.literal[a - 1] <= cut.literal[a];
  return normal;
}

template <class Multipliers>
Napi::Value toCuts(Napi::Env env, const std::vector<Cut>& cuts, const Multipliers& multipliers) {
  auto literals = Napi::Uint16Array::New(env, cuts.size() * sizeof(Cut) / 2);
  if (!cuts.empty()) std::memcpy(literals.Data(), cuts.data(), cuts.size() * sizeof(Cut));
  auto result = Napi::Object::New(env);
  result.Set("literals", literals), result.Set("multipliers", toArray(env, multipliers));
  return result;
}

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
          seedOf(fieldOf(plan, "seed"))};
}
