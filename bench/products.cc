// Times the low-rank bound's two matrix products beside a loop of nothing but multiply-adds. See products.ts.
// Usage: products SIZE RANK. It prints the five rates, in useful multiply-adds a second.
#include "low_rank/products.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "core/buffer.h"
#include "core/lanes.h"

using namespace ISA;

// The best of several runs, each of about 1e9 multiply-adds.
template <class Work>
static double rateOf(double multiplyAdds, Work work) {
  const int repeats = int(1e9 / multiplyAdds) + 1;
  double best = 0;
  for (int run = 0; run < 15; run++) {
    const auto start = std::chrono::steady_clock::now();
    for (int k = 0; k < repeats; k++) work();
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    best = std::max(best, repeats * multiplyAdds / time.count());
  }
  return best;
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const int size = std::atoi(argv[1]), rank = std::atoi(argv[2]), panels = (size + kLanes - 1) / kLanes;
  const int width = panels * kLanes;
  std::vector<int32_t> rowStart(width);
  int length = 0;
  for (int i = 0; i < width; i++) rowStart[i] = length - i / kLanes * kLanes, length = rowStart[i] + width;
  const Shape shape{size, panels, rank, rowStart.data()};
  Buffer<float> V(width * rank, 0.1f), G(V), M(width * width, 0.1f), C(length, 0.1f), X(C), sums(C);

  constexpr int kChains = 12, kTurns = 100'000;
  const double peak = rateOf(double(kChains) * kTurns * kLanes, [&] {
    Floats chain[kChains];
    const Floats by = lanes(V.data());
    for (int c = 0; c < kChains; c++) chain[c] = by + float(c);
    for (int turn = 0; turn < kTurns; turn++) {
#pragma GCC unroll 12
      for (Floats& value : chain) value = value * by + by;
    }
    for (const Floats& value : chain) lanes(G.data()) += value;
  });
  std::printf("%g", peak);
  Buffer<float> scratch(V);
  for (const Products& products : {productKernels.single, productKernels.coarse()}) {
    const double gram = rateOf(0.5 * size * (size - 1) * rank, [&] {
      products.gram(shape, V.data(), C.data(), X.data(), sums.data(), scratch.data());
    });
    const double gradient = rateOf(double(size) * size * rank, [&] {
      // The product in 16 bits uses up its matrix, as the solver's does.
      if (products.multiply != productKernels.single.multiply) std::fill(M.begin(), M.end(), 0.1f);
      products.multiply(shape, M.data(), V.data(), G.data(), scratch.data());
    });
    std::printf(" %g %g", gram, gradient);
  }
}
