// The system's LAPACK, found at run time, so that building needs none. Matrices are stored by columns.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

// One thread's use of a library. The library itself is shared by all threads, and stays loaded.
class Lapack {
 public:
  // Null if the file cannot be loaded, or lacks a routine, or if a limit on memory leaves no room for it.
  static std::unique_ptr<Lapack> open(const std::string& file);
  Lapack();
  ~Lapack();

  // What the library says of itself, if anything.
  std::string version;

  // Replaces the lower triangle by its Cholesky factor, or says that there is none.
  bool cholesky(int n, double* a);
  // Replaces a Cholesky factor by the whole inverse of its matrix.
  void invert(int n, double* factor);
  void solve(int n, const double* factor, double* b);
  // out = a b, where a is n x k and b is k x m.
  void multiply(int n, int k, int m, const double* a, const double* b, double* out);
  // out = a a', where a is n x k.
  void gram(int n, int k, const double* a, double* out);
  // Writes the positive eigenvalues, ascending, and their eigenvectors, each times the root of its eigenvalue; and the
  // sum of those vectors' squares into `part`. Returns how many there are, or -1 if LAPACK fails.
  int positivePart(int n, const double* a, bool single, double* values, double* vectors, double* part);

 private:
  // Fortran passes everything by address, and then the length of each string.
  using Int = const int*;
  using Text = const char*;
  template <class T>
  struct Precision {
    void (*sytrd)(Text, Int, T*, Int, T*, T*, T*, T*, Int, int*, size_t);
    void (*stedc)(Text, Int, T*, T*, T*, Int, T*, Int, int*, Int, int*, size_t);
    void (*ormtr)(Text, Text, Text, Int, Int, T*, Int, T*, T*, Int, T*, Int, int*, size_t, size_t, size_t);
    void (*syrk)(Text, Text, Int, Int, const T*, const T*, Int, const T*, T*, Int, size_t, size_t);
    std::vector<T> space;
  };
  Precision<float> singles;
  Precision<double> doubles;
  void (*potrf)(Text, Int, double*, Int, int*, size_t);
  void (*potri)(Text, Int, double*, Int, int*, size_t);
  void (*potrs)(Text, Int, Int, const double*, Int, double*, Int, int*, size_t);
  void (*gemm)(Text, Text, Int, Int, Int, const double*, const double*, Int, const double*, Int, const double*, double*,
               Int, size_t, size_t);
  std::vector<int> integers;
  bool needsLock = false;

  std::unique_lock<std::mutex> turn() const;
  template <class T>
  int positivePartIn(Precision<T>& with, int n, const double* a, double* values, double* vectors, double* part);
};
