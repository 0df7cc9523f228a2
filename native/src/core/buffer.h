// A vector whose data starts on a cache line, for the kernels.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

template <class T>
struct CacheAligned {
  using value_type = T;
  CacheAligned() = default;
  template <class U>
  CacheAligned(const CacheAligned<U>&) {}
  T* allocate(size_t count) { return static_cast<T*>(::operator new (count * sizeof(T), std::align_val_t{64})); }
  void deallocate(T* data, size_t) { ::operator delete (data, std::align_val_t{64}); }
  bool operator==(const CacheAligned&) const = default;
};

template <class T>
using Buffer = std::vector<T, CacheAligned<T>>;

// Rows are padded to a multiple of this many values, which every instruction set's vectors divide.
constexpr int kPadding = 16;
constexpr int padded(int count) { return (count + kPadding - 1) / kPadding * kPadding; }
