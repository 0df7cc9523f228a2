// The bound from packing frustrated cycles.
#include "bindings/rows.h"
#include "bindings/signals.h"
#include "cycles/packing.h"

static Export cyclePacking("cyclePacking", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[0], 1, 1 << 28));
  const Terms terms = termsOf(call[1], size);
  require(terms.weight.size() < 1u << 30, "fewer terms");
  requireWhole(terms.weight);
  const Deadline deadline(numberOf(call[3]), signalFlag());
  return Napi::Number::New(call.Env(),
                           double(cyclePackingBound(size, terms, wholeOf(call[2], 0, int64_t(1) << 53), deadline)));
});
