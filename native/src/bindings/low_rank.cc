// The low-rank bound's inner problem. See native/lagrangian.ts.
#include "bindings/lagrangian.h"
#include "bindings/rows.h"
#include "low_rank/dense.h"

static std::span<double> vectorsOf(Napi::Value value, const Lagrangian& lagrangian) {
  auto vectors = arrayOf<double>(value);
  require(vectors.size() % lagrangian.shape.size == 0 && vectors.size() < (1u << 28), "whole vectors");
  return vectors;
}

static Export create("lagrangianCreate", [](Call call) -> Napi::Value {
  return toHandle<Lagrangian>(call.Env(), std::make_unique<DenseLagrangian>(), 1 << 20);
});

static Export load("lagrangianLoad", [](Call call) -> Napi::Value {
  const size_t size = wholeOf(call[1], 1, kMaxVertices);
  auto weights = arrayOf<double>(call[2], size * size);
  return Napi::Number::New(call.Env(),
                           lagrangianOf<DenseLagrangian>(call[0]).load(int(size), weights, shareOf(call[3], 1e6)));
});

static Export setLowRankTerm("lagrangianSetLowRankTerm", [](Call call) -> Napi::Value {
  auto& lagrangian = loadedOf<DenseLagrangian>(call[0]);
  auto a = vectorsOf(call[1], lagrangian);
  return Napi::Number::New(call.Env(), lagrangian.setLowRankTerm(a, arrayOf<double>(call[2], a.size())));
});

static Export setFactor("lagrangianSetFactor", [](Call call) -> Napi::Value {
  Lagrangian& lagrangian = loadedOf(call[0]);
  const int given = int(wholeOf(call[2], 0, kMaxVertices)),
            rank = int(wholeOf(call[3], std::max(1, given), std::min(kMaxVertices, lagrangian.largestRank())));
  lagrangian.setFactor(arrayOf<float>(call[1], size_t(given) * lagrangian.shape.size), given, rank);
  return Napi::Number::New(call.Env(), lagrangian.shape.rank);
});

static Export setCuts("lagrangianSetCuts", [](Call call) -> Napi::Value {
  Lagrangian& lagrangian = loadedOf(call[0]);
  auto cuts = cutsOf(call[1], lagrangian.shape.size);
  require(std::all_of(cuts.begin(), cuts.end(), isNormal), "sorted cuts");
  const double by = numberOf(call[3]);
  auto given = arrayOf<double>(call[2], cuts.size());
  std::vector<float> multipliers(given.size());
  for (size_t t = 0; t < given.size(); t++) multipliers[t] = float(by * given[t]);
  lagrangian.setCuts(cuts, multipliers);
  return {};
});

static Export setRows("lagrangianSetRows", [](Call call) -> Napi::Value {
  auto& lagrangian = loadedOf<DenseLagrangian>(call[0]);
  const Rows rows = rowsOf(call[1], lagrangian.shape.size);
  std::vector<RltRow> rltRows;
  auto keys = arrayOf<int32_t>(call[2]);
  auto multipliers = arrayOf<double>(call[3], keys.size() / 3);
  for (size_t p = 0; p < multipliers.size(); p++) {
    const int row = keys[3 * p], literal = keys[3 * p + 1], sign = keys[3 * p + 2] < 0 ? -1 : 1;
    require(size_t(row) < rows.lower.size() && literal >= 0 && literal < 2 * lagrangian.shape.size,
            "RLT rows in range");
    rltRows.push_back({literal != 0 ? linearRowOf(rows, row) : rows.row(row), (sign > 0 ? rows.upper : rows.lower)[row],
                       literal, sign, rows.lower[row] == rows.upper[row], multipliers[p]});
  }
  lagrangian.setRows(rltRows);
  return {};
});

static Export setBarrier("lagrangianSetBarrier", [](Call call) -> Napi::Value {
  return Napi::Number::New(call.Env(),
                           loadedOf<DenseLagrangian>(call[0]).setBarrier(shareOf(call[1], 1e6), shareOf(call[2], 1e6)));
});

static Export perturb("lagrangianPerturb", [](Call call) -> Napi::Value {
  loadedOf(call[0]).perturb(shareOf(call[1]), seedOf(call[2]));
  return {};
});

