// The constants inside the steps. Those that --tune can set are in bounds/low-rank/tuning.ts.
#pragma once

#include <cstddef>
#include <cstdint>

// ---- Penalties and the pool

// A cut stays in the pool while its multiplier is more than this times its slack, as it may soon be tight again.
constexpr float kSlackWorth = 0.08f;
// A gradient's squared norm counts as at least this share of its largest, which bounds the penalty.
constexpr float kCutFloor = 0.25f, kRowFloor = 0.1f;
// A row of unit norm with a smaller multiplier adds only rounding errors to the bound.
constexpr float kLeastRowMultiplier = 1e-5f;

// ---- Work in nanoseconds, about

// Steps pause after this much, so that their caller can attend to signals.
constexpr double kSliceWork = 1e8;
// In an evaluation: each entry of X for each column of V, each entry of X once more, each cut, and each term of a row.
constexpr double kProductWork = 0.05, kEntryWork = 2, kCutWork = 100, kTermWork = 6;
// In a sparse one, for each column of V: each vertex, each entry of C, and each cut.
constexpr double kSparseVertexWork = 3, kSparseEntryWork = 0.15, kSparseCutWork = 1;

// ---- L-BFGS

// The share of the penalties' curvature at a vertex that the preconditioner sees, as it is spread over many columns.
constexpr float kCurvatureShare = 0.1f;
// The preconditioner takes a vertex to have at least this curvature, lest a flat one take huge steps.
constexpr float kLeastCurvature = 0.55f;
// After a change of multipliers, steps may go on to this many times their number,
constexpr int kOverrun = 4;
// while the recent gain is more than this times the gain in the dual that the next change promises.
constexpr double kInexactness = 1.5;
// The weight of earlier steps in that recent gain, since one step's is erratic.
constexpr double kGainDecay = 0.5;
// A smaller relative gain is lost in single precision.
constexpr double kLeastGain = 1e-6;
// A scale of the steps that has collapsed under the first starts again, cautiously, from the second.
constexpr double kLeastStepScale = 1e-4, kFirstStepScale = 0.1;
// A pair with less curvature would spoil the recursion.
constexpr double kLeastPairCurvature = 1e-12;
// The usual share of the slope's promise that a step must gain,
constexpr double kArmijo = 1e-4;
// less the value's relative error in single precision, or in 16 bits.
constexpr double kValueNoise = 2e-7, kCoarseValueNoise = 1e-6;
// After so many the step is tiny, and is taken as it is.
constexpr int kMaxBacktracks = 6;
// The range of the factor on a failed step, so that interpolation neither collapses nor repeats it.
constexpr double kMinBacktrack = 0.1, kMaxBacktrack = 0.5;

// Cuts are handed to threads so many at a time: some microseconds of work.
constexpr int kCutsPerChunk = 1024;

// ---- Windows

// A hub has more than this many times the mean degree. One place of a window in so many may go to hubs.
constexpr int kHubDegree = 10, kPlacesPerHub = 8;
