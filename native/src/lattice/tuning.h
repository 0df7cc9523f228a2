// The constants of lattice reduction, and of the search in an ellipsoid.
#pragma once

// ---- Limits, past which the search is given up

constexpr int kMostLatticeSize = 129;
// The product of these two is exact.
constexpr double kMostBasisEntry = 1 << 22, kMostRowNorm = 1 << 30;
// In one reduction, for each entry of the Gram matrix. Only lost precision leads to so many.
constexpr int kMostSwaps = 50;
constexpr int kMostChildren = 256;

// ---- Reduction

constexpr double kLovasz = 0.99, kReducedShare = 0.51;
// Blocks of 40 leave the search as large. A block's own search is pruned linearly, but for so many levels.
constexpr int kBlock = 20, kUnprunedLevels = 6;

// ---- The ellipsoid's shape

// The weight of the levels under the widest ones, which keeps them from becoming the widest.
constexpr double kLeastLevelWeight = 0.1;
constexpr double kHessianRidge = 1e-3, kMostCurvatureTaken = 0.9, kLeastStepLength = 1e-4;

// ---- The search

// The nodes of a level that are searched together: so many, or all that are left if they are under twice that.
constexpr int kBatch = 128, kMostBatch = 2 * kBatch;
// A sample takes a node to have descendants by its room to this power: so much for each level over the first few.
constexpr double kPowerPerLevel = 0.5, kLeastPower = 2;
constexpr int kNarrowLevels = 35;

// ---- Work in nanoseconds, about

constexpr double kLatticeNodeWork = 8, kBeamNodeWork = 30, kLeafEntryWork = 0.3;
