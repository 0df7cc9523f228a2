#include "algebra/lapack.h"

#include <dlfcn.h>
#include <sched.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>

static std::atomic<size_t> openCount = 0;

Lapack::Lapack() { openCount++; }
Lapack::~Lapack() { openCount--; }

static std::mutex& libraryLock() {
  static std::mutex lock;
  return lock;
}

// OpenBLAS starts a thread for each processor as it loads. On Linux it is shown one processor for that moment, since
// changing the environment there would race with other threads that read it.
static void* loadWithOneThread(const char* file) {
#ifdef __linux__
  cpu_set_t all, one;
  CPU_ZERO(&one);
  int here = sched_getcpu();
  if (here >= 0) CPU_SET(here, &one);
  bool narrowed = sched_getaffinity(0, sizeof all, &all) == 0 && sched_setaffinity(0, sizeof one, &one) == 0;
  void* library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  if (narrowed) sched_setaffinity(0, sizeof all, &all);
  return library;
#else
  setenv("OPENBLAS_NUM_THREADS", "1", 0);
  setenv("VECLIB_MAXIMUM_THREADS", "1", 0);
  return dlopen(file, RTLD_NOW | RTLD_LOCAL);
#endif
}

// OpenBLAS maps 128 MB for each thread that calls it, and under a limit on memory it tries again for ever. So a thread
// opens it only if there is room for its own buffer, for those of the threads before it, and for the library.
static bool hasRoomForBuffers(size_t threads) {
  const size_t bytes = (threads + 1) * (size_t(160) << 20);
  void* room = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

std::unique_ptr<Lapack> Lapack::open(const std::string& file) {
  std::lock_guard guard(libraryLock());
  if (!hasRoomForBuffers(openCount + 1)) return nullptr;
  void* library = loadWithOneThread(file.c_str());
  if (!library) return nullptr;
  auto find = [library]<class Function>(Function*& function, const std::string& name) {
    function = reinterpret_cast<Function*>(dlsym(library, name.c_str()));
    return function != nullptr;
  };
  auto findAll = [&](auto& with, const std::string& letter) {
    return find(with.sytrd, letter + "sytrd_") && find(with.stedc, letter + "stedc_") &&
           find(with.ormtr, letter + "ormtr_") && find(with.syrk, letter + "syrk_");
  };
  auto self = std::make_unique<Lapack>();
  if (!(findAll(self->singles, "s") && findAll(self->doubles, "d") && find(self->potrf, "dpotrf_") &&
        find(self->potri, "dpotri_") && find(self->potrs, "dpotrs_") && find(self->gemm, "dgemm_"))) {
    return nullptr;
  }
  if (const char* (*config)(); find(config, "openblas_get_config")) self->version = config();
  if (self->version.find("USE64BITINT") != std::string::npos) return nullptr;
  if (void (*setThreads)(int); find(setThreads, "openblas_set_num_threads")) setThreads(1);
  if (int (*setThreads)(int); find(setThreads, "MKL_Set_Num_Threads_Local")) setThreads(1);
  if (int (*parallel)(); find(parallel, "openblas_get_parallel")) self->needsLock = parallel() == 0;
  return self;
}

// An OpenBLAS that was built without threads may hand one buffer to two callers, so they take turns.
std::unique_lock<std::mutex> Lapack::turn() const {
  return needsLock ? std::unique_lock(libraryLock()) : std::unique_lock<std::mutex>();
}

template <class T>
static void mirrorLower(size_t n, const T* from, double* to) {
  for (size_t j = 0; j < n; j++)
    for (size_t i = j; i < n; i++) to[i * n + j] = to[j * n + i] = from[j * n + i];
}

bool Lapack::cholesky(int n, double* a) {
  auto lock = turn();
  int info;
  potrf("L", &n, a, &n, &info, 1);
  // Some libraries let a NaN pass for a positive pivot.
  for (size_t i = 0; info == 0 && i < size_t(n); i++) info = !std::isfinite(a[i * n + i]);
  return info == 0;
}

void Lapack::invert(int n, double* factor) {
  auto lock = turn();
  int info;
  potri("L", &n, factor, &n, &info, 1);
  mirrorLower(n, factor, factor);
}

void Lapack::solve(int n, const double* factor, double* b) {
  auto lock = turn();
  int info, one = 1;
  potrs("L", &n, &one, factor, &n, b, &n, &info, 1);
}

void Lapack::multiply(int n, int k, int m, const double* a, const double* b, double* out) {
  auto lock = turn();
  double one = 1, zero = 0;
  gemm("N", "N", &n, &m, &k, &one, a, &n, b, &k, &zero, out, &n, 1, 1);
}

void Lapack::gram(int n, int k, const double* a, double* out) {
  auto lock = turn();
  double one = 1, zero = 0;
  doubles.syrk("L", "N", &n, &k, &one, a, &n, &zero, out, &n, 1, 1);
  mirrorLower(n, out, out);
}

// Divide and conquer on the tridiagonal form, of whose eigenvectors only the wanted ones are carried back.
template <class T>
int Lapack::positivePartIn(Precision<T>& with, int n, const double* a, double* values, double* vectors, double* part) {
  size_t square = size_t(n) * n;
  int info, workSize = n * n + 70 * n + 4200, integerSize = 5 * n + 3;
  with.space.resize(2 * square + 3 * n + workSize);
  integers.resize(integerSize);
  T *matrix = with.space.data(), *z = matrix + square, *d = z + square, *e = d + n, *tau = e + n, *work = tau + n;
  // Entries far under the rounding error would only breed subnormal numbers, which are slow.
  for (size_t at = 0; at < square; at++) matrix[at] = std::abs(a[at]) < 1e-18 ? 0 : T(a[at]);
  with.sytrd("L", &n, matrix, &n, d, e, tau, work, &workSize, &info, 1);
  with.stedc("I", &n, d, e, z, &n, work, &workSize, integers.data(), &integerSize, &info, 1);
  if (info != 0) return -1;
  int rank = 0;
  while (rank < n && d[n - 1 - rank] > 0) rank++;
  d += n - rank;
  z += size_t(n - rank) * n;
  with.ormtr("L", "L", "N", &n, &rank, matrix, &n, tau, z, &n, work, &workSize, &info, 1, 1, 1);
  for (size_t k = 0; k < size_t(rank); k++) {
    values[k] = d[k];
    T root = std::sqrt(d[k]);
    for (size_t at = k * n; at < (k + 1) * n; at++) vectors[at] = z[at] *= root;
  }
  T one = 1, zero = 0;
  with.syrk("L", "N", &n, &rank, &one, z, &n, &zero, matrix, &n, 1, 1);
  mirrorLower(n, matrix, part);
  return rank;
}

int Lapack::positivePart(int n, const double* a, bool single, double* values, double* vectors, double* part) {
  // Past this size, squares overflow single precision.
  for (size_t at = 0; at < size_t(n) * n; at++)
    if (!(std::abs(a[at]) < (single ? 1e15 : 1e100))) return -1;
  auto lock = turn();
  return single ? positivePartIn(singles, n, a, values, vectors, part)
                : positivePartIn(doubles, n, a, values, vectors, part);
}
