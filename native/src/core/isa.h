// Choice of instruction set at run time.
//
// A *.simd.cc file is compiled once for each set, with ISA defined as its name, and puts its code in namespace ISA. It
// must not instantiate library templates or inline functions outside that namespace: the linker keeps one copy of each,
// and might keep the AVX-512 one. So kernels take plain pointers, and their callers own the memory.
#pragma once

enum class Isa { kBaseline, kAvx2, kAvx512 };

Isa bestIsa();
// The calling thread's choice.
Isa& activeIsa();

// Declares `name`, a table of function pointers that a *.simd.cc file defines, and `name##Now()`, which picks one.
#if defined(__x86_64__)
#define DECLARE_KERNELS(Table, name)                                                                             \
  namespace baseline {                                                                                           \
  extern const Table name;                                                                                       \
  }                                                                                                              \
  namespace avx2 {                                                                                               \
  extern const Table name;                                                                                       \
  }                                                                                                              \
  namespace avx512 {                                                                                             \
  extern const Table name;                                                                                       \
  }                                                                                                              \
  static inline const Table& name##Now() {                                                                       \
    return activeIsa() == Isa::kAvx512 ? avx512::name : activeIsa() == Isa::kAvx2 ? avx2::name : baseline::name; \
  }
#else
#define DECLARE_KERNELS(Table, name) \
  namespace baseline {               \
  extern const Table name;           \
  }                                  \
  static inline const Table& name##Now() { return baseline::name; }
#endif

inline constexpr const char* kIsaNames[] = {"baseline", "avx2", "avx512"};
