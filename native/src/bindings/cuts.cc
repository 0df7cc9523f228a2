// The work on cuts that all bounds share. See native/cuts.ts.
#include "bindings/cuts.h"

static Export separateCuts("separateCuts", [](Call call) -> Napi::Value {
  const SeparationPlan plan = planOf(call[3]);
  const int size = int(wholeOf(call[1], 1, kMaxVertices));
  auto given = cutsOf(call[2], size);
  std::vector<Cut> known(given.begin(), given.end());
  for (Cut& cut : known) normalise(cut);
  std::erase_if(known, [](const Cut& cut) { return cut.size < 3; });
  Separator separator;
  const float* X = arrayOf<float>(call[0], size_t(size) * size).data();
  auto found = separator.run(cutKernelsNow(), X, size, size, known, plan);
  const NewCuts fresh(call.Env(), found.size());
  for (size_t t = 0; t < found.size(); t++) fresh.cuts[t] = found[t].cut;
  return fresh.first(found.size());
});

static Export mapCutsThrough("mapCuts", [](Call call) -> Napi::Value {
  auto image = indicesOf(call[2], 2 * kMaxVertices);
  auto cuts = cutsOf(call[0], int(std::min<size_t>(image.size(), kMaxVertices)));
  auto multipliers = arrayOf<double>(call[1], cuts.size());
  const NewCuts mapped(call.Env(), cuts.size());
  return mapped.first(mapCuts(cuts, multipliers, image, mapped.cuts, mapped.multipliers));
});

static Export tightCuts("tightCuts", [](Call call) -> Napi::Value {
  auto spins = arrayOf<int8_t>(call[2]);
  auto cuts = cutsOf(call[0], int(std::min<size_t>(spins.size(), kMaxVertices)));
  auto multipliers = arrayOf<double>(call[1], cuts.size());
  const NewCuts tight(call.Env(), cuts.size());
  size_t count = 0;
  for (size_t t = 0; t < cuts.size(); t++) {
    int sum = 0;
    for (int a = 0; a < cuts[t].size; a++) sum += (1 - 2 * (cuts[t].literal[a] & 1)) * spins[cuts[t].literal[a] >> 1];
    tight.cuts[count] = cuts[t], tight.multipliers[count] = multipliers[t];
    count += std::abs(sum) == 1;
  }
  return tight.first(count);
});
