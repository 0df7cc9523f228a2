#include "cuts/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "core/shuffles.h"

namespace ISA {
namespace {

template <int size>
void readWith(const Cut* cuts, int count, LiteralTables tables, const float* X, float* violation) {
  for (int t = 0; t < count; t++) {
    const uint16_t* literal = cuts[t].literal;
    const float* row[size];
    float inner[size] = {}, sum = (size - 1) / 2;
#pragma GCC unroll 11
    for (int b = 0; b < size; b++) row[b] = X + tables.rowStart[literal[b]];
#pragma GCC unroll 11
    for (int b = 1; b < size; b++) {
      const unsigned long column = literal[b] >> 1;
      inner[b] = row[0][column];
#pragma GCC unroll 11
      for (int a = 1; a < b; a++) inner[b] += tables.sign[literal[a]] * row[a][column];
      sum += tables.sign[literal[b]] * inner[b];
    }
    violation[t] = -sum;
  }
}

void read(const Cut* cuts, int count, LiteralTables tables, const float* X, float* violation) {
  constexpr decltype(&read) with[] = {readWith<3>, readWith<5>, readWith<7>, readWith<9>, readWith<11>};
  if (count > 0) with[cuts->size / 2 - 1](cuts, count, tables, X, violation);
}

template <int size>
void setPenaltiesWith(const Cut* cuts, int count, LiteralTables tables, const float* X, const float* multiplier,
                      float scale, float floor, float* penalty, float* curvature) {
  for (int t = 0; t < count; t++) {
    const uint16_t* literal = cuts[t].literal;
    float field[size], room[size], sum = 0;
#pragma GCC unroll 11
    for (int a = 0; a < size; a++) field[a] = tables.sign[literal[a]];
#pragma GCC unroll 11
    for (int a = 0; a < size; a++) {
      const float* row = X + tables.rowStart[literal[a]];
#pragma GCC unroll 11
      for (int b = a + 1; b < size; b++) {
        const float x = row[literal[b] >> 1];
        field[a] += tables.sign[literal[b]] * x, field[b] += tables.sign[literal[a]] * x;
      }
      const float left = 1 - field[a] * field[a];
      sum += room[a] = floor + (1 - floor) * __builtin_fabsf(left);
    }
    const float rho = penalty[t] = scale / sum;
    // A cut without a multiplier is active about half of the time.
    const float by = multiplier[t] > 0 ? rho : 0.5f * rho;
#pragma GCC unroll 11
    for (int a = 0; a < size; a++) curvature[literal[a] >> 1] += by * room[a];
  }
}

void setPenalties(const Cut* cuts, int count, LiteralTables tables, const float* X, const float* multiplier,
                  float scale, float floor, float* penalty, float* curvature) {
  constexpr decltype(&setPenalties) with[] = {setPenaltiesWith<3>, setPenaltiesWith<5>, setPenaltiesWith<7>,
                                              setPenaltiesWith<9>, setPenaltiesWith<11>};
  if (count > 0) with[cuts->size / 2 - 1](cuts, count, tables, X, multiplier, scale, floor, penalty, curvature);
}

// The arrays are padded to whole vectors, with zeros.
PenaltyTerms evaluate(const ConstraintView& view) {
  Floats augmented = {}, plain = {};
  for (int t = 0; t < view.count; t += kLanes) {
    const Floats lambda = lanes(view.multiplier + t), g = lanes(view.violation + t);
    const Floats rho = lanes(view.penalty + t), least = view.least ? lanes(view.least + t) : Floats{};
    const Floats raw = lambda + rho * g, mu = raw > least ? raw : least;
    lanes(view.trial + t) = mu;
    augmented += (raw > least ? g : -lambda / (rho + 1e-30f)) * (mu + lambda), plain += mu * g;
  }
  return {0.5 * sumOf(augmented), sumOf(plain)};
}

template <int size>
void addGradientsWith(const Cut* cuts, int count, LiteralTables tables, const float* trial, float* sums,
                      int32_t* active) {
  int live = 0;
  for (int t = 0; t < count; t++) active[live] = t, live += trial[t] > 0;
  for (int u = 0; u < live; u++) {
    const uint16_t* literal = cuts[active[u]].literal;
    const float mu = trial[active[u]];
    unsigned long column[size];
    float sign[size];
#pragma GCC unroll 11
    for (int b = 1; b < size; b++) column[b] = literal[b] >> 1, sign[b] = tables.sign[literal[b]];
#pragma GCC unroll 11
    for (int a = 0; a < size - 1; a++) {
      float* row = sums + tables.rowStart[literal[a]];
      const float weight = a == 0 ? mu : mu * sign[a];
#pragma GCC unroll 11
      for (int b = a + 1; b < size; b++) row[column[b]] += weight * sign[b];
    }
  }
}

void addGradients(const Cut* cuts, int count, LiteralTables tables, const float* trial, float* sums, int32_t* scratch) {
  constexpr decltype(&addGradients) with[] = {addGradientsWith<3>, addGradientsWith<5>, addGradientsWith<7>,
                                              addGradientsWith<9>, addGradientsWith<11>};
  if (count > 0) with[cuts->size / 2 - 1](cuts, count, tables, trial, sums, scratch);
}

void blend(float* mean, const float* latest, int count, float share) {
  for (int t = 0; t < count; t += kLanes) {
    lanes(mean + t) = share < 1 ? (1 - share) * lanes(mean + t) + share * lanes(latest + t) : lanes(latest + t);
  }
}

constexpr int kShortLanes = 2 * kLanes;
typedef int16_t Shorts __attribute__((vector_size(kBytes), aligned(2), may_alias));
typedef uint32_t Words __attribute__((vector_size(kBytes)));

inline Shorts& shorts(int16_t* at) { return *reinterpret_cast<Shorts*>(at); }
inline const Shorts& shorts(const int16_t* at) { return *reinterpret_cast<const Shorts*>(at); }
inline Shorts sizeOf(Shorts v) { return v < 0 ? -v : v; }
inline Shorts larger(Shorts a, Shorts b) { return a > b ? a : b; }
inline int sizeOf(int value) { return value < 0 ? -value : value; }

inline bool anyAbove(Shorts v, int16_t limit) {
#if defined(__AVX512BW__)
  return _mm512_cmpgt_epi16_mask(__m512i(v), _mm512_set1_epi16(limit));
#elif defined(__AVX2__)
  return _mm256_movemask_epi8(__m256i(v > limit));
#else
  return largestOf(Ints(v > limit) & 0x10001);
#endif
}

// The position of the largest of many values, found by carrying each position in the low half of its value.
class Largest {
 public:
  void see(Shorts values, int first) {
    const Ints position = 2 * laneNumbers() + first;
    const Ints even = Ints(Words(values) << 16) | position, odd = Ints(Words(values) & 0xffff0000u) | (position + 1);
    best = best > even ? best : even;
    best = best > odd ? best : odd;
  }
  int position() const { return largestOf(best) & 0xffff; }

