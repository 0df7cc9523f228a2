// The sparse matrix behind a certificate. See native/dual-matrix.ts. Multipliers that would not give a valid bound
// throw.
#include "certify/sparse_dual_matrix.h"

#include "bindings/dual_matrix.h"
#include "bindings/rows.h"

static Export create("sparseDualCreate", [](Call call) -> Napi::Value {
  return toHandle(call.Env(), std::make_unique<SparseDualMatrix>(), 1 << 18);
});

static Export form("sparseDualForm", [](Call call) -> Napi::Value {
  SparseDualMatrix& dual = objectOf<SparseDualMatrix>(call[0]);
  const int size = int(wholeOf(fieldOf(call[1], "size"), 1, kMaxVertices));
  const auto [cuts, multipliers] = weightedCutsOf(call[2], size);
  dual.form(size, numberOf(fieldOf(call[1], "constant")), termsOf(fieldOf(call[1], "terms"), size), cuts, multipliers);
  return describeFormed(call.Env(), dual);
});

static Export begin("sparseDualBegin", [](Call call) -> Napi::Value {
  SparseDualMatrix& dual = formedOf<SparseDualMatrix>(call[0]);
  dual.envelope.begin(dual.M, arrayOf<double>(call[1], dual.size));
  return {};
});

static Export advance("sparseDualAdvance", [](Call call) -> Napi::Value {
  const Envelope::State state = formedOf<SparseDualMatrix>(call[0]).envelope.advance(realOf(call[1]));
  if (state == Envelope::State::kPaused) return {};
  return Napi::Boolean::New(call.Env(), state == Envelope::State::kFactored);
});

static Export errors("sparseDualErrors", [](Call call) -> Napi::Value {
  const std::vector<double> bounds = formedOf<SparseDualMatrix>(call[0]).envelope.errors();
  require(!bounds.empty(), "a matrix that has been factored");
  return toArray(call.Env(), bounds);
});

static Export leastEigenvalue("sparseDualLeastEigenvalue", leastEigenvalueOf<SparseDualMatrix>);
static Export times("sparseDualTimes", productOf<SparseDualMatrix>);
