/**
 * Lists the solutions of dense equalities beside the tree, by meeting in the middle or in their lattice, whichever looks
 * quicker. A listing takes a known time, and the tree an unknown one, so its share grows with the tree's work. Its
 * points are incumbents, and its end closes every node.
 */
import { restrict, type Subproblem } from "../../../bounds/subproblem.js";
import { satisfies } from "../../../core/maxcut.js";
import { type Merge, partitionOf } from "../../../core/merges.js";
import { denseEqualities, pointsPerSolution } from "../../enumeration/dense-equalities.js";
import { SplitSums } from "../../enumeration/split-sums.js";
import type { Node, Outcome } from "../../search/node.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import type { EngineJob } from "../common/options.js";
import type { StructuredSearch } from "../common/structured-search.js";
import { LatticeSearch } from "./lattice-search.js";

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
  /**
   * The lattice is searched where solutions are this rare, once the others have had `start` work for the cube of the
   * size. Its share of the tree's work grows with their rarity, but that of its rounds is limited.
   */
  lattice: { pointsPerSolution: 2 ** 8, start: 120, ofTree: { promising: 2, other: 0.25 }, ofListing: 0.15 },
} as const;

export class EqualitySolver implements StructuredSearch {
  /** Only the worker that solves the root has these. */
  private whole?: Subproblem;
  private lattice?: LatticeSearch;
  private listing?: SplitSums;
  /** Of the solutions, in units of the least at which the lattice is searched. */
  private rarity = 0;
  private isSettled = false;
  private checking = 0;

  constructor(
    private readonly job: EngineJob,
    private readonly context: SearchContext,
  ) {}

  *solve(node: Node, forced: readonly Merge[], spent = 0): Work<Outcome | undefined> {
    if (node.depth > 0) return undefined;
    const { problem, heuristics } = this.job;
    const { incumbent } = this.context;
    if (!this.whole) {
      this.whole = restrict(problem, partitionOf(problem.size, []));
      this.listing = listingFor(this.whole);
      this.rarity = pointsPerSolution(denseEqualities(this.whole)) / PARAMETERS.lattice.pointsPerSolution;
    }
    if (spent > 0 && this.rarity >= 1)
      this.lattice ??= new LatticeSearch(this.whole, incumbent, node.bound, heuristics);
    const isSettled = yield* this.settles(spent);
    return isSettled ? { kind: "closed", forced, bound: incumbent.threshold } : undefined;
  }

  *settles(relaxing: number): Work<boolean> {
    while (!this.isSettled && this.context.timeLeft() > 0) {
      const { listing, lattice } = this;
      const listingLeft = listing ? listing.expectedWork - listing.work : Infinity;
      const prefersLattice = lattice !== undefined && lattice.expectedWork < listingLeft;
      if (lattice && (prefersLattice || !lattice.isWhole) && this.isDue(lattice, relaxing * this.context.workers))
        this.isSettled = lattice.steps.next().done === true;
      else if (listing && !prefersLattice && listing.work + this.checking < this.allowed(listing, relaxing))
        this.advance(listing);
      else break;
      yield;
    }
    return this.isSettled;
  }

  private advance(listing: SplitSums): void {
    const { incumbent } = this.context;
    const { problem } = this.job;
    const { overrun, checkWork, slice } = PARAMETERS;
    const { points, status } = listing.advance(slice, incumbent.target);
    for (const spins of points) {
      if (satisfies(problem, spins)) incumbent.offer(spins);
      else this.checking += checkWork * (problem.size + problem.rows.weight.length);
    }
    const isLate = listing.work + this.checking > overrun.fixed + overrun.factor * listing.expectedWork;
    this.isSettled = status === "complete";
    if (status !== "paused" || isLate) this.listing = undefined;
  }

  private isDue({ work, isWhole, isPromising }: LatticeSearch, relaxing: number): boolean {
    const { start, ofTree, ofListing } = PARAMETERS.lattice;
    const listed = this.listing ? Math.min(this.listing.work, ofListing * this.listing.expectedWork) : 0;
    const share = Math.min(Math.sqrt(this.rarity), isWhole ? Infinity : ofTree[isPromising ? "promising" : "other"]);
    return relaxing + listed >= start * this.job.problem.size ** 3 && work < share * relaxing + listed;
  }

  private allowed({ expectedWork, matches }: SplitSums, relaxing: number): number {
    const share = PARAMETERS.treeShare[matches <= PARAMETERS.fewMatches ? "few" : "many"];
    const progress = (relaxing * this.context.workers) / (share * expectedWork);
    return expectedWork <= PARAMETERS.work.atOnce ? Infinity : expectedWork * progress ** 2;
  }
}

function listingFor(whole: Subproblem): SplitSums | undefined {
  const { work, fine, mostMatching } = PARAMETERS;
  const coarse = SplitSums.of(whole);
  if (!coarse || coarse.expectedWork > work.most || coarse.matches > mostMatching * coarse.paths) return undefined;
  const finer = coarse.expectedWork > fine.work && SplitSums.of(whole, Math.min(fine.most, coarse.finest));
  return finer && finer.expectedWork < fine.loss * coarse.expectedWork ? finer : coarse;
}