 private:
  Ints best = Ints{} + INT32_MIN;
};

void toFixed(const float* X, int size, int stride, int16_t* entries, int fixedStride) {
  for (int i = 0; i < size; i++, X += stride, entries += fixedStride) {
    for (int j = 0; j < size; j++) {
      const float low = X[j] > -1 ? X[j] : -1, x = low < 1 ? low : 1;
      entries[j] = int16_t(int(x * kGramOne + (kGramOne + 0.5f)) - kGramOne);
    }
    for (int j = size; j < fixedStride; j++) entries[j] = 0;
  }
}

int triangles(const FixedGram& gram, int i, int least, ViolatedCut* found) {
  const int16_t* a = gram.entries + i * gram.stride;
  const int16_t limit = int16_t(kGramOne + least / 2);
  int count = 0;
  for (int j = i + 1; j + 1 < gram.size; j++) {
    const int16_t *b = gram.entries + j * gram.stride, x = a[j];
    const int first = (j + 1) / kShortLanes * kShortLanes;
    auto excess = [&](int k) {
      return larger(sizeOf(shorts(a + k) + shorts(b + k)) - x, sizeOf(shorts(a + k) - shorts(b + k)) + x);
    };
    Shorts most = excess(first);
    for (int k = first + kShortLanes; k < gram.size; k += kShortLanes) most = larger(most, excess(k));
    if (!anyAbove(most, limit)) continue;
    Largest largest;
    for (int k = first; k < gram.size; k += kShortLanes) largest.see(excess(k), k);
    const int k = largest.position();
    if (k == i || k == j) continue;
    const int sign = sizeOf(a[k] + b[k]) - x > sizeOf(a[k] - b[k]) + x ? 1 : -1, field = a[k] + sign * b[k];
    found[count++] = {{3, {uint16_t(2 * i), uint16_t(2 * j + (sign < 0)), uint16_t(2 * k + (field > 0))}},
                      2 * (sizeOf(field) - sign * x - kGramOne)};
  }
  return count;
}

// A cut b under local search, with Xb kept up to date.
class Walker {
 public:
  Walker(const FixedGram& gram, Cut& cut, int16_t* scratch)
      : gram(gram), cut(cut), field(scratch), open(scratch + gram.stride) {
    for (int j = 0; j < gram.size; j += kShortLanes) {
      Shorts sum = {};
      for (int a = 0; a < cut.size; a++) sum += signOf(a) * shorts(rowOf(a) + j);
      shorts(field + j) = sum, shorts(open + j) = Shorts{} - 1;
    }
    for (int j = gram.size; j % kShortLanes != 0; j++) open[j] = 0;
    for (int a = 0; a < cut.size; a++) open[cut.literal[a] >> 1] = 0;
  }

