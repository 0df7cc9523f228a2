/**
 * How the low-rank bound's constants change on a large node. There a branching gains little, and a certificate costs as
 * much as many rounds. So the node gets more rounds and a wider search for cuts. Its few steps also leave the
 * multipliers far from settled, and the estimate too low. So each round that ends under the target damps the next ones,
 * until the method converges as a plain augmented Lagrangian does.
 */
import { tuned } from "../../core/parameters.js";
import { type LowRankTuning, TUNING } from "./tuning.js";

/** The constants of one round. */
export interface RoundTuning extends LowRankTuning {
  readonly minBarrier: number;
  /** A barrier whose cost grows by more than this factor in polishes is centred again. */
  readonly maxBarrierDrift: number;
  /** How far under the target a round must end for polishing to be tried. */
  readonly polishRoom: number;
  /** So many polishes without a certificate count as a failure, also if they end over the target. */
  readonly failedPolishes: number;
}

const SMALL = { minBarrier: 0, maxBarrierDrift: Infinity, polishRoom: 0, failedPolishes: Infinity };
/** Every node of a search asks with the same constants, and copying them would cost a small one a few percent. */
const tunings = new WeakMap<object, RoundTuning>();

/** The defaults, with the user's settings. */
export function forSmallNode(settings: Readonly<Record<string, number>>): RoundTuning {
  const tuning = tunings.get(settings) ?? { ...tuned(TUNING, settings), ...SMALL };
  tunings.set(settings, tuning);
  return tuning;
}

/** The same for a node with linear equalities. */
export function withEqualities(given: RoundTuning): RoundTuning {
  const tuning = tunings.get(given) ?? {
    ...given,
    cutPenalty: given.equalityCutPenalty,
    searches: given.equalitySearches,
  };
  tunings.set(given, tuning);
  return tuning;
}

/** 1 on a small node, and beyond that growing with the number of undecided vertices. */
export function largenessOf({ largeSize, largePower }: LowRankTuning, size: number, fractionality: number): number {
  return Math.max(1, ((size * fractionality) / largeSize) ** largePower);
}

/** The constants for the next round, after so many have ended under the target. */
export function forLargeNode(tuning: LowRankTuning, largeness: number, roundsUnderTarget: number): RoundTuning {
  /** From 0 on a small node towards 1. */
  const share = 1 - 1 / largeness;
  const damping = Math.max(tuning.minDamping, tuning.damping ** roundsUnderTarget) ** share;
  const between = (small: number, large: number): number => small + share * (large - small);
  const root = Math.sqrt(largeness);
  return {
    ...tuning,
    steps: Math.round(tuning.steps / damping ** tuning.dampedStepsPower),
    cutPenalty: tuning.cutPenalty * damping ** tuning.dampedPenaltyPower,
    overrelaxation: 1 + (tuning.overrelaxation - 1) * damping,
    noise: (tuning.noise * damping) / root,
    rankTolerance: Math.min(1, tuning.rankTolerance * root),
    searches: tuning.searches * Math.min(tuning.largeSearches, largeness ** tuning.largeSearchesPower),
    searchMoves: Math.round(tuning.searchMoves * (1 + share)),
    sizePower: between(tuning.sizePower, tuning.largeSizePower),
    growthShare: between(tuning.growthShare, tuning.largeGrowthShare),
    maxCutSize: Math.max(tuning.maxCutSize, Math.round(between(tuning.maxCutSize, tuning.largeCutSize))),
    minBarrier: share * tuning.largeBarrier,
    maxBarrierDrift: tuning.largeBarrierDrift,
    polishRoom: tuning.largeRoom * (largeness - 1),
    failedPolishes: tuning.largeFailedPolishes,
    maxFailures: Math.min(tuning.maxFailures, Math.max(tuning.largeFailures, tuning.maxFailures / root)),
    minRounds: tuning.minRounds * largeness ** tuning.largeChildPower,
    coldRounds: tuning.coldRounds * largeness,
    splitRounds: tuning.splitRounds * largeness,
  };
}
