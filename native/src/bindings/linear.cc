// The rigorous bound of a linear relaxation.
#include "bindings/rows.h"
#include "linear/certify.h"

static Export linearCertify("linearCertify", [](Call call) -> Napi::Value {
  const auto weight = arrayOf<double>(call[0]);
  const auto multipliers = arrayOf<double>(call[3]);
  Inequalities rows;
  rows.start = arrayOf<int32_t>(fieldOf(call[2], "start"), multipliers.size() + 1);
  rows.column = indicesOf(fieldOf(call[2], "column"), int64_t(weight.size()));
  rows.coefficient = arrayOf<double>(fieldOf(call[2], "coefficient"), rows.column.size());
  rows.side = arrayOf<double>(fieldOf(call[2], "side"), multipliers.size());
  require(rows.start.front() == 0 && size_t(rows.start.back()) == rows.column.size() &&
              std::is_sorted(rows.start.begin(), rows.start.end()),
          "inequalities that share out the coefficients");
  requireWhole(weight);
  for (const auto numbers : {rows.coefficient, rows.side})
    for (double number : numbers) require(std::abs(number) <= 0x1p53 && number == std::floor(number), "whole numbers");
  const double target = realOf(call[4]);
  require(target == std::floor(target), "a whole target");
  const LinearBound found = certifyLinear(weight, arrayOf<int8_t>(call[1], weight.size()), rows, multipliers, target);
  auto result = Napi::Object::New(call.Env());
  result.Set("bound", found.bound), result.Set("excluded", found.excluded);
  result.Set("needed", toArray(call.Env(), found.needed));
  return result;
});
