// Large arrays that are read at random: with ordinary pages nearly every read also misses the translation cache.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace flip {

// Resizes a vector, asking for huge pages first where the system has them.
template <class Vector>
void resizeOnHugePages(Vector& vector, size_t count, typename Vector::value_type value = {}) {
#if defined(MADV_HUGEPAGE)
  constexpr uintptr_t kPage = 2 << 20;
  if (count > vector.capacity()) {
    vector.reserve(count);
    uintptr_t at = reinterpret_cast<uintptr_t>(vector.data());
    uintptr_t begin = (at + kPage - 1) / kPage * kPage, end = (at + count * sizeof(value)) / kPage * kPage;
    if (begin < end) madvise(reinterpret_cast<void*>(begin), end - begin, MADV_HUGEPAGE);
  }
#endif
  vector.resize(count, value);
}

}  // namespace flip
