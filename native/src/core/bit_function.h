// Functions of the spins, rewritten in bits with whole coefficients.
#pragma once

#include <vector>

#include "core/terms.h"

// Stands for a missing side. No function comes near it, and a few of them can be added without overflow.
constexpr int64_t kNoSide = int64_t(1) << 58;
inline int64_t wholeSide(double side) {
  return side >= double(kNoSide) ? kNoSide : side <= -double(kNoSide) ? -kNoSide : int64_t(side);
}

// constant + sum linear[k] * z[bits[k]] + sum of products, in the bits z_v = (1 - s_0 s_v) / 2.
struct BitFunction {
  // `a` and `b` are places in `bits`.
  struct Product {
    int a, b;
    int64_t weight;
  };
  int64_t constant = 0;
  std::vector<int> bits;
  std::vector<int64_t> linear;
  std::vector<Product> products;
};

// Rewrites one function after another, each in time proportional to its own terms.
class BitWriter {
 public:
  explicit BitWriter(int size) : place_(size, -1) {}

  // Valid until the next call.
  const BitFunction& operator()(const Terms& sum) {
    for (int v : f_.bits) place_[v] = -1;
    f_.constant = 0;
    f_.bits.clear();
    f_.linear.clear();
    f_.products.clear();
    for (size_t t = 0; t < sum.weight.size(); t++) {
      int64_t w = int64_t(sum.weight[t]);
      if (w == 0) continue;
      f_.constant += w;
      int b = add(sum.to[t], -2 * w);
      if (sum.from[t] != 0) f_.products.push_back({add(sum.from[t], -2 * w), b, 4 * w});
    }
    return f_;
  }

 private:
  int add(int v, int64_t coefficient) {
    if (place_[v] < 0) {
      place_[v] = int(f_.bits.size());
      f_.bits.push_back(v);
      f_.linear.push_back(0);
    }
    f_.linear[place_[v]] += coefficient;
    return place_[v];
  }

  std::vector<int> place_;
  BitFunction f_;
};
