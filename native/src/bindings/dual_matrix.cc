// The matrix behind a certificate. See native/dual-matrix.ts. Multipliers that would not give a valid bound throw.
#include "certify/dual_matrix.h"

#include "bindings/dual_matrix.h"
#include "bindings/rows.h"

static void addRltRows(DualMatrix& dual, const Rows& rows, Napi::Value given) {
  auto numbers = indicesOf(fieldOf(given, "rows"), rows.lower.size());
  auto literals = indicesOf(fieldOf(given, "literals"), 2 * dual.size);
  auto multipliers = arrayOf<double>(fieldOf(given, "multipliers"), numbers.size());
  require(literals.size() == numbers.size(), "a literal for each RLT row");
  for (size_t p = 0; p < numbers.size(); p++) {
    if (multipliers[p] == 0) continue;
    const double side = (multipliers[p] > 0 ? rows.upper : rows.lower)[numbers[p]];
    require(std::isfinite(side), "a multiplier on a side that the row has");
    const Terms row = literals[p] != 0 ? linearRowOf(rows, numbers[p]) : rows.row(numbers[p]);
    dual.addProduct(row, side, 0, multipliers[p]);
    dual.addProduct(row, side, literals[p] >> 1, literals[p] & 1 ? -multipliers[p] : multipliers[p]);
  }
}

static void addEqualities(DualMatrix& dual, const Rows& rows, Napi::Value equalities) {
  std::vector<EqualityTerm> terms;
  forEachOf(equalities, [&](Napi::Value equality) {
    const int number = int(wholeOf(fieldOf(equality, "row"), 0, rows.count() - 1));
    auto vector = arrayOf<double>(fieldOf(equality, "vector"), dual.size);
    require(rows.lower[number] == rows.upper[number], "a row with equal sides");
    terms.push_back({linearRowOf(rows, number), rows.upper[number], vector});
  });
  dual.addEqualities(terms);
}

static Export create("dualCreate", [](Call call) -> Napi::Value {
  return toHandle(call.Env(), std::make_unique<DualMatrix>(), 1 << 18);
});

static Export form("dualForm", [](Call call) -> Napi::Value {
  DualMatrix& dual = objectOf<DualMatrix>(call[0]);
  Napi::Value problem = call[1];
  const int size = int(wholeOf(fieldOf(problem, "size"), 1, kMaxVertices));
  const auto [cuts, multipliers] = weightedCutsOf(fieldOf(call[2], "cuts"), size);
  const double constant = numberOf(fieldOf(problem, "constant"));
  dual.begin(size, constant, arrayOf<double>(fieldOf(problem, "weights"), size_t(size) * size), cuts, multipliers);
  const Rows rows = rowsOf(fieldOf(problem, "rows"), size);
  addRltRows(dual, rows, fieldOf(call[2], "products"));
  addEqualities(dual, rows, fieldOf(call[2], "equalities"));
  dual.finish();
  return describeFormed(call.Env(), dual);
});

static Export factors("dualFactors", [](Call call) -> Napi::Value {
  DualMatrix& dual = formedOf<DualMatrix>(call[0]);
  return Napi::Boolean::New(call.Env(), dual.factors(arrayOf<double>(call[1], dual.size)));
});

static Export leastForms("dualLeastForms", [](Call call) -> Napi::Value {
  DualMatrix& dual = formedOf<DualMatrix>(call[0]);
  const auto literals = indicesOf(call[2], 2 * dual.size);
  for (int32_t literal : literals) require(literal >= 2, "literals of other vertices than 0");
  return toArray(call.Env(), dual.leastForms(arrayOf<double>(call[1], dual.size), literals));
});

static Export entries("dualEntries", [](Call call) -> Napi::Value {
  return toArray(call.Env(), formedOf<DualMatrix>(call[0]).entries());
});

static Export leastEigenvalue("dualLeastEigenvalue", leastEigenvalueOf<DualMatrix>);
static Export times("dualTimes", productOf<DualMatrix>);
