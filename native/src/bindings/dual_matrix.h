// What the bindings of the dense and the sparse dual matrix share.
#pragma once

#include "algebra/lanczos.h"
#include "bindings/cuts.h"

template <class Matrix>
Matrix& formedOf(Napi::Value handle) {
  Matrix& dual = objectOf<Matrix>(handle);
  require(dual.size > 0, "a formed matrix");
  return dual;
}

inline std::pair<std::span<const Cut>, std::span<const double>> weightedCutsOf(Napi::Value given, int size) {
  auto cuts = cutsOf(fieldOf(given, "literals"), size);
  auto multipliers = arrayOf<double>(fieldOf(given, "multipliers"), cuts.size());
  require(std::all_of(multipliers.begin(), multipliers.end(), [](double mu) { return mu >= 0; }),
          "no negative multiplier");
  return {cuts, multipliers};
}

template <class Matrix>
Napi::Value describeFormed(Napi::Env env, const Matrix& dual) {
  auto result = Napi::Object::New(env);
  result.Set("constant", dual.constant), result.Set("constantError", dual.constantError);
  result.Set("rowError", toArray(env, dual.rowError));
  return result;
}

template <class Matrix>
Napi::Value leastEigenvalueOf(Call call) {
  const Matrix& dual = formedOf<Matrix>(call[0]);
  const int steps = int(wholeOf(call[2], 1, kMaxVertices));
  const auto times = [&](std::span<const double> x) { return dual.times(x); };
  return Napi::Number::New(call.Env(), estimateLeastEigenvalue(arrayOf<double>(call[1], dual.size), times, steps));
}

template <class Matrix>
Napi::Value productOf(Call call) {
  const Matrix& dual = formedOf<Matrix>(call[0]);
  return toArray(call.Env(), dual.times(arrayOf<double>(call[1], dual.size)));
}
