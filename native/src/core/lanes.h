// Vectors as wide as the instruction set that this file is being compiled for.
#pragma once

#include <cstdint>

namespace ISA {

#if defined(__AVX512F__)
constexpr int kBytes = 64;
#elif defined(__AVX2__)
constexpr int kBytes = 32;
#else
constexpr int kBytes = 16;
#endif
constexpr int kLanes = kBytes / 4;
constexpr int kDoubleLanes = kBytes / 8;

typedef float Floats __attribute__((vector_size(kBytes), aligned(4), may_alias));
typedef int32_t Ints __attribute__((vector_size(kBytes), aligned(4), may_alias));
typedef double Doubles __attribute__((vector_size(kBytes), aligned(8), may_alias));

static inline Floats& lanes(float* at) { return *reinterpret_cast<Floats*>(at); }
static inline const Floats& lanes(const float* at) { return *reinterpret_cast<const Floats*>(at); }
static inline Ints& lanes(int32_t* at) { return *reinterpret_cast<Ints*>(at); }
static inline const Ints& lanes(const int32_t* at) { return *reinterpret_cast<const Ints*>(at); }
static inline Doubles& lanes(double* at) { return *reinterpret_cast<Doubles*>(at); }
static inline const Doubles& lanes(const double* at) { return *reinterpret_cast<const Doubles*>(at); }

}  // namespace ISA
