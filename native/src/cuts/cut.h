// A cut as the native code and `Cuts.literals` both hold it: an odd multiset of literals whose sum is never zero.
#pragma once

#include <cstdint>

constexpr int kMaxLiterals = 11;

// Kept with its literals in rising order and the first one positive. A literal is 2 * vertex, plus 1 if negated.
struct Cut {
  uint16_t size;
  uint16_t literal[kMaxLiterals];
};

// Cuts are of one kind if they have the same size, and the same number of literals of their rarer sign.
static constexpr int firstKindOf(int size) { return size / 2 * (size / 2 + 1) / 2 - 1; }
constexpr int kCutKinds = firstKindOf(kMaxLiterals + 2);
static constexpr int sizeOfKind(int kind, int size = 3) {
  return kind < firstKindOf(size + 2) ? size : sizeOfKind(kind, size + 2);
}
static constexpr int entriesOf(int size) { return size * (size - 1) / 2; }

static inline int kindOf(const Cut& cut) {
  int negated = 0;
#pragma GCC unroll 11
  for (int a = 0; a < kMaxLiterals; a++) negated += cut.literal[a] & (a < cut.size);
  return firstKindOf(cut.size) + (2 * negated < cut.size ? negated : cut.size - negated);
}
