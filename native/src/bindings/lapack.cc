// Dense linear algebra through the system's LAPACK. Each function takes the library's handle and then the order.
#include "algebra/lapack.h"

#include "bindings/binding.h"

static int orderOf(Napi::Value value) { return int(wholeOf(value, 1, 30000)); }

// An array with room for a matrix of this shape.
static double* matrixOf(Napi::Value value, size_t rows, size_t columns) {
  std::span<double> array = arrayOf<double>(value);
  require(array.size() >= rows * columns, "an array that holds the matrix");
  return array.data();
}

static Export openLapack("openLapack", [](Call call) -> Napi::Value {
  require(call[0].IsString(), "a file name");
  std::unique_ptr<Lapack> library = Lapack::open(call[0].As<Napi::String>().Utf8Value());
  if (!library) return call.Env().Undefined();
  auto opened = Napi::Object::New(call.Env());
  opened.Set("version", library->version);
  opened.Set("handle", toHandle(call.Env(), std::move(library)));
  return opened;
});

static Export cholesky("lapackCholesky", [](Call call) -> Napi::Value {
  int n = orderOf(call[1]);
  return Napi::Boolean::New(call.Env(), objectOf<Lapack>(call[0]).cholesky(n, matrixOf(call[2], n, n)));
});

static Export invert("lapackInvert", [](Call call) -> Napi::Value {
  int n = orderOf(call[1]);
  objectOf<Lapack>(call[0]).invert(n, matrixOf(call[2], n, n));
  return call.Env().Undefined();
});

static Export solve("lapackSolve", [](Call call) -> Napi::Value {
  int n = orderOf(call[1]);
  objectOf<Lapack>(call[0]).solve(n, matrixOf(call[2], n, n), matrixOf(call[3], n, 1));
  return call.Env().Undefined();
});

static Export multiply("lapackMultiply", [](Call call) -> Napi::Value {
  int n = orderOf(call[1]), k = orderOf(call[2]), m = orderOf(call[3]);
  objectOf<Lapack>(call[0]).multiply(n, k, m, matrixOf(call[4], n, k), matrixOf(call[5], k, m),
                                     matrixOf(call[6], n, m));
  return call.Env().Undefined();
});

static Export gram("lapackGram", [](Call call) -> Napi::Value {
  int n = orderOf(call[1]), k = int(wholeOf(call[2], 0, 1 << 30));
  objectOf<Lapack>(call[0]).gram(n, k, matrixOf(call[3], n, k), matrixOf(call[4], n, n));
  return call.Env().Undefined();
});

static Export positivePart("lapackPositivePart", [](Call call) -> Napi::Value {
  int n = orderOf(call[1]);
  require(call[3].IsBoolean(), "a boolean");
  int rank =
      objectOf<Lapack>(call[0]).positivePart(n, matrixOf(call[2], n, n), call[3].As<Napi::Boolean>(),
                                             matrixOf(call[4], n, 1), matrixOf(call[5], n, n), matrixOf(call[6], n, n));
  return Napi::Number::New(call.Env(), rank);
});
