// The source of all random choices in the native code, so that the same seed gives the same run.
#pragma once

#include <cstdint>

// Knuth's 64-bit linear congruential generator. Only the high half of its state is given out: the low bits have short
// periods.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint32_t next() { return uint32_t((state_ = state_ * 6364136223846793005u + 1442695040888963407u) >> 32); }
  uint64_t word() {
    const uint64_t high = next();
    return high << 32 | next();
  }
  // Uniform over the whole numbers from 0 up to, but without, `count`.
  int below(int count) { return int(uint64_t(next()) * uint32_t(count) >> 32); }
  // Uniform strictly between 0 and 1.
  double fraction() { return (next() + 0.5) * 0x1p-32; }

 private:
  uint64_t state_;
};

// Noise for entry (row, column) of a matrix, by the mixer of core/random.ts. It is a hash with no state, so that
// `Words` may be a vector of rows of any width, and every instruction set gets the same noise.
template <class Words>
static inline Words noiseAt(uint32_t seed, Words row, uint32_t column) {
  Words z = row * 0x632be5abu + seed + column * 0x9e3779b9u;
  z = (z ^ z >> 16) * 0x21f0aaadu;
  return (z ^ z >> 15) * 0x735a2d97u;
}
