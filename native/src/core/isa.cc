#include "core/isa.h"

#include <cstdlib>
#include <cstring>

Isa bestIsa() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
    return Isa::kBaseline;
  }
  bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
              __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq");
  return wide ? Isa::kAvx512 : Isa::kAvx2;
#else
  return Isa::kBaseline;
#endif
}

static Isa firstChoice() {
  const char* wanted = std::getenv("BIQSOLVE_KERNELS");
  for (int isa = 0; wanted && isa < int(bestIsa()); isa++) {
    if (std::strcmp(wanted, kIsaNames[isa]) == 0) return Isa(isa);
  }
  return bestIsa();
}

Isa& activeIsa() {
  static thread_local Isa active = firstChoice();
  return active;
}
