/** What the search asks of a bound. A bound only proposes: `certify.ts` turns its multipliers into a rigorous number. */

import type { Random } from "../core/random.js";
import type { Spins } from "../core/terms.js";
import type { Cuts, Multipliers, RltRows } from "./multipliers.js";
import type { Subproblem } from "./subproblem.js";

/** The primal matrix is near `V V'`, where `V` has one row of `rank` values for each vertex. */
export interface Factor {
  readonly rank: number;
  readonly values: Float32Array;
}

/** What a node hands down to its children. It is plain data, and nothing rests on its being right. */
export interface WarmStart {
  readonly factor: Factor;
  readonly diagonal: Float64Array;
  readonly cuts: Cuts;
  readonly products: RltRows;
  /** Adaptive parameters, such as a step length, that only the bound that wrote them understands. */
  readonly parameters: Readonly<Record<string, number>>;
}

export interface RelaxationOptions {
  /** Already in this subproblem's vertices. Missing at the root, and after a resume. */
  readonly warm?: WarmStart;
  readonly random: Random;
  readonly useCuts: boolean;
  /** The rigorous bound that the node came with. A relaxation need not polish its own where that is nearly as good. */
  readonly inheritedBound?: number;
  /** Whether the search will probably be stopped while this node or its children are open. */
  readonly reportsBound?: boolean;
  /**
   * `prune` gives up once the target looks out of reach. `split` gives up sooner, as workers wait for nodes.
   * `converge` has no target, and goes on while the bound still improves.
   */
  readonly aim: "prune" | "split" | "converge";
  /** Values for keys of the bound's `tuning.ts`. */
  readonly tuning: Readonly<Record<string, number>>;
  /** Milliseconds until `advance` must return. The clock decides nothing else. */
  readonly timeLeft: () => number;
  readonly notice: (message: string) => void;
}

/** What came of one slice of work. */
export interface RelaxationProgress {
  /** The value that the present multipliers should certify, or nearly. */
  readonly estimate: number;
  /** Whether to try to certify the target now. If that fails, `advance` is called again. */
  readonly promising: boolean;
  /** Whether the factor has moved enough to be worth rounding again. */
  readonly moved: boolean;
  /** Whether branching looks cheaper than more work here. */
  readonly exhausted: boolean;
  /** Whether the multipliers should certify a bound near the estimate, which is then worth finding with care. */
  readonly polished?: boolean;
  /** Whether its rigorous bound would hardly be better than the inherited one. */
  readonly rough?: boolean;
  /** On a sparse node, whether this is the moment to find a bound to report. */
  readonly settled?: boolean;
  /** On a sparse node, the slice's work in nanoseconds, about. */
  readonly work?: number;
  /** The slice is not over, and nothing else here is news. Only `advance`, `multipliers` and `release` may follow. */
  readonly paused?: boolean;
}

export const PAUSED = { estimate: Infinity, promising: false, moved: false, exhausted: false, paused: true };

export interface Relaxation {
  /**
   * Does one short slice of work towards a bound under `target`, which may rise between calls.
   * The other methods are only called after it has run.
   */
  advance(target: number): RelaxationProgress;
  /** The diagonal need only be right up to a common shift, which certifying chooses. */
  multipliers(): Multipliers;
  /** This and `gram` may share their memory, so each is used up before the next call of either. */
  factor(): Factor;
  /** `V V'` in full, from a bound that has it at hand. */
  gram?(): Float32Array;
  warmStart(): WarmStart;
  /** The last call, for a bound that can use its memory again. */
  release?(): void;
}

export type Bound = (problem: Subproblem, options: RelaxationOptions) => Relaxation;

/** The primal heuristics that a bound's paper comes with, steered by that bound's tuning keys. */
export interface BoundHeuristics {
  /** Whether the search may run its own heuristics before the root. */
  runsBeforeRoot(tuning: RelaxationOptions["tuning"]): boolean;
  /** A feasible point of the subproblem. `stage` is `bounding` between rounds, and `node` after the last. */
  round(
    problem: Subproblem,
    factor: Factor,
    stage: "bounding" | "node",
    options: Pick<RelaxationOptions, "random" | "tuning" | "timeLeft">,
  ): Spins | undefined;
}

/** What the `index.ts` of a bound exports. */
export interface BoundModule {
  readonly bound: Bound;
  readonly heuristics?: BoundHeuristics;
  /** Only a bound that has this takes a `SparseSubproblem`. It is asked about nodes with no rows. */
  prefersSparse?(size: number, meanDegree: number, tuning: RelaxationOptions["tuning"]): boolean;
}