static Napi::Value takeSteps(Lagrangian& lagrangian, const Deadline& deadline, Napi::Value into) {
  auto report = arrayOf<double>(into, 5);
  const bool over = lagrangian.takeSteps(deadline);
  if (over) {
    report[0] = lagrangian.evaluations, report[1] = lagrangian.estimate;
    report[2] = lagrangian.barrierValue(), report[3] = lagrangian.meanSquare();
    report[4] = lagrangian.evaluations * lagrangian.evaluationWork();
  }
  return Napi::Boolean::New(into.Env(), over);
}

static Export improve("lagrangianImprove", [](Call call) -> Napi::Value {
  Lagrangian& lagrangian = loadedOf(call[0]);
  const Deadline deadline(numberOf(call[5]) / 1000, nullptr);
  lagrangian.beginSteps({int(wholeOf(call[1], 0, 1 << 16)), int(wholeOf(call[2], 1, kMaxMemory)),
                         shareOf(call[3], 1e20), shareOf(call[4], 1e20), call[7].ToBoolean()});
  return takeSteps(lagrangian, deadline, call[6]);
});

static Export resume("lagrangianResume", [](Call call) -> Napi::Value {
  return takeSteps(evaluatedOf(call[0]), Deadline(numberOf(call[1]) / 1000, nullptr), call[2]);
});

static Export updateMultipliers("lagrangianUpdateMultipliers", [](Call call) -> Napi::Value {
  loadedOf(call[0]).updateMultipliers(shareOf(call[1], 2));
  return {};
});

static Export refreshCuts("lagrangianRefreshCuts", [](Call call) -> Napi::Value {
  const SeparationPlan plan = planOf(call[1]);
  evaluatedOf<DenseLagrangian>(call[0]).refreshCuts(plan);
  return {};
});

static Export compressed("lagrangianCompressed", [](Call call) -> Napi::Value {
  return toArray(call.Env(), evaluatedOf<DenseLagrangian>(call[0]).compressed(shareOf(call[1])));
});

static Export looksDefinite("lagrangianLooksDefinite", [](Call call) -> Napi::Value {
  return Napi::Boolean::New(call.Env(), evaluatedOf<DenseLagrangian>(call[0]).looksDefinite(float(numberOf(call[1]))));
});

static Export times("lagrangianTimes", [](Call call) -> Napi::Value {
  auto& lagrangian = evaluatedOf<DenseLagrangian>(call[0]);
  return toArray(call.Env(), lagrangian.timesM(vectorsOf(call[1], lagrangian)));
});

static Export diagonal("lagrangianDiagonal",
                       [](Call call) -> Napi::Value { return toArray(call.Env(), loadedOf(call[0]).diagonal()); });

static Export factor("lagrangianFactor", [](Call call) -> Napi::Value {
  const Lagrangian& lagrangian = loadedOf(call[0]);
  lagrangian.writeFactor(arrayOf<float>(call[1], size_t(lagrangian.shape.size) * lagrangian.shape.rank));
  return call[1];
});

static Export activeCuts("lagrangianCuts", [](Call call) -> Napi::Value {
  const Lagrangian& lagrangian = loadedOf(call[0]);
  const double by = numberOf(call[1]);
  const float* mean = lagrangian.cutState.mean.data();
  const NewCuts active(call.Env(), lagrangian.cuts.size());
  size_t count = 0;
  for (size_t t = 0; t < lagrangian.cuts.size(); t++) {
    active.cuts[count] = lagrangian.cuts[t], active.multipliers[count] = by * mean[t];
    count += mean[t] > 0;
  }
  return active.first(count);
});

static Export rowMultipliers("lagrangianRowMultipliers", [](Call call) -> Napi::Value {
  return toArray(call.Env(), loadedOf<DenseLagrangian>(call[0]).rowMultipliers(numberOf(call[1])));
});

static Export gram("lagrangianGram", [](Call call) -> Napi::Value {
  auto& lagrangian = loadedOf<DenseLagrangian>(call[0]);
  const size_t size = lagrangian.shape.size;
  float* out = arrayOf<float>(call[1], size * size).data();
  const float* X = lagrangian.fullGram();
  for (size_t i = 0; i < size; i++) std::copy_n(X + i * lagrangian.stride(), size, out + i * size);
  return call[1];
});
