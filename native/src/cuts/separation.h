// Finding violated cuts, and carrying cuts through a merge.
#pragma once

#include <span>
#include <vector>

#include "core/buffer.h"
#include "cuts/kernels.h"

// Sorts the literals, cancels opposite pairs, and makes the first literal positive.
void normalise(Cut& cut);

struct SeparationPlan {
  int most;         // new cuts in all
  int triangles;    // of those, at most so many from the triangle scan; none skips it
  int searches;     // local searches for larger cuts
  int moves;        // in each search
  int maxSize;      // literals in a cut
  float growth;     // share of the searches that begin by adding two literals
  float violation;  // the least (1 - b'Xb) / 2 that is worth a cut
  float sizePower;  // cuts are ranked by their violation over this power of their size
  uint32_t seed;
};

class Separator {
 public:
  // The most violated cuts that are not among `known`, which are also where the searches start.
  std::span<const ViolatedCut> run(const CutKernels& kernels, const float* X, int size, int stride,
                                   std::span<const Cut> known, const SeparationPlan& plan);

 private:
  // The scan and the searches are handed to threads in so many parts.
  static constexpr int kChunks = 16;

  Buffer<int16_t> entries, scratch;
  std::vector<ViolatedCut> found, walked, rows;
  // By half their size.
  std::vector<WalkStart> starts[kMaxLiterals / 2 + 1];
  std::vector<std::span<const WalkStart>> batches;
  // One bit for each hash. A collision costs a new cut, once in thirty, and the next salt gives it another chance.
  std::vector<uint64_t> seen;
  uint64_t salt = 0;

  bool isFresh(const Cut& cut);
  void keepFresh(std::vector<ViolatedCut>& cuts);
  void chooseStarts(std::span<const Cut> known, int size, int searches, const SeparationPlan& plan);
  void walk(const CutKernels& kernels, const FixedGram& gram, int moves, int least);
};

// Rewrites each vertex as the literal `image[vertex]`. Cuts that become trivial go, and equal ones join.
// Returns how many are left.
size_t mapCuts(std::span<const Cut> cuts, std::span<const double> multipliers, std::span<const int32_t> image,
               std::span<Cut> mapped, std::span<double> mappedMultipliers);
