// Separating odd cycles, and the first-order method for their relaxation.
#include "bindings/rows.h"
#include "bindings/signals.h"
#include "cycles/packing.h"

namespace {

// About what each takes for an edge, cycles included.
constexpr int64_t kSeparatorBytes = 80, kPackingBytes = 250;

Terms graphOf(Call call, int& size) {
  size = int(wholeOf(call[0], 1, 1 << 28));
  const Terms terms = termsOf(call[1], size);
  require(terms.weight.size() < 1u << 29, "fewer terms");
  return terms;
}

CycleSeparator::Effort effortOf(Napi::Value value) {
  const auto whole = [&](const char* name) { return wholeOf(fieldOf(value, name), 0, int64_t(1) << 53); };
  const auto share = [&](const char* name) {
    const double number = realOf(fieldOf(value, name));
    require(number >= 0 && number <= 1, "a share");
    return float(number);
  };
  return {whole("reach"), whole("work"), share("leastViolation"), share("edgeLength"),
          int(wholeOf(fieldOf(value, "mostUses"), 1, UINT8_MAX))};
}

std::vector<float> pointOf(Napi::Value value, const CycleSeparator& separator) {
  std::vector<float> x;
  for (double entry : arrayOf<double>(value, separator.edges()))
    x.push_back(entry > 1 ? 1 : entry > 0 ? float(entry) : 0);
  return x;
}

Napi::Object toObject(Napi::Env env, const Cycles& cycles) {
  auto result = Napi::Object::New(env);
  result.Set("start", toArray(env, cycles.start)), result.Set("literals", toArray(env, cycles.literals));
  return result;
}

}  // namespace

static Export separatorCreate("separatorCreate", [](Call call) -> Napi::Value {
  int size;
  const Terms terms = graphOf(call, size);
  return toHandle(call.Env(), std::make_unique<CycleSeparator>(size, terms.from, terms.to),
                  kSeparatorBytes * int64_t(terms.weight.size()));
});

static Export separatorRun("separatorRun", [](Call call) -> Napi::Value {
  CycleSeparator& separator = objectOf<CycleSeparator>(call[0]);
  Deadline deadline(numberOf(call[3]), signalFlag());
  Cycles found;
  separator.separate(pointOf(call[1], separator), effortOf(call[2]), deadline, found);
  return toObject(call.Env(), found);
});

static Export packingCreate("packingCreate", [](Call call) -> Napi::Value {
  int size;
  const Terms terms = graphOf(call, size);
  requireWhole(terms.weight);
  const double step = realOf(call[2]);
  require(step > 0 && step < 1e6, "a positive step");
  return toHandle(call.Env(), std::make_unique<CyclePacking>(size, terms, step),
                  kPackingBytes * int64_t(terms.weight.size()));
});

static Export packingRestrict("packingRestrict", [](Call call) -> Napi::Value {
  CyclePacking& packing = objectOf<CyclePacking>(call[0]);
  const double share = realOf(call[2]);
  require(share >= 0 && share <= 1, "a share");
  packing.restrict(arrayOf<int8_t>(call[1], packing.edges()), share);
  return call.Env().Undefined();
});

static Export packingSeparate("packingSeparate", [](Call call) -> Napi::Value {
  CyclePacking& packing = objectOf<CyclePacking>(call[0]);
  const int64_t before = packing.separator.work;
  const Deadline deadline(numberOf(call[3]), signalFlag());
  auto result = Napi::Object::New(call.Env());
  result.Set("isComplete", packing.separate(effortOf(call[1]), int(wholeOf(call[2], 0, 1 << 30)), deadline));
  result.Set("added", packing.added), result.Set("scanned", double(packing.separator.work - before));
  result.Set("literals", double(packing.cycles.literals.size()));
  return result;
});

static Export packingSweep("packingSweep", [](Call call) -> Napi::Value {
  objectOf<CyclePacking>(call[0]).sweep(int(wholeOf(call[1], 0, 1 << 30)));
  return call.Env().Undefined();
});

static Export packingPolish("packingPolish", [](Call call) -> Napi::Value {
  CyclePacking& packing = objectOf<CyclePacking>(call[0]);
  const auto x = arrayOf<double>(call[2], packing.edges());
  for (int e = 0; e < packing.edges(); e++) x[e] = packing.valueOf(e);
  packing.polish(int(wholeOf(call[1], 0, 1 << 30)));
  Napi::Object result = toObject(call.Env(), packing.polished.cycles);
  result.Set("amounts", toArray(call.Env(), packing.polished.amounts));
  return result;
});

static Export packingRound("packingRound", [](Call call) -> Napi::Value {
  CycleSeparator& separator = objectOf<CyclePacking>(call[0]).separator;
  std::vector<int8_t> spins;
  for (uint8_t side : separator.round(pointOf(call[1], separator))) spins.push_back(side ? -1 : 1);
  return toArray(call.Env(), spins);
});
