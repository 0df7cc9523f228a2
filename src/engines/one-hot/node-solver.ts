/**
 * Solves nodes under one-hot rows, by dual ascent or by forward checking. Their bounds are weaker than the semidefinite
 * one and far quicker, so one of them takes a node only if random probes show a small enough tree. A tree that would still
 * take long is split, so that workers and checkpoints can share it, and its children stay here. Proofs have no leaf for it.
 */
import { roundDown } from "../../../core/lattice.js";
import { type Merge, partitionOf } from "../../../core/merges.js";
import { Random } from "../../../core/random.js";
import {
  MOST_CHECKED_GROUPS,
  type OneHotHandle,
  type OneHotRows,
  type OneHotState,
  oneHot,
} from "../../../native/one-hot.js";
import type { Job } from "../../search/job.js";
import type { Node, Outcome } from "../../search/node.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import { ROOT_WORK, type StructuredSearch } from "../common/structured-search.js";

/** Work is in units of about a nanosecond. */
export const PARAMETERS = {
  /** The work that the tree may be expected to take, as a multiple of a semidefinite root's: before it, and after it has failed. */
  budget: { before: 4, after: 15 },
  /** There is no such limit once that root has left this share of the ascent's gap. */
  uselessGap: 0.9,
  /**
   * Later the worker that had the root searches all of it in one piece, once the semidefinite tree has cost this share of
   * that, unless it looks longer than `most`. It probes again each time that cost has grown by `growth`.
   */
  late: { share: 0.15, most: 1e11, growth: 1.5, overrun: 4 },
  /** With rows that overlap, the semidefinite bound converges slowly and its root takes so many times as long. */
  overlapFactor: 8,
  /** The share of that root's work for which the ascent runs before it is probed, as its first paths often improve the incumbent. */
  trialShare: 0.05,
  /** Fewer are made if their mean is sure to pass the budget. */
  probes: { ascent: 24, checking: 400 },
  /** Forward checking must look this many times as quick, since probes tend to miss its few large subtrees. */
  checkingMargin: 4,
  /** A tree that looks smaller than this is searched in one piece, unless it takes so many times as long. */
  piece: { work: 4e8, overrun: 8 },
  slice: 1e7,
};

type Method = keyof typeof PARAMETERS.probes;

interface OneHotWarmStart {
  readonly oneHot: Method;
}

interface Search {
  readonly method: Method;
  readonly handle: OneHotHandle;
  state: OneHotState;
  /** Of its work, or zero if it is complete. */
  readonly estimate: number;
}

export class OneHotSolver implements StructuredSearch {
  bound?: number;
  /** If it was left to the semidefinite bound, with the tree's work at which to look again. */
  private root?: { readonly node: Node; readonly fixed: Int8Array; due: number };
  private isSettled = false;

  constructor(
    private readonly job: Job,
    private readonly context: SearchContext,
    private readonly rows: OneHotRows,
    /** Gives the heuristics their share of so much work. */
    private readonly afterWork: (work: number) => Work<void>,
  ) {}

  *solve(node: Node, forced: readonly Merge[], spent?: number): Work<Outcome | undefined> {
    const { incumbent, timeLeft } = this.context;
    const { piece } = PARAMETERS;
    const own = (node.warm as OneHotWarmStart | undefined)?.oneHot;
    const fixed = node.warm && !own ? undefined : this.fixedBy([...node.merges, ...forced]);
    if (!fixed) return undefined;
    const search = yield* own ? this.open(own, node, fixed, 0, piece.work) : this.choose(node, fixed, spent);
    if (!search) return undefined;
    // Where the first bit is fixed already, splitting on it would do nothing.
    const isSplit = fixed[search.state.firstBit] < 0;
    if (!search.state.isComplete && (search.estimate <= piece.work || !isSplit))
      search.state = yield* this.advance(search.handle, isSplit ? piece.overrun * piece.work : Infinity);
    const { state } = search;
    // Every point that beats the threshold has been offered.
    if (state.isComplete) return { kind: "closed", forced, bound: incumbent.threshold };
    const bound = Math.min(node.bound, this.boundOf(state));
    if (timeLeft() <= 0) return { kind: "stopped", forced, bound };
    const warm: OneHotWarmStart = { oneHot: search.method };
    return { kind: "branched", forced, bound, split: { vertex: 0, literal: 2 * state.firstBit + 3 }, warm };
  }

