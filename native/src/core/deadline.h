// How a long loop learns that its time is up, or that another thread has called it off.
#pragma once

#include <chrono>
#include <cstdint>

class Deadline {
 public:
  // Work between looks at the clock: under a millisecond, and far more than a look costs.
  static constexpr int64_t kInterval = 1 << 18;

  // Another thread may set `*halt`, unless that is null.
  Deadline(double seconds, const int32_t* halt) : seconds_(seconds), halt_(halt) {
    if (seconds < kForever) began_ = Clock::now();
  }

  bool hasPassed() const {
    if (halt_ && __atomic_load_n(halt_, __ATOMIC_RELAXED)) return true;
    return seconds_ < kForever && std::chrono::duration<double>(Clock::now() - began_).count() >= seconds_;
  }

  // The same after so much more work, but it looks only once in each interval.
  bool hasPassedAfter(int64_t work) {
    if ((credit_ -= work) > 0) return false;
    if (hasPassed()) return true;
    credit_ = kInterval;
    return false;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double kForever = 1e12;
  double seconds_;
  const int32_t* halt_;
  Clock::time_point began_;
  int64_t credit_ = kInterval;
};
