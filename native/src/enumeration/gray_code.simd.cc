// Enumeration in two parts. The outer spins follow a Gray code. For each of their points the inner spins feel only a
// linear field, and the best of their tabulated values under it is found by folding the table in half, once for each
// spin, which vectorises. All sums are of whole numbers that doubles hold exactly.
#include "enumeration/gray_code.h"

namespace ISA {
namespace {

// Inner spins: their table and its folds fill half of the first cache.
constexpr int kMostInner = 10;

// Entry x of a table is for the point whose spin k is -1 where bit k of x is set.
inline void fold(const double* __restrict table, double* __restrict folded, int half, double field) {
  for (int x = 0; x < half; x++) {
    double up = table[x] + field, down = table[x + half] - field;
    folded[x] = up > down ? up : down;
  }
}

// Adds a spin to a table of a linear function.
inline void extend(double* table, int half, double field) {
  for (int x = 0; x < half; x++) table[x + half] = table[x] - field, table[x] += field;
}

double enumerate(int size, const double* weights, int8_t* spins) {
  int inner = size - 1 < kMostInner ? size - 1 : kMostInner, outer = size - inner;
  alignas(64) double table[1 << kMostInner] = {}, scratch[1 << kMostInner];
  for (int k = 0; k < inner; k++) {
    scratch[0] = 0;
    for (int j = 0; j < k; j++) extend(scratch, 1 << j, weights[(outer + k) * size + outer + j]);
    for (int x = 0; x < 1 << k; x++) table[x + (1 << k)] = table[x] - scratch[x], table[x] += scratch[x];
  }
  // What the outer spins add to each vertex's coefficient, and their own value.
  double field[kMostEnumerated] = {}, value = 0, best = 0;
  for (int i = 0; i < outer; i++) {
    value += field[i];
    for (int j = 0; j < size; j++) field[j] += weights[i * size + j];
  }
  uint32_t code = 0, bestCode = 0;
  for (uint32_t step = 1;; step++) {
    const double* folded = table;
    for (int k = inner - 1; k >= 0; k--) {
      fold(folded, scratch + (1 << k), 1 << k, field[outer + k]);
      folded = scratch + (1 << k);
    }
    if (step == 1 || value + folded[0] > best) best = value + folded[0], bestCode = code;
    if (step == 1u << (outer - 1)) break;
    int i = 1 + __builtin_ctz(step);
    code ^= 1u << i;
    double change = code >> i & 1 ? -2 : 2;
    value += change * field[i];
    for (int j = 0; j < size; j++) field[j] += change * weights[i * size + j];
  }
  for (int i = 0; i < outer; i++) spins[i] = bestCode >> i & 1 ? -1 : 1;
  scratch[0] = 0;
  for (int k = 0; k < inner; k++) {
    double sum = 0;
    for (int i = 0; i < outer; i++) sum += spins[i] * weights[i * size + outer + k];
    extend(scratch, 1 << k, sum);
  }
  int top = 0;
  for (int x = 1; x < 1 << inner; x++) top = table[x] + scratch[x] > table[top] + scratch[top] ? x : top;
  for (int k = 0; k < inner; k++) spins[outer + k] = top >> k & 1 ? -1 : 1;
  return best;
}

}  // namespace

const EnumerationKernels enumerationKernels = {enumerate};

}  // namespace ISA
