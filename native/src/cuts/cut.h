// A cut as the native code and `Cuts.literals` both hold it: an odd multiset of literals whose sum is never zero.
#pragma once

#include <cstdint>

constexpr int kMaxLiterals = 11;

// Kept with its literals in rising order, the first one positive, and zeros after the last. A literal is 2 * vertex,
// plus 1 if negated.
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

// Slots past the last literal must be zero.
static inline int kindOf(const Cut& cut) {
  constexpr uint64_t lowBits = 0x0001000100010001;
  uint64_t words[3];
  __builtin_memcpy(words, &cut, sizeof words);
  // The product adds up the four slots of a word, of which the size, being odd, gives 1.
  const int negated = int(((words[0] & lowBits) + (words[1] & lowBits) + (words[2] & lowBits)) * lowBits >> 48) - 1;
  return firstKindOf(cut.size) + (2 * negated < cut.size ? negated : cut.size - negated);
}
