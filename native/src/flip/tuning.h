// The constants of the flip state. The methods that use it set their own tenures and temperatures.
#pragma once

#include <cstddef>
#include <cstdint>

namespace flip {

// At most this share of the free vertices is tabu at once, so that a walk always has a choice.
constexpr double kTabuShare = 0.75;
// Offsets into annealing's table of variates: enough to hide its reuse, and few enough to stay in the cache.
constexpr int kVariateOffsets = 1 << 15;
// Fields under this fit 32-bit lanes, with room for their double.
constexpr double kNarrowField = 0x1p30;
// Fewer arcs than this stay in the cache, where prefetching only costs.
constexpr size_t kCachedArcs = 1 << 17;
// Arcs by which a sweep prefetches, to cover the latency of memory.
constexpr size_t kPrefetchAhead = 256;

// ---- Work, which only spaces the looks at the clock

// A scan takes several vertices at once, and has a small fixed cost.
constexpr int kScannedPerWork = 4, kScanWork = 16;
// A heap update misses the cache, for each arc and for the move itself.
constexpr int kHeapArcWork = 16, kFillArcWork = 8, kHeapWork = 256;

}  // namespace flip
