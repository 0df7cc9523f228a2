// A cut as the native code and `Cuts.literals` both hold it: an odd multiset of literals whose sum is never zero.
#pragma once

#include <cstdint>

constexpr int kMaxLiterals = 11;

// Kept with its literals in rising order and the first one positive. A literal is 2 * vertex, plus 1 if negated.
struct Cut {
  uint16_t size;
  uint16_t literal[kMaxLiterals];
};
