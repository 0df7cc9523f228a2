/**
 * The low-rank bound's constants, for an objective scaled to rows of unit mean square norm. The steps, penalties, noise,
 * rank, cuts and barrier were tuned together, by stochastic approximation, on generated graphs and QUBOs of 100 to 250
 * vertices and on generated knapsacks. Each can be a third larger or smaller at the cost of a few percent. The ranges
 * keep every loop finite, and every argument of the addon within what it accepts.
 */
import { integer, real } from "../../core/parameters.js";

export const TUNING = {
  // The augmented Lagrangian.
  steps: integer(6, 1, 100, "L-BFGS steps in a round; few, since the multipliers soon move again"),
  firstSteps: integer(3, 1, 100, "steps in a child's first round, which starts near its optimum"),
  polishSteps: integer(9, 1, 100, "steps in a polish, which must settle the multipliers"),
  memory: integer(4, 1, 4, "pairs that L-BFGS remembers; each costs two more arrays in a step"),
  cutPenalty: real(1.65, 0.01, 100, "penalty on cuts; more moves the multipliers faster, but slows L-BFGS"),
  rowPenalty: real(10, 0.01, 1000, "the same for rows and RLT rows, which have unit norm"),
  overrelaxation: real(1.38, 0.1, 2, "length of the multipliers' step; over 1 saves rounds, as in ADMM"),
  lateSlices: real(5, 0, 100, "with time for fewer slices than this, polish, so that the bound certifies"),
  lateShare: real(0.35, 0, 1, "or for fewer than this share of the rounds so far, as polishes then take longer too"),
  pausingSize: integer(900, 1, 10_000, "from this size a slice pauses between its parts, so that a stop is heard"),

  // Noise.
  noise: real(0.09, 0, 0.5, "noise added to each row of V in a round, from which spare columns can grow"),
  coldNoise: real(0.18, 0, 0.5, "further noise in a root's first rounds, where the rank is still unknown"),
  coldNoiseRounds: real(5, 0.1, 1000, "rounds after which that further noise has halved"),

  // The rank.
  rankShare: real(0.44, 0, 1, "a root's first rank, as a share of its vertices; cuts raise the rank of X"),
  maxFirstRank: integer(240, 1, 2000, "largest first rank; more costs a root more time than it is likely to get"),
  minRank: integer(36, 1, 2000, "least rank; fewer columns save little time"),
  rankTolerance: real(0.00065, 0, 1, "mean square remainder that a compressed factor may leave"),
  spareRank: integer(7, 0, 2000, "columns beyond those that X needs, so that V can leave a saddle point"),
  spareRankRatio: real(20, 1, 1000, "a large rank gets one spare column for so many, if that is more"),
  rankInterval: integer(3, 1, 1000, "rounds between revisions of the rank, which each cost a factorisation"),
  coldRankRounds: integer(12, 0, 1000, "rounds before a root's first revision, since its cuts are still arriving"),
  shrinkShare: real(0.9, 0, 1, "the rank shrinks only to under this share, as that disturbs V"),
  shrinkColumns: integer(4, 0, 2000, "and by so many columns more, since the kernels take four at a time"),

  // Fractionality, the mean of 1 - X_ij^2.
  minFractionality: real(0.02, 0.001, 1, "least fractionality that counts, so that noise and barrier never vanish"),
  fractionalityPower: real(0.6, 0, 2, "the barrier and the number of new cuts shrink with this power of it"),

  // Separation.
  newCuts: real(12, 0, 100, "most new cuts in a round, for each vertex; every cut slows every step"),
  triangles: real(10, 0, 100, "candidates from the triangle scan, for each vertex"),
  searches: real(5.5, 0, 100, "local searches for larger cuts, for each vertex"),
  searchMoves: integer(4, 0, 100, "swaps in a search; most reach a local optimum sooner"),
  maxCutSize: integer(9, 3, 11, "most vertices in a cut, whose cost grows with their square"),
  growthShare: real(0.22, 0, 1, "share of the searches that first add two vertices to their cut"),
  violation: real(0.008, 0, 1, "least violation of a new cut, at a fractionality of 1"),
  minViolation: real(0.001, 0, 1, "the same at any fractionality; the scan sees X only to within 1/4096"),
  rltTerms: real(2, 0, 20, "terms of new RLT rows in a round, for each entry of X"),
  rltViolation: real(0.001, 0, 1, "least violation of a new row or RLT row of unit norm"),
  rltShortRow: integer(8, 0, 2000, "a shorter row is multiplied only by its own bits, since the rest gain little"),

  // Linear equalities.
  equalityCurvature: real(4, 0.1, 100, "curvature across the equalities; near the objective's, for conditioning"),
  equalityWork: real(3e7, 0, 1e8, "operations for their basis; further ones are dualised like other rows"),
  referenceWeight: real(0.01, 0.001, 1, "weight of vertex 0 in their projection, where the sides make it heavy"),
  minObjectiveShare: real(0.001, 0.0001, 1, "least share of the objective taken to act on their null space"),
  coldDiagonal: real(1.5, 0, 10, "a typical diagonal multiplier, for a root's first projection"),

  // The scale of an objective with rows.
  typicalShare: real(0.7, 0, 1, "share of the vertices whose norms are at most the typical one"),
  dominantNorm: real(6, 1, 1e6, "a vertex with this many times that norm is left out of the scale"),
  minTypicalNorm: real(0.001, 0.0001, 1, "least share of the objective's norm taken to be left, for single precision"),

  // The barrier.
  barrier: real(0.0038, 0, 0.1, "largest weight of the barrier; more certifies sooner, but a weaker bound"),
  barrierShift: real(0.13, 0.01, 10, "added to the eigenvalues of X in the barrier, to keep it finite"),
  flatShift: real(1, 0.01, 10, "barrierShift for a node that fails to certify, and for its children"),
  flatFailures: integer(2, 1, 100, "failures after which a small node gets that"),
  barrierByRate: real(0.7, 0.01, 100, "the barrier may cost this share of a round's progress"),
  barrierByGap: real(1.6, 0.01, 100, "or this share of the gap to the target, where no certificate is near"),
  barrierByRoom: real(0.36, 0.01, 1, "or this share of the room under the target"),
  barrierGrowth: real(2.5, 1, 100, "a barrier that grows by more in a round is moving X, and is weakened"),
  barrierFall: real(0.5, 0.1, 1, "least factor on its weight in a round, so that X can follow"),
  barrierRise: real(1.2, 1, 10, "largest factor by which a weakened barrier recovers in a round"),

  // When to branch.
  minRounds: integer(3, 1, 100, "rounds that a child gets before the forecast may end it"),
  nearlyIntegral: real(0.3, 0, 1, "under this fractionality, branching gains much more than rounds do"),
  nearlyIntegralRounds: integer(2, 1, 100, "minRounds for such a child"),
  coldRounds: integer(10, 1, 100, "minRounds for a root, which must first find its cuts"),
  splitRounds: integer(5, 1, 100, "minRounds for a root while workers wait for nodes"),
  maxRounds: integer(200, 1, 1000, "most rounds, whatever the forecast"),
  forecast: real(2.1, 0, 100, "branch unless so many rounds at the recent rate would close the node"),
  coldForecast: real(2, 0, 100, "the same for a root"),
  rateRounds: integer(2, 1, 100, "rounds over which that rate is taken, since one may gain nothing"),
  firstRate: real(0.003, 0, 1, "the rate assumed after one round, for each vertex"),
  payingRate: real(0.05, 0, 100, "a large node's rounds go on while each gains this much, whatever the forecast"),
  payingSize: real(300, 0, 2000, "under this size that rate rises with the cube, as branching there gains more"),
  payingGap: real(2, 0.01, 1000, "it halves for each gap of this much, by which the subtree grows manyfold"),
  payingLevels: real(4, 0, 20, "but only so often, or a root would never branch"),
  payingRoundsShare: real(0.3, 0, 1, "that rate is taken over this share of the rounds, as late gains are uneven"),
  maxPolishes: integer(15, 0, 100, "polishes after a round that ends under the target"),
  maxFailures: integer(16, 0, 100, "rounds that may end under the target and fail to certify"),

  // Large nodes, whose largeness is (size * fractionality / largeSize)^largePower where that is over 1.
  largeSize: real(200, 1, 10_000, "undecided vertices from which a node is large; a root's least rounds grow in step"),
  largePower: real(1.7, 0, 2, "power by which it grows, as rounds get rougher and a branching gains less"),
  largeChildPower: real(0.8, 0, 1, "a child's least rounds grow with this power of the largeness"),
  largeSearchesPower: real(0.6, 0, 2, "and the searches for cuts with this power, as they cost little beside a step"),
  largeSearches: real(5, 1, 10, "but by this factor at most"),
  largeCutSize: integer(11, 3, 11, "maxCutSize for a large node"),
  largeBarrier: real(0.002, 0, 0.01, "least weight of its barrier, without which it hardly certifies"),
  largeBarrierDrift: real(1.3, 1, 1e6, "a barrier whose cost grows by more in polishes is centred again"),
  largeRoom: real(0.01, 0, 1, "room under the target, for each unit of largeness, before polishing is tried"),
  largeFailedPolishes: integer(5, 1, 100, "so many polishes in vain are a failure, also if they end over the target"),
  largeFailures: integer(2, 0, 100, "maxFailures falls with the root of the largeness, down to this"),
  damping: real(0.85, 0, 1, "factor on noise and overrelaxation for each of its rounds that ends under the target"),
  minDamping: real(0.1, 0.01, 1, "least product of those factors"),
  dampedPenaltyPower: real(0.6, 0, 1, "the penalty on cuts falls with this power of it, so that steps converge"),
  dampedStepsPower: real(0.3, 0, 1, "and the steps in a round grow with this power"),
  biasDecay: real(0.85, 0, 1, "share of the last polishes' rise in the estimate that is expected a round later"),

  // The bound that an open node reports.
  wideGap: real(3, 0, 1e6, "a node this far over the target has a subtree that is worth a tight bound"),
  wideGapSize: real(300, 1, 10_000, "past this size that gap falls with the square, as each node takes longer"),
  inheritedGapShare: real(0.5, 0, 1e6, "unless the bound that it came with is within this share of that gap"),
  lateGapShare: real(
    0.2,
    0,
    1_000_000,
    "that share for every node, however small its gap, once half of a time limit is gone",
  ),
  roughExcess: real(0.03, 0, 1, "certifying loses about this much for each vertex without a polish"),
  finalPolishes: integer(3, 0, 100, "most polishes for that bound at a child"),
  coldFinalPolishes: integer(12, 0, 100, "the same at a root, whose bound users see"),
  finalGapShare: real(0.25, 0, 1, "they stop once certifying loses at most this share of the gap"),
  finalExcess: real(0.005, 0, 1, "and at most this much for each vertex, or less after more than coldRounds"),

  // The bound alone, without a target.
  convergeRounds: integer(400, 1, 2000, "most rounds when there is no target, as in `biqsolve bound`"),
  convergeRateRounds: integer(10, 1, 100, "rounds over which the rate is then taken, as late gains are uneven"),
  convergeRate: real(3e-5, 0, 1, "rate for each vertex under which the bound has converged"),
  convergeBarrier: real(4, 0.01, 100, "factor on barrierByRate, as no certificate is needed until the end"),
  convergePolishes: integer(300, 0, 1000, "most polishes after converging"),
  convergeExcess: real(2e-5, 0, 1, "they stop once certifying loses at most this much for each vertex"),

  // Sparse graphs.
  sparseSize: integer(600, 1, 2002, "from this size a node with no rows is bounded as a sparse one"),
  sparseDegree: real(16, 0, 2000, "if its root's mean degree is at most this; past 2,000 bits it always is"),
  sparseSteps: integer(10, 1, 100, "L-BFGS steps in a round, which cost less here beside the search for cuts"),
  sparsePolishSteps: integer(60, 1, 1000, "steps in a polish"),
  sparsePenalty: real(0.7, 0.01, 100, "penalty on cuts; small, so that the steps converge without a barrier"),
  sparseOverrelaxation: real(1.2, 0.1, 2, "length of the multipliers' step"),
  sparseNoise: real(0.02, 0, 0.5, "noise added to each row of V in a root's first rounds"),
  sparseNoiseRounds: real(50, 0.1, 1000, "rounds after which it has halved"),
  sparseRank: integer(64, 1, 128, "a root's first rank; the kernels round a rank up to a multiple of 16"),
  sparseRankRounds: integer(30, 1, 1000, "rounds before the rank may grow, since fractionality is high at first"),
  rankPerFractionality: real(300, 0, 10_000, "it grows to this times the fractionality of the edges"),
  rankPerFailure: integer(4, 0, 128, "or by so many columns for each run that fails to certify"),
  maxSparseRank: integer(128, 1, 128, "but no further than this"),
  window: integer(256, 3, 1024, "places in a window; its search for triangles costs their cube"),
  windowParallel: real(0.99, 0, 1, "a vertex takes no place if its entry of X with a neighbour is larger than this"),
  sparseNewCuts: real(4, 0, 20, "most new cuts in a round, for each place"),
  sparseTriangles: real(3, 0, 20, "candidates from the triangle scan, for each place"),
  sparseSearches: real(60, 0, 100, "local searches for larger cuts, for each place, at a fractionality of 1"),
  maxSparseSearches: integer(70_000, 0, 200_000, "but no more in all, which take about 0.1 s"),
  sparseSearchMoves: integer(8, 0, 20, "swaps in a search"),
  sparseViolation: real(0.04, 0, 1, "least violation of a new cut, at a fractionality of 1"),
  roundingInterval: integer(8, 1, 1000, "rounds between roundings of V, which cost as much as several"),
  firstRun: integer(30, 1, 1000, "rounds of a root's first run with cuts"),
  childRun: integer(10, 1, 1000, "the same for a child"),
  runGrowth: real(1.4, 1.01, 10, "factor by which the rounds grow until the next polish"),
  branchingGain: real(0.8, 0.01, 100, "fall of the bound that is expected of a branching"),
  branchingSize: real(700, 1, 10_000, "past this size that falls, as the gap lies in many places"),
  branchingPower: real(2.5, 0, 4, "with this power of the size"),
  nodeRounds: real(22, 0, 1000, "rounds that a node of the subtree is expected to take"),
  nodeRoundsShare: real(0.3, 0, 1, "or this share of the rounds so far, if that is more"),
  sparseLevels: real(7, 0, 10, "most levels that are expected of a subtree, or a root would never branch"),
  sparsePolishes: integer(6, 1, 100, "most polishes after a run that ends under the target"),
  sparseFailures: integer(12, 0, 100, "runs that may end under the target and fail to certify"),
  sparseBarrier: real(0.0002, 0, 0.1, "weight of the barrier on each edge, after the first such run"),
  barrierFractionality: real(0.1, 0.001, 1, "over this fractionality it is weakened, as its cost grows with that"),
  sparseBarrierByRoom: real(0.5, 0, 1, "it may cost this share of the room under the target"),
  sparseBarrierFall: real(0.3, 0.01, 1, "and else its weight falls by this factor after a run"),
  sparsePrecision: real(
    0.000001,
    0,
    0.001,
    "relative error of an estimate, by which it may pass the target and still certify",
  ),
  maxSparseRounds: integer(5000, 1, 10_000, "no run begins after so many rounds"),
  sparseLateShare: real(0.3, 0, 1, "share of a node's time that is kept for polishes; less after many rounds"),
  sparseLatePolishes: integer(3, 1, 1000, "one in so many of those is certified at a root"),
  sparseConvergeGain: real(0.00001, 0, 1, "with no target, runs go on while they gain this much for each vertex"),
  sparseConvergePolishes: integer(10, 1, 1000, "and so many polishes follow"),
} as const;

export type LowRankTuning = Readonly<Record<keyof typeof TUNING, number>>;
