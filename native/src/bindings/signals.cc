// Notes SIGINT and SIGTERM as they arrive. Node's own handlers run only once the event loop turns.
#include "bindings/signals.h"

#include <signal.h>

#include "bindings/binding.h"

namespace {

constexpr int kSignals[] = {SIGINT, SIGTERM};
struct sigaction earlier[2];
int32_t received = 0;

void note(int signal) {
  __atomic_store_n(&received, signal, __ATOMIC_RELAXED);
  earlier[signal == kSignals[1]].sa_handler(signal);
}

}  // namespace

const int32_t* signalFlag() { return &received; }

// Only a plain handler, as libuv installs, is wrapped. When libuv removes its own, it removes this one.
static Export watchSignals("watchSignals", [](Call call) -> Napi::Value {
  __atomic_store_n(&received, 0, __ATOMIC_RELAXED);
  for (int k = 0; k < 2; k++) {
    struct sigaction action;
    if (sigaction(kSignals[k], nullptr, &action) != 0 || (action.sa_flags & SA_SIGINFO)) continue;
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN || action.sa_handler == note) continue;
    earlier[k] = action;
    action.sa_handler = note;
    sigaction(kSignals[k], &action, nullptr);
  }
  return call.Env().Undefined();
});

static Export receivedSignal("receivedSignal", [](Call call) -> Napi::Value {
  return Napi::Number::New(call.Env(), __atomic_load_n(&received, __ATOMIC_RELAXED));
});
