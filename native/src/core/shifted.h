#pragma once

#include <cstdint>

// The value over 2^shift, rounded down.
inline int64_t shifted(int64_t value, int shift) { return shift >= 0 ? value >> shift : value << -shift; }
