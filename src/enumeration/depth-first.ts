/**
 * Depth-first search with propagation, for nodes whose rows leave few points: assignments, independent sets, schedules.
 * Its bound is the termwise one, `c + sum over free v of max(0, l_v + 1/2 sum over free u of max(0, q_uv))`. That is
 * weak, but a branch costs a millionth of a semidefinite bound, and the proof checker can replay the whole search. A
 * search with no trace tightens it by cliques of conflicts, as `native/src/enumeration/clique_cover.h` describes.
 */
import type { Subproblem } from "../../bounds/subproblem.js";
import type { Spins } from "../../core/terms.js";
import { constrained, type DepthFirstHandle } from "../../native/constrained.js";

export interface DepthFirstOptions {
  /** A branch is closed when its bound is under `threshold + step`. A better point raises the threshold to its value. */
  readonly threshold: number;
  readonly step: number;
  readonly trace: boolean;
  /** Vets each better point that meets the rows. A point that it refuses counts as violating a row. */
  readonly accept?: (spins: Spins) => boolean;
}

/** All of it counts from the start of the search. */
export interface DepthFirstResult {
  readonly complete: boolean;
  /**
   * The largest bound or value of a closed branch, or -Infinity if all were violated. It is not rounded to the
   * lattice, and it bounds the subproblem only once the search is complete.
   */
  readonly bound: number;
  /** The best point found above the threshold, with `s_0 = 1`. */
  readonly best?: Spins;
  /** If asked for, once the search is complete: as in a `search` reason. */
  readonly trace?: Int32Array;
  /** In units of about a nanosecond, the set-up included. */
  readonly work: number;
  readonly nodes: number;
  /** A rough estimate of the share of the tree that is done, from 0 to 1. */
  readonly covered: number;
}

/** A search that goes on in slices. Where they end has no effect on its course. Call `close` when done with it. */
export class DepthFirstSearch {
  private readonly handle: DepthFirstHandle;
  private threshold: number;
  private work = 0;
  private best?: Spins;
  private bestValue = -Infinity;

  constructor(
    { size, constant, weights, rows }: Subproblem,
    private readonly options: DepthFirstOptions,
  ) {
    this.handle = constrained().openDepthFirst(size, constant, weights, rows, options.trace);
    this.threshold = options.threshold;
  }

  /** Does about `budget` more work, and the root in any case. A higher `threshold` takes effect from here on. */
  advance(budget: number, threshold = -Infinity): DepthFirstResult {
    const { step, accept } = this.options;
    const limit = this.work + budget;
    this.threshold = Math.max(this.threshold, threshold);
    for (;;) {
      const { point, value, ...state } = constrained().runDepthFirst(this.handle, this.threshold + step, limit);
      if (!point) {
        const trace = state.complete && this.options.trace ? constrained().traceOfDepthFirst(this.handle) : undefined;
        this.work = state.work;
        return { ...state, bound: Math.max(state.bound, this.bestValue), best: this.best, trace };
      }
      if (accept && !accept(point)) continue;
      this.best = point;
      this.bestValue = value;
      this.threshold = value;
    }
  }

  close(): void {
    constrained().closeDepthFirst(this.handle);
  }
}
