// See native/penalty.ts.
#include "bindings/rows.h"
#include "penalty/marks.h"

static Export marks("penaltyMarks", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(call[0], 1, INT32_MAX));
  const PenaltyMarks marks = penaltyMarks(size, termsOf(call[1], size), int(wholeOf(call[2], 1, 100)));
  auto result = Napi::Object::New(call.Env());
  result.Set("reference", marks.reference), result.Set("fieldShare", marks.fieldShare);
  result.Set("againstFields", marks.againstFields), result.Set("density", marks.density);
  result.Set("cosine", marks.cosine), result.Set("pivotShare", marks.pivotShare);
  return result;
});
