/** One search, as plain data that every worker is given. */
import { latticeOf, roundDown } from "../../core/lattice.js";
import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm } from "../../core/terms.js";
import type { Node } from "./node.js";

export const BOUND_NAMES = ["low-rank", "bundle", "quasi-newton"] as const;
export const BRANCHING_NAMES = ["pair", "most-fractional", "least-fractional", "closest-to-one"] as const;
export type BoundName = (typeof BOUND_NAMES)[number];
export type BranchingName = (typeof BRANCHING_NAMES)[number];

/** Which values are worth finding, in the MaxCut's units. */
export interface Goal {
  /** Values up to this are of no interest. It is under every value of the objective unless the user gave a cutoff. */
  readonly cutoff: number;
  /** Nor are those within this share, at most 1, of the incumbent's distance from `zero`. */
  readonly gap: number;
  /** The value at which the user's objective is zero. */
  readonly zero: number;
}

export interface Job {
  readonly problem: MaxCut;
  readonly goal: Goal;
  readonly seed: number;
  readonly bound: BoundName;
  readonly branching: BranchingName;
  readonly cuts: boolean;
  readonly heuristics: boolean;
  /** Whether small nodes are enumerated, or searched depth first, without a semidefinite bound. */
  readonly enumeration: boolean;
  /** Whether outcomes carry their reasons. */
  readonly proof: boolean;
  /** Whether the user has a heuristic to be consulted. */
  readonly consult: boolean;
  readonly tuning: Readonly<Record<string, number>>;
}

/** The goal of a plain search for the optimum. */
export function exactGoal(problem: MaxCut): Goal {
  return { cutoff: -l1Norm(problem.objective) - 1, gap: 0, zero: 0 };
}

export function rootOf({ problem: { objective }, seed }: Job): Node {
  return { merges: [], depth: 0, bound: roundDown(l1Norm(objective), latticeOf(objective)), seed };
}
