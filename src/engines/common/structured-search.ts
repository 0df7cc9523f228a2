/** A search that suits rows of some structure. It is offered a node before the semidefinite bound, and a root after it too. */
import type { Merge } from "../../../core/merges.js";
import type { Node, Outcome } from "../../search/node.js";
import type { Work } from "../../search/node-solver.js";

/** A semidefinite root's work for each entry of its matrix, in units of about a nanosecond. */
export const ROOT_WORK = 1e4;

export interface StructuredSearch {
  /**
   * Undefined if the node is left to the semidefinite bound. `forced` are the merges that propagation has added, and
   * `spent` is the work of a semidefinite bound that has failed on this node.
   */
  solve(node: Node, forced: readonly Merge[], spent?: number): Work<Outcome | undefined>;
  /** Whether it has now shown that nothing beats the threshold. It is asked before each later node, with the tree's work so far. */
  settles?(relaxing: number): Work<boolean>;
  /** What it has proven of the whole problem, if it has left that open: a value of the lattice. */
  readonly bound?: number;
}
