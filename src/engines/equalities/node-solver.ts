/**
 * Lists the solutions of dense equalities beside the tree. The listing takes a known time, and the tree an unknown one,
 * so the listing's share grows with the tree's work. Its points are incumbents, and its end closes every node.
 */
import { restrict } from "../../../bounds/subproblem.js";
import { type MaxCut, satisfies } from "../../../core/maxcut.js";
import { type Merge, partitionOf } from "../../../core/merges.js";
import { SplitSums } from "../../enumeration/split-sums.js";
import type { Node, Outcome } from "../../search/node.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import type { EngineJob } from "../common/options.js";
import type { StructuredSearch } from "../common/structured-search.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  /** A listing this short comes before the root's bound, and one this long is never begun. */
  work: { atOnce: 5e7, most: 1e12 },
  /** One with this much work is worth a finer sum of the rows, up to this fineness, and at up to `loss` times the work. */
  fine: { work: 5e8, most: 16, loss: 1.5 },
  /** It ends by when the tree has had this share of its work: less where the solutions are so few that a bound is weak. */
  treeShare: { few: 0.02, many: 0.1 },
  fewMatches: 1e7,
  /** Unless the equalities leave under this share of the points that meet their sum, it is mere enumeration. */
  mostMatching: 0.01,
  /** It is given up at this many times its expected work, and so much more. */
  overrun: { factor: 5, fixed: 1e8 },
  /** Checking a point, for each term and vertex of the problem. */
  checkWork: 20,
  slice: 1e7,
} as const;

export class EqualitySolver implements StructuredSearch {
  /** Only the worker that solves the root has one. */
  private listing?: SplitSums;
  private hasBegun = false;
  private isSettled = false;
  private checking = 0;

  constructor(
    private readonly job: EngineJob,
    private readonly context: SearchContext,
  ) {}

  *solve(node: Node, forced: readonly Merge[], spent = 0): Work<Outcome | undefined> {
    if (node.depth > 0) return undefined;
    if (!this.hasBegun) [this.listing, this.hasBegun] = [listingFor(this.job.problem), true];
    const isSettled = yield* this.settles(spent);
    return isSettled ? { kind: "closed", forced, bound: this.context.incumbent.threshold } : undefined;
  }

  *settles(relaxing: number): Work<boolean> {
    const { incumbent, timeLeft } = this.context;
    const { problem } = this.job;
    const { overrun, checkWork, slice } = PARAMETERS;
    while (this.listing && this.listing.work + this.checking < this.allowed(this.listing, relaxing) && timeLeft() > 0) {
      const { points, status } = this.listing.advance(slice, incumbent.target);
      for (const spins of points) {
        if (satisfies(problem, spins)) incumbent.offer(spins);
        else this.checking += checkWork * (problem.size + problem.rows.weight.length);
      }
      const isLate = this.listing.work + this.checking > overrun.fixed + overrun.factor * this.listing.expectedWork;
      this.isSettled = status === "complete";
      if (status !== "paused" || isLate) this.listing = undefined;
      yield;
    }
    return this.isSettled;
  }

  private allowed({ expectedWork, matches }: SplitSums, relaxing: number): number {
    const share = PARAMETERS.treeShare[matches <= PARAMETERS.fewMatches ? "few" : "many"];
    const progress = (relaxing * this.context.workers) / (share * expectedWork);
    return expectedWork <= PARAMETERS.work.atOnce ? Infinity : expectedWork * progress ** 2;
  }
}

function listingFor(problem: MaxCut): SplitSums | undefined {
  const { work, fine, mostMatching } = PARAMETERS;
  const whole = restrict(problem, partitionOf(problem.size, []));
  const coarse = SplitSums.of(whole);
  if (!coarse || coarse.expectedWork > work.most || coarse.matches > mostMatching * coarse.paths) return undefined;
  const finer = coarse.expectedWork > fine.work && SplitSums.of(whole, Math.min(fine.most, coarse.finest));
  return finer && finer.expectedWork < fine.loss * coarse.expectedWork ? finer : coarse;
}
