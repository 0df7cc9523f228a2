// The addon's entry point, and the choice of kernels.
#include <utility>
#include <vector>

#include "bindings/binding.h"
#include "core/isa.h"
#include "core/parallel.h"

static auto& exported() {
  static std::vector<std::pair<const char*, Napi::Value (*)(Call)>> functions;
  return functions;
}

Export::Export(const char* name, Napi::Value (*function)(Call)) { exported().emplace_back(name, function); }

static Export availableKernels("availableKernels", [](Call call) -> Napi::Value {
  auto names = Napi::Array::New(call.Env());
  for (uint32_t isa = 0; isa <= uint32_t(bestIsa()); isa++) names.Set(isa, kIsaNames[isa]);
  return names;
});

static Export activeKernels("activeKernels", [](Call call) -> Napi::Value {
  return Napi::String::New(call.Env(), kIsaNames[int(activeIsa())]);
});

static Export useKernels("useKernels", [](Call call) -> Napi::Value {
  require(call[0].IsString(), "a name");
  auto end = kIsaNames + int(bestIsa()) + 1;
  auto found = std::find(kIsaNames, end, call[0].As<Napi::String>().Utf8Value());
  require(found != end, "kernels that this processor can run");
  activeIsa() = Isa(found - kIsaNames);
  return call.Env().Undefined();
});

static Export kernelThreads("allowKernelThreads", [](Call call) -> Napi::Value {
  allowKernelThreads(int(wholeOf(call[0], 0, 1024)));
  return call.Env().Undefined();
});

static Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  for (auto [name, function] : exported()) exports.Set(name, Napi::Function::New(env, function, name));
  return exports;
}

NODE_API_MODULE(biqsolve, initialise)
