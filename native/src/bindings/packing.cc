// The two long lists of a proof's leaf, packed as docs/proofs.md lays them out. See native/packing.ts.
#include <bit>

#include "bindings/cuts.h"

static uint8_t* putCount(uint8_t* at, uint64_t value) {
  for (; value >= 128; value >>= 7) *at++ = uint8_t(value | 128);
  *at++ = uint8_t(value);
  return at;
}

static uint8_t* putInteger(uint8_t* at, int64_t value) {
  return putCount(at, uint64_t(std::abs(value)) << 1 | (value < 0));
}

// The start of an array with room for so many bytes.
static uint8_t* roomOf(Napi::Value array, size_t bytes) {
  auto room = arrayOf<uint8_t>(array);
  require(room.size() >= bytes, "room for the bytes");
  return room.data();
}

static Export packCuts("packCuts", [](Call call) -> Napi::Value {
  auto cuts = cutsIn(arrayOf<uint16_t>(call[0]));
  uint8_t *begin = roomOf(call[1], 3 * (kMaxLiterals + 1) * cuts.size()), *at = begin;
  for (Cut cut : cuts) {
    require(cut.size <= kMaxLiterals, "cuts that fit their slots");
    if (!std::is_sorted(cut.literal, cut.literal + cut.size)) std::stable_sort(cut.literal, cut.literal + cut.size);
    at = putCount(at, cut.size);
    for (int a = 0; a < cut.size; a++) at = putCount(at, cut.literal[a] - (a > 0 ? cut.literal[a - 1] : 0));
  }
  return Napi::Number::New(call.Env(), double(at - begin));
});

static Export packGrid("packGrid", [](Call call) -> Napi::Value {
  auto values = arrayOf<double>(call[0]);
  const int least = int(wholeOf(call[1], -900, 0));
  uint8_t *begin = roomOf(call[2], 8 * (values.size() + 1)), *at = begin;
  double largest = 0;
  for (double value : values) {
    require(std::isfinite(value), "finite multipliers");
    largest = largest > std::fabs(value) ? largest : std::fabs(value);
  }
  const int finest = largest == 0 ? 0 : std::max(least, std::ilogb(largest) - 52);
  const double scale = std::ldexp(1, -finest);
  uint64_t bits = 0;
  for (double value : values) bits |= uint64_t(std::fabs(value) * scale);
  const int spare = bits == 0 ? 0 : std::countr_zero(bits);
  at = putInteger(at, finest + spare);
  for (double value : values) at = putInteger(at, int64_t(value * scale) >> spare);
  return Napi::Number::New(call.Env(), double(at - begin));
});
