#include "cuts/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "core/shuffles.h"

namespace ISA {
namespace {

template <int size>
void listEntriesWith(const Cut* cuts, int count, int fewer, const int32_t* rowStart, uint32_t* entries) {
  for (int t = 0; t < count; t++) {
    const uint16_t* literal = cuts[t].literal;
    // The literals of the rarer sign go first.
    int vertex[size], negated = 0;
    for (int a = 0; a < size; a++) negated += literal[a] & 1;
    const int rarer = negated == fewer;
#pragma GCC unroll 11
    for (int a = 0, front = 0, back = fewer; a < size; a++) {
      const int isRarer = (literal[a] & 1) == rarer;
      vertex[isRarer ? front : back] = literal[a] >> 1, front += isRarer, back += 1 - isRarer;
    }
    int start[size];
#pragma GCC unroll 11
    for (int a = 0; a < size; a++) start[a] = rowStart[2 * vertex[a]];
#pragma GCC unroll 11
    for (int b = 1; b < size; b++) {
#pragma GCC unroll 11
      for (int a = 0; a < b; a++) {
        const int upper = start[a] + vertex[b], lower = start[b] + vertex[a];
        *entries++ = upper < lower ? upper : lower;
      }
    }
  }
}

template <int size, int fewer>
void readWith(const uint32_t* entries, int count, const float* X, float* violation) {
  for (int t = 0; t < count; t++) {
    float same = (size - 1) / 2, opposite = 0;
#pragma GCC unroll 11
    for (int b = 1; b < size; b++) {
#pragma GCC unroll 11
      for (int a = 0; a < b; a++) (a < fewer && b >= fewer ? opposite : same) += X[*entries++];
    }
    violation[t] = opposite - same;
  }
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

// Writes a whole vector past the last.
inline int listPositive(const float* values, int count, int32_t* places) {
  int length = 0, t = 0;
#if defined(__AVX512F__)
  for (; t + kLanes <= count; t += kLanes) {
    const __mmask16 isPositive = _mm512_cmp_ps_mask(lanes(values + t), Floats{}, _CMP_GT_OQ);
    lanes(places + length) = Ints(_mm512_maskz_compress_epi32(isPositive, __m512i(laneNumbers() + t)));
    length += __builtin_popcount(isPositive);
  }
#endif
  for (; t < count; t++) places[length] = t, length += values[t] > 0;
  return length;
}

template <int size, int fewer>
void addGradientsWith(const uint32_t* all, int count, const float* trial, float* sums, int32_t* active) {
  for (int u = 0, live = listPositive(trial, count, active); u < live; u++) {
    const uint32_t* entries = all + long(active[u]) * entriesOf(size);
    const float mu = trial[active[u]], negated = -mu;
#pragma GCC unroll 11
    for (int b = 1; b < size; b++) {
#pragma GCC unroll 11
      for (int a = 0; a < b; a++) sums[*entries++] += a < fewer && b >= fewer ? negated : mu;
    }
  }
}

template <int kind>
constexpr KindKernels kernelsOf() {
  constexpr int size = sizeOfKind(kind), fewer = kind - firstKindOf(size);
  return {[](const Cut* cuts, int count, const int32_t* rowStart, uint32_t* entries) {
            listEntriesWith<size>(cuts, count, fewer, rowStart, entries);
          },
          readWith<size, fewer>, addGradientsWith<size, fewer>};
}

template <int... kind>
constexpr CutKernels::ByKind byKind(std::integer_sequence<int, kind...>) {
  return {kernelsOf<kind>()...};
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

// A cut b under tabu search. Its memory holds Xb, a mask of the vertices that it has never used, and its signed rows.
template <int size>
class Walker {
 public:
  void start(const FixedGram& given, const WalkStart& from, int16_t* memory) {
    gram = given, cut = from.cut, field = memory, open = memory + gram.stride;
    for (int j = 0; j < gram.size; j += kShortLanes) shorts(field + j) = Shorts{}, shorts(open + j) = Shorts{} - 1;
    for (int j = gram.size; j % kShortLanes != 0; j++) open[j] = 0;
    for (int a = 0; a < cut.size; a++) put<false>(a, cut.literal[a]);
    for (int vertex = from.vertex; cut.size < size; vertex = -1) {
      if (vertex < 0 || !open[vertex]) {
        Largest largest;
        for (int j = 0; j < gram.size; j += kShortLanes)
          largest.see((sizeOf(shorts(field + j)) + 1) & shorts(open + j), j);
        vertex = largest.position();
      }
      put<false>(cut.size++, 2 * vertex + (field[vertex] > 0));
    }
  }

  // Returns by how much b'Xb is under 1.
  int weigh() {
    int square = 0;
#pragma GCC unroll 11
    for (int a = 0; a < size; a++) {
      const int own = signOf(cut.literal[a]) * field[cut.literal[a] >> 1];
      // The limit keeps the scan's sums within 16 bits.
      square += own, share[a] = int16_t(own > 2 * kGramOne ? 2 * kGramOne : own);
    }
    return kGramOne - square;
  }

  // Finds the best swap for a vertex not used before, even if that raises b'Xb. Swapping literal a for vertex j changes
  // it by 2 (1 - share(a) - |field[j] - row(a)[j]|).
  void scan() {
    Largest largest;
    for (int j = 0; j < gram.size; j += kShortLanes) {
      const Shorts here = shorts(field + j);
      Shorts most = Shorts{} + 1;
#pragma GCC unroll 11
      for (int a = 0; a < size; a++) most = larger(most, sizeOf(here - shorts(rowOf(a) + j)) + share[a]);
      largest.see(most & shorts(open + j), j);
    }
    in = largest.position();
  }

  void swap() {
    int tagged = 0;
#pragma GCC unroll 11
    for (int a = 0; a < size; a++) {
      const int gain = (sizeOf(field[in] - rowOf(a)[in]) + share[a]) * 16 + a;
      tagged = gain > tagged ? gain : tagged;
    }
    put<true>(tagged % 16, 2 * in + (field[in] > rowOf(tagged % 16)[in]));
  }

  Cut cut;

 private:
  static int16_t signOf(int literal) { return int16_t(1 - 2 * (literal & 1)); }
  int16_t* rowOf(int a) const { return open + (1 + a) * gram.stride; }

  template <bool replaces>
  void put(int a, int literal) {
    const int16_t *entries = gram.entries + (literal >> 1) * gram.stride, sign = signOf(literal);
    int16_t *row = rowOf(a), *sum = field;
    for (int j = 0, end = gram.size; j < end; j += kShortLanes) {
      const Shorts fresh = sign * shorts(entries + j);
      shorts(sum + j) += replaces ? fresh - shorts(row + j) : fresh;
      shorts(row + j) = fresh;
    }
    cut.literal[a] = uint16_t(literal), open[literal >> 1] = 0;
  }

  FixedGram gram;
  int16_t *field, *open, share[size];
  int in;
};

// Each step of a walk waits for the one before, so several walks take theirs in turn.
template <int size>
int walkWith(const FixedGram& gram, const WalkStart* starts, int count, int moves, int least, ViolatedCut* found,
             int16_t* scratch) {
  Walker<size> walkers[kWalksAtOnce];
  int length = 0;
  for (int w = 0; w < count; w++) walkers[w].start(gram, starts[w], scratch + w * (size + 2) * gram.stride);
  for (int move = 0;; move++) {
    for (int w = 0; w < count; w++) {
      const int shortfall = walkers[w].weigh();
      found[length] = {walkers[w].cut, shortfall};
      length += (shortfall > least) & (move > 0 || starts[w].cut.size < size);
    }
    if (move == moves || size + move >= gram.size) return length;
    for (int w = 0; w < count; w++) walkers[w].scan();
    for (int w = 0; w < count; w++) walkers[w].swap();
  }
}

int walk(const FixedGram& gram, const WalkStart* starts, int count, int moves, int least, ViolatedCut* found,
         int16_t* scratch) {
  constexpr decltype(&walk) with[] = {walkWith<5>, walkWith<7>, walkWith<9>, walkWith<11>};
  return with[starts->size / 2 - 2](gram, starts, count, moves, least, found, scratch);
}

}  // namespace

const CutKernels cutKernels = {
    byKind(std::make_integer_sequence<int, kCutKinds>{}), setPenalties, evaluate, blend, toFixed, triangles, walk};

}  // namespace ISA
