// The constants of the searches for feasible points.
#pragma once

#include <cstddef>
#include <cstdint>

namespace feasible {

// ---- The choice of a search

// A tabu move looks at every vertex, so over this size annealing does more in the time,
constexpr int kAlwaysAnnealed = 2048;
// and over this one if the problem is sparse:
constexpr int kSparseAnnealed = 800;
// with more terms of the objective for each vertex than the first, and fewer of all kinds than the second.
constexpr size_t kAnnealedMinDegree = 2, kAnnealedMaxDegree = 16;
// Annealing steps that count as one move, and take about as long.
constexpr int kStepsPerMove = 32;
// On an assignment one move in so many goes to the penalty search, which reaches what exchanges cannot.
constexpr int kMovesPerPenaltyMove = 8;
// However few moves were asked for, an infeasible start gets this many, enough to flip each vertex and back.
constexpr int kRepairMovesPerVertex = 2;
// The share of a run's work after which only the last descent goes on, so that there is some left for it.
constexpr double kSearchShare = 0.75;

// ---- The state

// A function is a matrix if it has a term for every so many entries; a small matrix stays in the cache.
constexpr int kSmallSize = 256, kSmallSparsity = 32, kLargeSparsity = 6;
// Terms of squared equalities, which bounds the memory and the time to set up.
constexpr size_t kMostSquaredTerms = 2'000'000;
// A smaller penalty is rounding error.
constexpr double kNoViolation = 1e-7;

// ---- Penalty tabu search

// The penalty weight's factors after an infeasible move and a feasible one; they balance at a third feasible.
constexpr double kRise = 1.015, kFall = 0.97;
// Its range, outside which the objective or the rows would alone decide.
constexpr double kLeastWeight = 1e-3, kMostWeight = 10;
// Where it starts again after passing its range without a feasible point, since the walk is then stuck.
constexpr double kFreshWeight = 0.3;
// Moves between updates of the multipliers and of the rows' weights, which pass over all rows.
constexpr int kReweighEvery = 16;
// The steps of both, small so that they follow lasting violations alone.
constexpr double kMultiplierStep = 0.1, kRowWeightStep = 0.1;
// The factor on the weight of a row that is met; slow, so that hard rows are remembered.
constexpr double kRowWeightDecay = 1 - kRowWeightStep / 16;
// The tenure: enough to stop a flip being undone, a part that grows with the size, and a random part against cycles.
constexpr int kShortestTenure = 2, kVerticesPerTenure = 32, kTenureSpread = 12;
// Moves without a new best point before a perturbation, for each vertex.
constexpr int kPatience = 2;
// A perturbation has at least two random flips, and up to one for so many vertices, which keeps most of the point.
constexpr int kFewestKicks = 2, kVerticesPerKick = 5;

// ---- Completions

// The most vertices whose pairs are tabulated, as the table grows with their square.
constexpr int kMostTabulated = 400;
// The filter has this many more bits of the hash than the table's index, so that most misses stay in the cache.
constexpr int kFilterBits = 4;
// Pairs looked at after a move: with few equalities there are far more than are worth trying.
constexpr int kCompletionsPerVertex = 2;

// ---- Exchanges

// Moves, for each vertex, after which an unused one is brought in, to diversify.
constexpr int kForgottenAfter = 4;

// ---- Choices

// The work that stands for a move of tabu search, for each vertex.
constexpr double kChoiceWorkPerMove = 8;
// Where tabu search suits the problem too, one run in so many anneals instead.
constexpr int kRunsPerChoiceRun = 2;
// The first temperature, for moves of mean size 1, is drawn from this down by a factor. It falls evenly to the last.
// Choices fall into line with each other at about 1, and a colder start leaves them in many domains.
constexpr double kChoiceHottest = 2, kChoiceHeatSpread = 3, kChoiceColdest = 0.04;
// A run is cut into a random number of cycles, as it is unknown whether slow cooling or many starts matter more: up to
// the first, but with so many moves for each vertex in each.
constexpr double kMostChoiceCycles = 8, kChoiceCycleMoves = 2;
// Tries in a step, after which the rows' weight is multiplied by one of these, up to a limit either way.
constexpr int kChoiceTries = 256;
constexpr double kChoiceViolated = 1.03, kChoiceMet = 0.95, kChoiceWeightLimit = 1e4;
// One in so many second choices goes anywhere, and not to the place that the first has left.
constexpr int kChoiceSwapOdds = 3;

// Where the one-hot rows are all, sweeps stand in for that annealing in all but one run of so many.
constexpr int kRunsPerEvenCooling = 4;
// Their tries in a step, and the random numbers that are drawn for all steps, a power of two.
constexpr int kSweepTries = 512, kSweepDraws = 4096;
// Their temperature starts at this, and is steered so that the share of tries that are taken at a loss falls from the
// first of these to the second. After `kSteeredShare` of a cycle it falls evenly to zero.
constexpr double kSweepHeat = 0.1, kFirstLosses = 0.02, kLastLosses = 0.002, kSteeredShare = 0.93;
// Its logarithm moves by the relative excess of losses, up to a limit, times so much in a whole cycle, or at most in a
// step.
constexpr double kMostExcess = 3, kSteering = 100, kMostSteering = 0.2;

// Where it applies, tabu search on choices is far the best, and leaves only one run in so many to the others.
constexpr int kRunsPerOtherSearch = 8;
// It looks at every two one-hot rows in a move, so it takes so many rows at most.
constexpr size_t kMostTabuChoiceRows = 400;
// A choice that was left is tabu for the shortest tenure, and up to this share of the one-hot rows more.
constexpr double kChoiceTenureShare = 0.7;
// It starts again from random choices after so many moves for each one-hot row without bettering that start's best.
constexpr int kChoicePatience = 30;

// ---- Annealing

// The first temperature, as a share of a flip's usual effect, at which a point just melts.
constexpr double kHottest = 0.4;
// A feasible start is heated less in a shorter run, which could not win back what heat would cost,
constexpr double kFullHeatSweeps = 50;
// and then by a random share from this up, so that runs differ.
constexpr double kLeastHeatShare = 0.3;
// What a usual flip's violation costs at first, in usual gains, so that rows outweigh the objective.
constexpr double kFirstRowWeight = 2;
// The factors on a row's weight after a sweep; it must rise fast, and may sink slowly.
constexpr double kViolatedFactor = 1.1, kMetFactor = 0.999;
// Weights stay within this and its reciprocal, far from overflow.
constexpr double kRowWeightLimit = 1e100;
// When hot, a row may stray by this times the root of its length, in flips; held tighter, it would freeze its vertices.
constexpr double kLeeway = 0.25;
// The factor in the cold sweeps at the end, which must reach a feasible point soon.
constexpr double kRepairFactor = 2;
// After so many doublings the objective no longer counts, and more are of no use.
constexpr int kMostRepairSweeps = 40;
// A row up to this length is searched in full for a partner flip, and a longer one sampled.
constexpr int kSearchedRow = 64, kPartnerTries = 4;

// ---- Work in nanoseconds, about

// A step gathers cheap tries up to this, so that the call for it costs nothing beside them.
constexpr int64_t kStepWork = 1 << 12;
// A vertex or an entry in a pass over consecutive memory.
constexpr int64_t kScanWork = 2;
// An entry of a row or a neighbour, reached at random.
constexpr int64_t kEntryWork = 8;
// Drawing or looking up one move.
constexpr int64_t kTryWork = 24;
// A try in a sweep over consecutive vertices.
constexpr int64_t kSweepTryWork = 6;
// Each time the number of vertices, with one for eight rows, doubles past this, more accesses miss the cache, and an
// entry costs so much more.
constexpr int kCachedVertices = 1 << 14, kUncachedWork = 12;

}  // namespace feasible
