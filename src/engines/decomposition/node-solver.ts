/**
 * Solves the root as a set partitioning problem over the points of its blocks. It gets a share of a semidefinite root's
 * work before that root, and a multiple of it afterwards.
 */
import { roundDown } from "../../../core/lattice.js";
import type { Merge } from "../../../core/merges.js";
import { type Decomposition, decomposition, type PartitioningHandle } from "../../../native/decomposition.js";
import type { Job } from "../../search/job.js";
import type { Node, Outcome } from "../../search/node.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import { ROOT_WORK, type StructuredSearch } from "../common/structured-search.js";
import type { PartitionLeaf } from "./leaves.js";

/** Work is in units of about a nanosecond. */
export const PARAMETERS = {
  /** As multiples of a semidefinite root's work. */
  budget: { before: 0.3, after: 20 },
  /** The columns' bytes: so many each, and two bits for each vertex. One block may take half of them. */
  memory: { most: 1.5e8, column: 64 },
  slice: 1e7,
};

export class DecompositionSolver implements StructuredSearch {
  bound?: number;
  private search?: PartitioningHandle;
  private work = 0;
  private isOver = false;

  constructor(
    private readonly job: Job,
    private readonly context: SearchContext,
    private readonly blocks: Decomposition,
  ) {}

  *solve(node: Node, forced: readonly Merge[], spent?: number): Work<Outcome | undefined> {
    if (node.depth > 0 || this.isOver) return undefined;
    const { problem, proof } = this.job;
    // A linear model is mostly closed sooner by the linear engine.
    if (spent === undefined && [problem.objective, problem.rows].every(({ from }) => from.every((v) => v === 0)))
      return undefined;
    const { incumbent, timeLeft } = this.context;
    const { budget, memory, slice } = PARAMETERS;
    const expected = ROOT_WORK * problem.size ** 2;
    const allowed = spent === undefined ? budget.before * expected : budget.after * Math.max(spent, expected);
    const mostColumns = Math.ceil(memory.most / (memory.column + problem.size / 4));
    this.search ??= decomposition().openPartitioning(problem, this.blocks, mostColumns);
    for (; this.work < allowed && !this.isOver && timeLeft() > 0; yield) {
      const work = Math.ceil(Math.min(slice, allowed - this.work));
      const state = decomposition().advancePartitioning(this.search, incumbent.target, work);
      if (state.point) incumbent.offer(state.point);
      [this.work, this.isOver] = [state.work, state.isComplete || state.isRefused];
      // Every point that beats the threshold has been offered.
      if (state.prices) {
        const leaf: PartitionLeaf = { target: incumbent.target, decomposition: this.blocks, prices: state.prices };
        return { kind: "closed", forced, bound: incumbent.threshold, leaf: proof ? leaf : undefined };
      }
      // A proof has no record for the bound of an unfinished search.
      if (!proof) this.bound = Math.max(incumbent.threshold, roundDown(state.bound, incumbent.lattice));
    }
    this.isOver ||= spent !== undefined;
    if (this.isOver) decomposition().closePartitioning(this.search);
    return undefined;
  }
}
