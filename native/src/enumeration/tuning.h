// The constants of propagation, the depth-first search and meeting in the middle.
#pragma once

#include <cstddef>
#include <cstdint>

// A subtree is taken to grow with this power of its free bits, which is about right for independent sets.
constexpr int kSubtreePower = 5;
// Work after which a propagation pauses. Only long chains through long rows come near it.
constexpr int64_t kPropagationSlice = 200'000'000;

// A quarter has about 2 to this power sums in each residue class. Fewer make loops too short, and more miss the cache.
constexpr int kSumsPerResidueBits = 2;
// Most chains are then empty, so that a look-up is seldom mispredicted.
constexpr size_t kChainsPerSum = 8;
// A class with this many times the usual sums, or with so many matches, shows rows that too many points meet.
constexpr size_t kCrowding = 32, kMostMatches = 1 << 14;

// ---- Work in nanoseconds, about, by which the search is weighed against the semidefinite bound

// Compiling the rows, which is mostly allocation.
constexpr int64_t kRowSetUpWork = 40, kTermSetUpWork = 20, kBitSetUpWork = 50;
// Reading an entry of the objective's matrix.
constexpr int64_t kEntrySetUpWork = 2;
// A node, and each word of literals that it passes over.
constexpr int64_t kNodeWork = 30, kLevelWordWork = 6;
// Following a literal, each word of its implications, and each side that it touches.
constexpr int64_t kFollowWork = 4, kImpliedWordWork = 2, kWatchWork = 4;
// Evaluating a quadratic row, and each of its terms.
constexpr int64_t kReviseWork = 20, kReviseTermWork = 4;
