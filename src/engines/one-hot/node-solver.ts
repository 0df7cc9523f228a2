/**
 * Solves nodes by dual ascent under one-hot rows. Its bound is weaker than the semidefinite one and a thousand times as
 * quick, so it takes a node only if random probes show a small enough tree. One that would still take long is split, so
 * that workers and checkpoints can share it, and its children stay here. Proofs have no leaf for it.
 */
import { roundDown } from "../../../core/lattice.js";
import { type Merge, partitionOf } from "../../../core/merges.js";
import { Random } from "../../../core/random.js";
import { type OneHotHandle, type OneHotRows, type OneHotState, oneHot } from "../../../native/one-hot.js";
import type { Job } from "../../search/job.js";
import type { Node, Outcome } from "../../search/node.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import { ROOT_WORK, type StructuredSearch } from "../common/structured-search.js";

/** Work is in units of about a nanosecond. */
export const PARAMETERS = {
  /** The work that the tree may be expected to take, as a multiple of a semidefinite root's: before it, and after it has failed. */
  budget: { before: 4, after: 40 },
  /** With rows that overlap, the semidefinite bound converges slowly and its root takes so many times as long. */
  overlapFactor: 8,
  /** The share of that root's work for which the search runs before it is probed, as its first paths often improve the incumbent. */
  trialShare: 0.05,
  /** Fewer are made if their mean is sure to pass the budget. */
  probes: 24,
  /** A tree that looks smaller than this is searched in one piece, unless it takes so many times as long. */
  piece: { work: 4e8, overrun: 8 },
  slice: 1e7,
};

const WARM_START = { isOneHot: true };

export class OneHotSolver implements StructuredSearch {
  constructor(
    private readonly job: Job,
    private readonly context: SearchContext,
    private readonly rows: OneHotRows,
  ) {}

  *solve(node: Node, forced: readonly Merge[], spent?: number): Work<Outcome | undefined> {
    const { incumbent, timeLeft } = this.context;
    const { budget, overlapFactor, trialShare, piece } = PARAMETERS;
    const isOwn = node.warm !== undefined && "isOneHot" in node.warm;
    const fixed = node.warm && !isOwn ? undefined : this.fixedBy([...node.merges, ...forced]);
    if (!fixed) return undefined;
    const expected = ROOT_WORK * fixed.filter((bit) => bit < 0).length ** 2;
    const factor = this.rows.rows.length > this.rows.groups ? overlapFactor : 1;
    const allowed = isOwn ? Infinity : spent === undefined ? budget.before * factor * expected : budget.after * spent;

    const search = oneHot().oneHotOpen(this.rows, this.job.problem.objective, fixed, incumbent.target);
    let state = yield* this.advance(search, isOwn ? 0 : trialShare * expected);
    if (!state.isComplete) {
      const estimate = yield* this.estimate(search, node.seed, isOwn ? piece.work : allowed);
      // A search that a time limit would cut short leaves a far weaker bound than the semidefinite one.
      if (!isOwn && estimate > Math.min(allowed, 1e6 * timeLeft() * this.context.workers)) return undefined;
      // Where the first bit is fixed already, splitting on it would do nothing.
      const isSplit = fixed[state.firstBit] < 0;
      if (estimate <= piece.work || !isSplit)
        state = yield* this.advance(search, isSplit ? piece.overrun * piece.work : Infinity);
    }
    // Every point that beats the threshold has been offered.
    if (state.isComplete) return { kind: "closed", forced, bound: incumbent.threshold };
    const bound = Math.min(node.bound, Math.max(incumbent.threshold, roundDown(state.bound, incumbent.lattice)));
    if (timeLeft() <= 0) return { kind: "stopped", forced, bound };
    return { kind: "branched", forced, bound, split: { vertex: 0, literal: 2 * state.firstBit + 3 }, warm: WARM_START };
  }

  /** Undefined if two bits are tied to each other. */
  private fixedBy(merges: readonly Merge[]): Int8Array | undefined {
    if (merges.some(({ vertex }) => vertex !== 0)) return undefined;
    const { literalOf } = partitionOf(this.job.problem.size, merges);
    return Int8Array.from(literalOf.subarray(1), (literal) => (literal < 2 ? literal : -1));
  }

  /** Until the search is complete, or has done so much work in all, or time is up. */
  private *advance(search: OneHotHandle, until: number): Work<OneHotState> {
    const { incumbent, timeLeft } = this.context;
    for (let work = 0; ; yield) {
      const slice = Math.ceil(Math.max(0, Math.min(PARAMETERS.slice, until - work)));
      const state = oneHot().oneHotAdvance(search, incumbent.target, slice);
      if (state.point) {
        const spins = new Int8Array(this.job.problem.size).fill(1);
        for (const bit of state.point) spins[bit + 1] = -1;
        incumbent.offer(spins);
      }
      work = state.work;
      if (state.isComplete || work >= until || timeLeft() <= 0) return state;
    }
  }

  private *estimate(search: OneHotHandle, seed: number, allowed: number): Work<number> {
    const count = PARAMETERS.probes;
    const random = new Random(seed);
    let [sum, probes] = [0, 0];
    for (; probes < count && sum <= count * allowed && this.context.timeLeft() > 0; probes++) {
      sum += oneHot().oneHotProbe(search, this.context.incumbent.target, random.seed());
      yield;
    }
    return sum / Math.max(1, probes);
  }
}
