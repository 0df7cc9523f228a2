// See native/window.ts.
#include "presolve/window.h"

#include "bindings/binding.h"

static Export ties("windowTies", [](Call call) -> Napi::Value {
  auto outside = arrayOf<double>(call[1]);
  require(!outside.empty() && outside.size() <= kMostWindowMembers, "a small window");
  return toArray(call.Env(), windowTies(arrayOf<double>(call[0], outside.size() * outside.size()), outside));
});
