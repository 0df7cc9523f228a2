// A dense move in one pass. With whole lanes, gain and tie share a word, so that one maximum finds the move; gains too
// large for the word are clamped, and if a clamped one wins, two exact passes decide. Doubles always take those two.
#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include "core/lanes.h"
#include "flip/scan.h"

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
inline auto updatedGains(const MoveView<T>& view, const void* row, T factor, int v) {
  auto field = lanes(view.field + v);
  if constexpr (!__is_same(Row, NoRow)) {
    field += factor * widened(static_cast<const Row*>(row) + v);
    lanes(view.field + v) = field;
  }
  return field * lanes(view.direction + v);
}

template <class T, class Row>
Choice<T> chooseExactly(const MoveView<T>& shared, const void* row, T factor, T now) {
  const MoveView<T> view = shared;
  constexpr int kStep = kBytes / sizeof(T);
  using Vector = decltype(widened(view.tie));
  const Vector none = Vector{} + T(sizeof(T) == 4 ? -0x1p31 : -0x1p60);
  Vector best = none, top = none, tie = Vector{} - 1;
  for (int v = 0; v < view.size; v += kStep) {
    Vector gain = updatedGains<T, Row>(view, row, factor, v);
    top = larger(top, gain);
    best = larger(best, lanes(view.until + v) <= now ? gain : none);
  }
  T wanted = largest<T>(best);
  for (int v = 0; v < view.size; v += kStep) {
    Vector gain = lanes(view.until + v) <= now ? updatedGains<T, NoRow>(view, row, factor, v) : none + 1024;
    tie = larger(tie, gain == wanted ? lanes(view.tie + v) : tie);
  }
  return {wanted, largest<T>(top), int64_t(largest<T>(tie))};
}

template <class Row>
Choice<int32_t> choosePacked(const MoveView<int32_t>& shared, const void* row, int32_t factor, int32_t now) {
  const MoveView<int32_t> view = shared;
  const int32_t limit = INT32_MAX >> view.tieBits;
  const Ints floor = Ints{} - limit;
  Ints best = Ints{} + INT32_MIN, top = best;
  for (int v = 0; v < view.size; v += kLanes) {
    Ints gain = updatedGains<int32_t, Row>(view, row, factor, v);
    top = larger(top, gain);
    Ints key = larger(gain, floor) << view.tieBits | lanes(view.tie + v);
    best = lanes(view.until + v) <= now ? larger(best, key) : best;
  }
  int32_t key = largest<int32_t>(best);
  Choice<int32_t> choice{key >> view.tieBits, largest<int32_t>(top), key & ((1 << view.tieBits) - 1)};
  bool fits = choice.gain > -limit && choice.top <= limit;
  return fits ? choice : chooseExactly<int32_t, NoRow>(shared, nullptr, 0, now);
}

Choice<int32_t> choose(const MoveView<int32_t>& view, int32_t now) {
  return choosePacked<NoRow>(view, nullptr, 0, now);
}
Choice<double> choose(const MoveView<double>& view, double now) {
  return chooseExactly<double, NoRow>(view, nullptr, 0, now);
}

}  // namespace

extern const FlipKernels flipKernels{
    {add<int32_t, int8_t>, choosePacked<int8_t>, choose},
    {add<int32_t, int16_t>, choosePacked<int16_t>, choose},
    {add<int32_t, int32_t>, choosePacked<int32_t>, choose},
    {add<double, double>, chooseExactly<double, double>, choose},
};

}  // namespace ISA
