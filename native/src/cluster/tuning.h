// The constants of the cluster search and of renormalisation. They were tuned on spin glasses in two and three
// dimensions and on Chimera graphs, for the mean time to the optimum.
#pragma once

#include <cstdint>

namespace cluster {

// A cluster stops growing this many flips past its best prefix, or at this size.
constexpr int kPatience = 16, kLargestCluster = 100;
// In units of the mean size of a vertex's gain: the most that the first flip may lose, and the most that the cluster
// may fall under its best prefix. Nearly all improving clusters have a weak member to start from, and lose little.
constexpr double kSeedLoss = 0.5, kPathLoss = 1.1;
// A vertex with more edges than both of these is a hub, such as the reference of a QUBO or the bulk of a contracted
// graph. It joins no cluster, since it would bring the whole graph into the border.
constexpr int kHubDegree = 120, kHubOverMeanDegree = 4;

// Parents are dropped until contracting leaves at most this share of the vertices (0.4 in Houdayer and Martin, 2001).
constexpr double kShrink = 0.33;
// A contracted graph this small is solved exactly, in less time than its parents take to improve.
constexpr int kLargestEnumerated = 14;

// Work is counted in arcs visited by the cluster search. A pass of contraction costs this much for each arc.
constexpr int64_t kContractionWork = 3;

}  // namespace cluster