  int square() const {
    int sum = 0;
    for (int a = 0; a < cut.size; a++) sum += shareOf(a);
    return sum;
  }

  // Adds the vertex if it is not yet used, and otherwise the one that lowers b'Xb most.
  bool grow(int vertex) {
    if (vertex < 0 || !open[vertex]) {
      Largest largest;
      for (int j = 0; j < gram.size; j += kShortLanes) largest.see(sizeOf(shorts(field + j)) & shorts(open + j), j);
      vertex = largest.position();
    }
    if (!open[vertex]) return false;
    const int a = cut.size++;
    cut.literal[a] = uint16_t(2 * vertex + (field[vertex] > 0)), open[vertex] = 0;
    for (int j = 0; j < gram.size; j += kShortLanes) shorts(field + j) += signOf(a) * shorts(rowOf(a) + j);
    return true;
  }

  // Makes the best swap of one literal for a vertex not used before, unless that raises b'Xb and `onlyDown` is set.
  // Swapping literal a for vertex j changes b'Xb by 2 (1 - share(a) - |field[j] - sign(a) X[a][j]|).
  bool swap(bool onlyDown) {
    const int size = cut.size;
    const int16_t* row[kMaxLiterals];
    Shorts sign[kMaxLiterals], share[kMaxLiterals];
    for (int a = 0; a < size; a++) {
      if (sizeOf(shareOf(a)) > 2 * kGramOne) return false;
      row[a] = rowOf(a), sign[a] = Shorts{} + signOf(a), share[a] = Shorts{} + int16_t(shareOf(a));
    }
    Largest largest;
    for (int j = 0; j < gram.size; j += kShortLanes) {
      const Shorts here = shorts(field + j);
      Shorts most = {};
      for (int a = 0; a < size; a++) most = larger(most, sizeOf(here - sign[a] * shorts(row[a] + j)) + share[a]);
      largest.see(most & shorts(open + j), j);
    }
    const int in = largest.position();
    int tagged = 0;
    for (int a = 0; a < size; a++) {
      const int gain = (sizeOf(field[in] - signOf(a) * row[a][in]) + shareOf(a)) * 16 + a;
      tagged = gain > tagged ? gain : tagged;
    }
    if (!open[in] || (onlyDown && tagged / 16 <= kGramOne)) return false;
    const int out = tagged % 16;
    cut.literal[out] = uint16_t(2 * in + (field[in] > signOf(out) * row[out][in])), open[in] = 0;
    for (int j = 0; j < gram.size; j += kShortLanes) {
      shorts(field + j) += signOf(out) * shorts(rowOf(out) + j) - sign[out] * shorts(row[out] + j);
    }
    return true;
  }

 private:
  const FixedGram gram;
  Cut& cut;
  int16_t *field, *open;

  const int16_t* rowOf(int a) const { return gram.entries + (cut.literal[a] >> 1) * gram.stride; }
  int16_t signOf(int a) const { return int16_t(1 - 2 * (cut.literal[a] & 1)); }
  int shareOf(int a) const { return signOf(a) * field[cut.literal[a] >> 1]; }
};

bool descend(const FixedGram& gram, ViolatedCut& found, int grow, int moves, int16_t* scratch) {
  Walker walker(gram, found.cut, scratch);
  if (grow == kKeepSize ? !walker.swap(false) : !walker.grow(grow) || !walker.grow(kGrowGreedily)) return false;
  for (int move = 0; move < moves && walker.swap(walker.square() < kGramOne);) move++;
  found.shortfall = kGramOne - walker.square();
  return true;
}

}  // namespace

const CutKernels cutKernels = {read, setPenalties, evaluate, addGradients, blend, toFixed, triangles, descend};

}  // namespace ISA
