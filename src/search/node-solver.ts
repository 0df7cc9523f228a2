/** What a worker asks of the code that solves one node. */
import type { Spins } from "../../core/terms.js";
import type { Incumbent } from "./incumbent.js";
import type { Job } from "./job.js";
import type { Node, Outcome } from "./node.js";

/** A query for the user's heuristic, in the root's vertices. */
export interface UserQuery {
  readonly stage: "root" | "bounding" | "node";
  /** The relaxation's value of `s_0 * s_v` for each vertex; all zero at stage `root`. */
  readonly fractional: Float64Array;
}

/** A break in the work, in which the worker reads its messages. */
export type Pause =
  | undefined
  /** The node is not done, but this is now a rigorous bound for it. For the log alone. */
  | { readonly kind: "bound"; readonly bound: number }
  /** The node looks sure to be branched, so more workers will soon have something to do. */
  | { readonly kind: "will-branch" }
  /** Code is being loaded, and the work may be resumed only after that. */
  | { readonly kind: "loading"; readonly done: Promise<unknown> }
  /** The worker resumes the work with the answer, if there is one. */
  | { readonly kind: "user-query"; readonly query: UserQuery };

/** A computation that pauses often, so that one thread can also answer messages and keep limits. */
export type Work<Result> = Generator<Pause, Result, Spins | undefined>;

/** What the worker gives its node solver. */
export interface SearchContext {
  readonly incumbent: Incumbent;
  /** How many workers the search has, or will have. Nodes near the root are split early to feed them. */
  readonly workers: number;
  /** How many cores of this process no worker is using, for the kernels of a large node. */
  readonly idleCores?: () => number;
  /** Whether the time limit will probably stop the search, so that an open node's bound is worth making tight. */
  readonly isLate?: () => boolean;
  /** Milliseconds until the time limit; zero or less once the work must stop, for any reason. */
  readonly timeLeft: () => number;
  readonly notice: (message: string) => void;
}

export interface NodeSolver {
  /** Pauses every millisecond or so on small problems, and at least a few times a second on the largest. */
  solve(node: Node): Work<Outcome>;
  /** A few milliseconds of primal heuristics, for a worker with nothing else to do. */
  runHeuristics(seed: number): void;
  /** Frees what the garbage collector would not. */
  release?(): void;
}

export type NodeSolverFactory = (job: Job, context: SearchContext) => Promise<NodeSolver>;
