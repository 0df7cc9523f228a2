/** One search, as plain data that every worker is given. */
import { latticeOf, roundDown } from "../../core/lattice.js";
import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm, type Spins } from "../../core/terms.js";
import type { Node } from "./node.js";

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
  readonly heuristics: boolean;
  /** Whether outcomes carry their leaves and certificates. */
  readonly proof: boolean;
  /** Whether the user has a heuristic to be asked. */
  readonly userHeuristic: boolean;
  /** For tests: a feasible point that no step may cut off. */
  readonly debugSolution?: Spins;
}

/** The goal of a plain search for the optimum. */
export function exactGoal(problem: MaxCut): Goal {
  return { cutoff: -l1Norm(problem.objective) - 1, gap: 0, zero: 0 };
}

export function rootOf({ problem: { objective }, seed }: Job): Node {
  return { merges: [], depth: 0, bound: roundDown(l1Norm(objective), latticeOf(objective)), seed };
}
