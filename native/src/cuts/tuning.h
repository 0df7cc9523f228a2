// The constants of separation. The bounds choose the rest, in a SeparationPlan.
#pragma once

#include <cstddef>
#include <cstdint>

// Bins of the histogram that selects the strongest cuts, fine enough that few are tied.
constexpr int kStrengthBins = 1024;
// A triangle's bin is its shortfall times this over 512, so that only a violation of nearly 1/2 is in the last.
constexpr int kTriangleWeight = 256;
// Entries of X that the local searches of one call may read, a few tenths of a second. The usual plans ask for fewer.
constexpr int64_t kMaxSearchEntries = 2'000'000'000;
// Cuts that they may pass through, for each of which there is room.
constexpr int kMaxWalkedCuts = 1 << 20;
// So many times the wanted number of their cuts are looked up among the known ones.
constexpr double kSpareCuts = 1.25;
// The resolution of the draw that decides whether a search grows its cut.
constexpr int kGrowthDraws = 1024;