  *settles(relaxing: number): Work<boolean> {
    const { root, context } = this;
    if (!root || this.isSettled || relaxing < root.due) return this.isSettled;
    const { share, most, growth, overrun } = PARAMETERS.late;
    const allowed = Math.min(most, (relaxing * context.workers) / share, 1e6 * context.timeLeft());
    // A better incumbent may have changed which method is the quicker.
    const ascent = yield* this.open("ascent", root.node, root.fixed, 0, allowed);
    const { handle, state, estimate } = yield* this.quicker(ascent, root.node, root.fixed);
    const isRun = !state.isComplete && estimate <= allowed;
    this.isSettled = (isRun ? yield* this.advance(handle, overrun * allowed) : state).isComplete;
    root.due = growth * relaxing * (isRun ? overrun / share : 1);
    return this.isSettled;
  }

  /** The search for a node, if one looks quicker than the semidefinite bound. */
  private *choose(node: Node, fixed: Int8Array, spent?: number): Work<Search | undefined> {
    const { incumbent, timeLeft, workers } = this.context;
    const { budget, overlapFactor, trialShare, uselessGap, checkingMargin } = PARAMETERS;
    const expected = ROOT_WORK * fixed.filter((bit) => bit < 0).length ** 2;
    const overlaps = this.rows.rows.length > this.rows.groups;
    const allowed =
      spent === undefined ? budget.before * (overlaps ? overlapFactor : 1) * expected : budget.after * spent;
    const ascent = yield* this.open("ascent", node, fixed, trialShare * expected, allowed);
    if (ascent.state.isComplete) return ascent;
    if (node.depth === 0) {
      this.bound = this.boundOf(ascent.state);
      yield { kind: "bound", bound: this.bound };
    }
    const isUseless =
      spent !== undefined &&
      node.bound - incumbent.threshold >= uselessGap * (ascent.state.bound - incumbent.threshold);
    const best = yield* this.quicker(ascent, node, fixed);
    // A search that a time limit would cut short leaves a far weaker bound than a useful semidefinite one.
    const estimate = best === ascent ? best.estimate : checkingMargin * best.estimate;
    if (isUseless || estimate <= Math.min(allowed, 1e6 * timeLeft() * workers)) return best;
    // Merges that a root came with are another engine's fixings, which hold for the whole tree.
    if (spent !== undefined) this.root = { node, fixed, due: Math.max(spent, expected) };
    return undefined;
  }

  /** The ascent, or forward checking if that suits the rows and looks much quicker. */
  private *quicker(ascent: Search, node: Node, fixed: Int8Array): Work<Search> {
    const { rows, groups } = this.rows;
    if (ascent.state.isComplete || rows.length > groups || groups > MOST_CHECKED_GROUPS) return ascent;
    const checking = yield* this.open("checking", node, fixed, 0, ascent.estimate);
    return PARAMETERS.checkingMargin * checking.estimate < ascent.estimate ? checking : ascent;
  }

  /** Searches for the work of `trial`, and then probes until it is plain that the tree would pass `allowed`. */
  private *open(method: Method, { seed }: Node, fixed: Int8Array, trial: number, allowed: number): Work<Search> {
    const { incumbent, timeLeft } = this.context;
    const handle = oneHot().oneHotOpen(
      this.rows,
      this.job.problem.objective,
      fixed,
      incumbent.target,
      method === "ascent",
    );
    const state = yield* this.advance(handle, trial);
    const count = state.isComplete ? 0 : PARAMETERS.probes[method];
    const random = new Random(seed);
    let [sum, probes] = [0, 0];
    for (; probes < count && sum <= count * allowed && timeLeft() > 0; probes++) {
      sum += oneHot().oneHotProbe(handle, incumbent.target, random.seed());
      if (method === "ascent") yield;
    }
    return { method, handle, state, estimate: sum / Math.max(1, probes) };
  }

  private boundOf({ bound }: OneHotState): number {
    const { threshold, lattice } = this.context.incumbent;
    return Math.max(threshold, roundDown(bound, lattice));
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
      if (!state.isComplete || work > 0) yield* this.afterWork(Math.min(slice, state.work - work));
      work = state.work;
      if (state.isComplete || work >= until || timeLeft() <= 0) return state;
    }
  }
}
