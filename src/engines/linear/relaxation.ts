/**
 * What the linear engine asks of a method for its relaxation. A worker keeps one for the whole search, and each node
 * goes on from where the last left it. The method only proposes multipliers, and `certify` alone makes a bound of them.
 */
import type { Spins } from "../../../core/terms.js";
import { type InequalityMatrix, type LinearBound, linear } from "../../../native/linear.js";
import type { Work } from "../../search/node-solver.js";
import type { SavedBasis } from "./basis.js";
import type { PairColumns } from "./columns.js";
import type { Fixings } from "./fixings.js";
import type { Inequality } from "./inequalities.js";
import type { LinearWarmStart, RoundBound } from "./progress.js";

/** One for each inequality of the matrix. */
export interface LinearMultipliers {
  readonly matrix: InequalityMatrix;
  readonly values: Float64Array;
  /** With its origin, which only a proof needs. */
  inequality(index: number): Inequality;
}

/** How the bounding of a node stands. */
export interface Standing {
  readonly history: readonly RoundBound[];
  /** A bound under this closes the node. */
  readonly target: number;
  /** Whether this is the first node that the relaxation meets, which gets a root's effort. */
  readonly isFirst: boolean;
}

export interface LinearRelaxation {
  /** The latest point, with a value for each column. */
  readonly x: Float64Array;
  /** So far, in units of about a nanosecond. */
  readonly work: number;
  /** Adds violated inequalities, and optimises again. Undefined if further rounds are not worth their work. */
  nextRound(fixings: Fixings, standing: Standing): Work<LinearMultipliers | undefined>;
  /** Once the rounds have ended, what the node's children should start from. */
  basis?(): SavedBasis | undefined;
  startFrom?(basis: SavedBasis): void;
  /** A point near `x`, rows ignored. */
  rounded(): Spins;
  /** Further points to start heuristics from, once the rounds have ended. */
  dive?(fixings: Fixings, target: number): Work<Spins | undefined>;
  /** A free column. */
  branchingColumn(fixings: Fixings, target: number, basis?: SavedBasis): Work<number>;
  /** What a branching has gained in one child. */
  learn?(parent: LinearWarmStart, side: number, bound: number): void;
  release?(): void;
}

/** With a target of `-Infinity`, nothing is fixed. */
export function certify(
  { weight }: PairColumns,
  { fixed }: Fixings,
  { matrix, values }: LinearMultipliers,
  target: number,
): LinearBound {
  return linear().linearCertify(weight, fixed, matrix, values, target);
}
