// A dense move in one pass. With whole lanes, gain and tie share a word, so that one maximum finds the move; gains too
// large for the word are clamped, and if a clamped one wins, two exact passes decide. Doubles always take those two.
#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include "flip/scan.h"
#include "lanes.h"

namespace ISA {
namespace {

struct NoRow {};

template <class V>
inline V larger(V a, V b) {
  return a > b ? a : b;
}

template <class T, int bytes = kBytes, class V>
inline T largest(V all) {
  if constexpr (bytes == sizeof(T)) {
    return all[0];
  } else {
    typedef T Half __attribute__((vector_size(bytes / 2)));
    Half halves[2];
    __builtin_memcpy(halves, &all, bytes);
    return largest<T, bytes / 2>(larger(halves[0], halves[1]));
  }
}

inline Ints widened(const int32_t* at) { return lanes(at); }
inline Doubles widened(const double* at) { return lanes(at); }

template <class Narrow>
inline Ints widened(const Narrow* at) {
#if defined(__AVX512F__)
  if constexpr (sizeof(Narrow) == 1) return Ints(_mm512_maskz_cvtepi8_epi32(0xffff, *(const __m128i_u*)at));
  return Ints(_mm512_maskz_cvtepi16_epi32(0xffff, *(const __m256i_u*)at));
#elif defined(__AVX2__)
  if constexpr (sizeof(Narrow) == 1) return Ints(_mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i_u*)at)));
  return Ints(_mm256_cvtepi16_epi32(*(const __m128i_u*)at));
#else
  return Ints{at[0], at[1], at[2], at[3]};
#endif
}

template <class T, class Row>
void add(T* field, const void* row, T factor, int size) {
  for (int v = 0; v < size; v += kBytes / sizeof(T)) {
    lanes(field + v) += factor * widened(static_cast<const Row*>(row) + v);
  }
}

template <class T, class Row>
inline auto updatedGains(const Board<T>& board, const void* row, T factor, int v) {
  auto field = lanes(board.field + v);
  if constexpr (!__is_same(Row, NoRow)) {
    field += factor * widened(static_cast<const Row*>(row) + v);
    lanes(board.field + v) = field;
  }
  return field * lanes(board.facing + v);
}

template <class T, class Row>
Choice<T> chooseExactly(const Board<T>& shared, const void* row, T factor, T now) {
  const Board<T> board = shared;
  constexpr int kStep = kBytes / sizeof(T);
  using Vector = decltype(widened(board.tie));
  const Vector none = Vector{} + T(sizeof(T) == 4 ? -0x1p31 : -0x1p60);
  Vector best = none, top = none, tie = Vector{} - 1;
  for (int v = 0; v < board.size; v += kStep) {
    Vector gain = updatedGains<T, Row>(board, row, factor, v);
    top = larger(top, gain);
    best = larger(best, lanes(board.until + v) <= now ? gain : none);
  }
  T wanted = largest<T>(best);
  for (int v = 0; v < board.size; v += kStep) {
    Vector gain = lanes(board.until + v) <= now ? updatedGains<T, NoRow>(board, row, factor, v) : none + 1024;
    tie = larger(tie, gain == wanted ? lanes(board.tie + v) : tie);
  }
  return {wanted, largest<T>(top), int64_t(largest<T>(tie))};
}

template <class Row>
Choice<int32_t> choosePacked(const Board<int32_t>& shared, const void* row, int32_t factor, int32_t now) {
  const Board<int32_t> board = shared;
  const int32_t limit = INT32_MAX >> board.tieBits;
  const Ints floor = Ints{} - limit;
  Ints best = Ints{} + INT32_MIN, top = best;
  for (int v = 0; v < board.size; v += kLanes) {
    Ints gain = updatedGains<int32_t, Row>(board, row, factor, v);
    top = larger(top, gain);
    Ints key = larger(gain, floor) << board.tieBits | lanes(board.tie + v);
    best = lanes(board.until + v) <= now ? larger(best, key) : best;
  }
  int32_t key = largest<int32_t>(best);
  Choice<int32_t> choice{key >> board.tieBits, largest<int32_t>(top), key & ((1 << board.tieBits) - 1)};
  bool fits = choice.gain > -limit && choice.top <= limit;
  return fits ? choice : chooseExactly<int32_t, NoRow>(shared, nullptr, 0, now);
}

Choice<int32_t> choose(const Board<int32_t>& board, int32_t now) { return choosePacked<NoRow>(board, nullptr, 0, now); }
Choice<double> choose(const Board<double>& board, double now) {
  return chooseExactly<double, NoRow>(board, nullptr, 0, now);
}

}  // namespace

extern const FlipKernels flipKernels{
    {add<int32_t, int8_t>, choosePacked<int8_t>, choose},
    {add<int32_t, int16_t>, choosePacked<int16_t>, choose},
    {add<int32_t, int32_t>, choosePacked<int32_t>, choose},
    {add<double, double>, chooseExactly<double, double>, choose},
};

}  // namespace ISA
