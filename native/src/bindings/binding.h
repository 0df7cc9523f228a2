// What every binding uses: registration, and checked access to arguments. A wrong argument throws and never crashes.
#pragma once

// A thread may be ended in the middle of a call. The error that follows cannot be thrown, and must not abort the
// process.
#define NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS
#include <napi.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>

using Call = const Napi::CallbackInfo&;

// A static one of these adds a function to the addon.
struct Export {
  Export(const char* name, Napi::Value (*function)(Call));
};

inline void require(bool condition, const char* what) {
  if (!condition) throw std::invalid_argument(std::string("native argument: expected ") + what);
}

inline double numberOf(Napi::Value value) {
  require(value.IsNumber(), "a number");
  return value.As<Napi::Number>().DoubleValue();
}

inline int64_t wholeOf(Napi::Value value, int64_t least, int64_t most) {
  double number = numberOf(value);
  require(number >= double(least) && number <= double(most) && number == std::floor(number), "a whole number in range");
  return int64_t(number);
}

inline int64_t wholeDoubleOf(Napi::Value value) { return wholeOf(value, -(int64_t(1) << 53), int64_t(1) << 53); }

inline uint32_t seedOf(Napi::Value value) { return uint32_t(wholeOf(value, 0, UINT32_MAX)); }

inline double realOf(Napi::Value value) {
  double number = numberOf(value);
  require(!std::isnan(number), "a number that is not NaN");
  return number;
}

inline Napi::Value fieldOf(Napi::Value object, const char* name) {
  require(object.IsObject(), "an object");
  return object.As<Napi::Object>().Get(name);
}

template <class Visit>
void forEachOf(Napi::Value list, Visit visit) {
  require(list.IsArray(), "a list");
  const auto array = list.As<Napi::Array>();
  for (uint32_t k = 0; k < array.Length(); k++) visit(array.Get(k));
}

template <class T>
constexpr napi_typedarray_type kArrayType = std::is_same_v<T, double>     ? napi_float64_array
                                            : std::is_same_v<T, float>    ? napi_float32_array
                                            : std::is_same_v<T, int32_t>  ? napi_int32_array
                                            : std::is_same_v<T, uint32_t> ? napi_uint32_array
                                            : std::is_same_v<T, uint16_t> ? napi_uint16_array
                                            : std::is_same_v<T, int8_t>   ? napi_int8_array
                                                                          : napi_uint8_array;

// The contents of a typed array, valid until the call returns.
template <class T>
std::span<T> arrayOf(Napi::Value value) {
  napi_typedarray_type type;
  size_t length;
  void* data;
  bool typed = napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) == napi_ok;
  require(typed && type == kArrayType<T>, "a typed array of the right kind");
  return {static_cast<T*>(data), length};
}

template <class T>
std::span<T> arrayOf(Napi::Value value, size_t length) {
  std::span<T> array = arrayOf<T>(value);
  require(array.size() == length, "an array of the right length");
  return array;
}

// An Int32Array whose entries all lie from 0 up to, but without, `end`.
inline std::span<int32_t> indicesOf(Napi::Value value, int64_t end) {
  std::span<int32_t> array = arrayOf<int32_t>(value);
  for (int32_t index : array) require(index >= 0 && index < end, "indices in range");
  return array;
}

inline std::span<int8_t> spinsOf(Napi::Value value, size_t length) {
  std::span<int8_t> spins = arrayOf<int8_t>(value, length);
  int wrong = 0;
  for (int8_t spin : spins) wrong |= (spin + 1) & ~2;
  require(!wrong, "spins of -1 or 1");
  return spins;
}

// A flag that another thread may set, or null for undefined.
inline const int32_t* haltOf(Napi::Value value) {
  return value.IsUndefined() ? nullptr : arrayOf<int32_t>(value, 1).data();
}

// A new typed array with a copy of these values.
template <class Values>
Napi::Value toArray(Napi::Env env, const Values& values) {
  using T = typename Values::value_type;
  auto array = Napi::TypedArrayOf<T>::New(env, values.size(), kArrayType<T>);
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

template <class T>
const napi_type_tag* tagOf() {
  static const napi_type_tag tag{reinterpret_cast<uintptr_t>(&tag), 0x62697173'6f6c7665};
  return &tag;
}

// Hands a native object to JavaScript, whose collector frees it. `bytes` tells the collector how much that would free.
template <class T>
Napi::Value toHandle(Napi::Env env, std::unique_ptr<T> object, int64_t bytes = 0) {
  Napi::MemoryManagement::AdjustExternalMemory(env, bytes);
  auto handle = Napi::External<T>::New(env, object.release(), [bytes](Napi::Env env, T* owned) {
    int64_t total;
    napi_adjust_external_memory(env, -bytes, &total);
    delete owned;
  });
  handle.TypeTag(tagOf<T>());
  return handle;
}

template <class T>
T& objectOf(Napi::Value handle) {
  require(handle.IsExternal() && handle.As<Napi::External<T>>().CheckTypeTag(tagOf<T>()), "a handle of the right kind");
  return *handle.As<Napi::External<T>>().Data();
}
