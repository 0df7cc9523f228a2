// A point with the gain of every single flip, and the loops that move it. native/flip.ts documents each call.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "core/deadline.h"
#include "core/random.h"
#include "core/terms.h"

namespace flip {

enum class Structure { kDense, kSparse, kHeap };
enum class Pick { kBest, kAmongBest, kByRank, kInOrder };
enum class Fill { kGreedy, kProportional, kInTurns };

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

std::unique_ptr<State> createState(int size, const Terms&, Structure, bool pinned);

}  // namespace flip
