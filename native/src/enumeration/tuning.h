// The constants of propagation, the depth-first search and meeting in the middle.
#pragma once

#include <cstddef>
#include <cstdint>

// A subtree is taken to grow with this power of its free bits, which is about right for independent sets.
constexpr int kSubtreePower = 5;
// Cliques of conflicts bound a search if a random graph as dense has at most so many independent sets. On sparser ones
// they make the search look short, where the semidefinite bound is far quicker.
constexpr double kMostCoveredSets = 1e13;
// Work after which a propagation pauses. Only long chains through long rows come near it.
constexpr int64_t kPropagationSlice = 200'000'000;

// A quarter has about 2 to this power sums in each residue class. Fewer make loops too short, and more miss the cache.
constexpr int kSumsPerResidueBits = 2;
// Most chains are then empty, so that a look-up is seldom mispredicted.
constexpr size_t kChainsPerSum = 8;
// A class with this many times the usual sums, or with so many matches, shows rows that too many points meet.
constexpr size_t kCrowding = 32, kMostMatches = 1 << 14;

// The subsets of one weight that are kept, and the suffixes in one table, which then takes 30 MB.
constexpr int kKeptSubsets = 512, kMostTabled = 1 << 20;
// Under one in a hundred keys then passes the filter by chance.
constexpr size_t kEntriesPerFilterWord = 4;
// The ratios of prefixes to suffixes at which splitting is tried. The least work decides.
constexpr double kSplitBalances[] = {0.25, 1, 4, 16};

// ---- Work in nanoseconds, about, by which the search is weighed against the semidefinite bound

// Tabling a suffix, and looking up a prefix. A block of prefixes that takes more than the last is crowded.
constexpr int64_t kInsertWork = 14, kProbeWork = 3, kMostBlockWork = 50'000'000;
// Compiling the rows, which is mostly allocation.
constexpr int64_t kRowSetUpWork = 40, kTermSetUpWork = 20, kBitSetUpWork = 50;
// Reading an entry of the objective's matrix.
constexpr int64_t kEntrySetUpWork = 2;
// A node, and each word of literals that it passes over.
constexpr int64_t kNodeWork = 30, kLevelWordWork = 6;
// Following a literal, each word of its implications, and each side that it touches.
constexpr int64_t kFollowWork = 4, kImpliedWordWork = 2, kWatchWork = 4;
// Growing a clique of conflicts, and each of its members.
constexpr int64_t kCliqueWork = 10, kMemberWork = 3;
// Evaluating a quadratic row, and each of its terms.
constexpr int64_t kReviseWork = 20, kReviseTermWork = 4;
