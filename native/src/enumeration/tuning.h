// The constants of propagation and the depth-first search.
#pragma once

#include <cstddef>
#include <cstdint>

// A subtree is taken to grow with this power of its free bits, which is about right for independent sets.
constexpr int kSubtreePower = 5;
// Work after which a propagation pauses. Only long chains through long rows come near it.
constexpr int64_t kPropagationSlice = 200'000'000;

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
