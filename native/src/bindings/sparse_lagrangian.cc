// What only the sparse Lagrangian has. See native/lagrangian.ts.
#include "bindings/lagrangian.h"
#include "bindings/rows.h"
#include "low_rank/sparse.h"

static Export create("sparseLagrangianCreate", [](Call call) -> Napi::Value {
  return toHandle<Lagrangian>(call.Env(), std::make_unique<SparseLagrangian>(), 1 << 20);
});

static Export load("sparseLagrangianLoad", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[1], 1, kMaxVertices));
  return Napi::Number::New(call.Env(), lagrangianOf<SparseLagrangian>(call[0]).load(size, termsOf(call[2], size)));
});

static Export setBarrier("sparseLagrangianSetBarrier", [](Call call) -> Napi::Value {
  loadedOf<SparseLagrangian>(call[0]).setBarrier(shareOf(call[1]));
  return {};
});

static Export refreshCuts("sparseLagrangianRefreshCuts", [](Call call) -> Napi::Value {
  const SeparationPlan plan = planOf(call[1]);
  const WindowPlan windows{int(wholeOf(fieldOf(call[1], "window"), 3, 1024)), shareOf(fieldOf(call[1], "parallel"))};
  evaluatedOf<SparseLagrangian>(call[0]).refreshCuts(plan, windows);
  return {};
});
