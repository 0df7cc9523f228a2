// A point with the gain of every single flip, and the loops that move it. native/flip.ts documents each call.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <span>

namespace flip {

enum class Structure { kDense, kSparse, kHeap };
enum class Pick { kBest, kAmongBest, kByRank, kInOrder };
enum class Fill { kGreedy, kProportional, kInTurns };

struct Edges {
  int size;
  std::span<const int32_t> from, to;
  std::span<const double> weight;
};

// When any loop ends early.
struct Limits {
  int64_t moves;
  double target;
  double seconds;
  const int32_t* halt;
};

struct Walk {
  Pick pick;
  int choices;
  bool once;
  int tenure, spread;
  int64_t patience, skip;
  double leastGain;
  bool restricted;
  std::span<const int32_t> allowed;
  std::span<int32_t> trail;
};

struct Cooling {
  double hot, cold;
  bool atRandom;
};

struct Outcome {
  double best;
  int64_t moves;
};

class State {
 public:
  virtual ~State() = default;
  virtual int size() const = 0;
  virtual int64_t bytes() const = 0;
  virtual double value() const = 0;
  virtual std::span<const int8_t> spins() const = 0;
  virtual std::span<const int8_t> bestSpins() const = 0;
  virtual std::span<const int32_t> movable() const = 0;
  virtual bool isMovable(int vertex) const = 0;
  virtual void readGains(std::span<double> gains) const = 0;
  virtual void moveTo(std::span<const int8_t> spins) = 0;
  virtual void flip(int vertex) = 0;
  virtual Outcome walk(const Walk&, const Limits&, uint32_t seed) = 0;
  virtual Outcome anneal(const Cooling&, const Limits&, uint32_t seed) = 0;
  virtual void fillIn(std::span<const double> point, std::span<const int8_t> guide, Fill, const Limits&,
                      uint32_t seed) = 0;
};

std::unique_ptr<State> createState(const Edges&, Structure, bool pinned);

// Wyrand.
class Random {
 public:
  explicit Random(uint64_t seed) : state(seed * 0x9e3779b97f4a7c15) {}
  uint32_t next() {
    state += 0xa0761d6478bd642f;
    __uint128_t product = __uint128_t(state) * (state ^ 0xe7037ed1a0b428db);
    return uint32_t(product >> 64) ^ uint32_t(product);
  }
  int below(int count) { return int(uint64_t(next()) * uint32_t(count) >> 32); }
  double fraction() { return (next() + 0.5) * 0x1p-32; }

 private:
  uint64_t state;
};

// Looks at the clock and the halt flag once for every so much work.
class Watch {
 public:
  explicit Watch(const Limits& limits) : limits(limits) {
    if (limits.seconds < kForever) began = Clock::now();
  }
  bool expired(int64_t work) {
    if ((credit -= work) > 0) return false;
    if (limits.halt && __atomic_load_n(limits.halt, __ATOMIC_RELAXED)) return true;
    if (limits.seconds < kForever && Seconds(Clock::now() - began).count() >= limits.seconds) return true;
    credit = kInterval;
    return false;
  }

 private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  static constexpr int64_t kInterval = 1 << 18;
  static constexpr double kForever = 1e12;
  const Limits& limits;
  Clock::time_point began;
  int64_t credit = kInterval;
};

}  // namespace flip
