/** The best point known to one worker, and what a bound must reach to close a node. */
import { type Lattice, latticeOf, roundDown } from "../../core/lattice.js";
import { type Solution, satisfies } from "../../core/maxcut.js";
import { type Spins, sumAt } from "../../core/terms.js";
import type { Job } from "./job.js";

export class Incumbent {
  readonly lattice: Lattice;
  best?: Solution;
  /** A node is closed once its bound, rounded down to the lattice, is at most this. It never falls. */
  threshold: number;

  constructor(
    private readonly job: Pick<Job, "problem" | "goal">,
    private readonly onImproved: (solution: Solution) => void = () => {},
  ) {
    this.lattice = latticeOf(job.problem.objective);
    this.threshold = roundDown(job.goal.cutoff, this.lattice);
  }

  /** The next value of the lattice: a bound strictly under it closes a node. */
  get target(): number {
    return this.threshold + this.lattice.step;
  }

  /** Checks a point that was found here, and keeps and announces it if it is feasible and the best so far. */
  offer(spins: Spins): boolean {
    const value = sumAt(this.job.problem.objective, spins);
    if (!this.isImprovedBy(value) || !satisfies(this.job.problem, spins)) return false;
    const solution = { value, spins: spins.slice() };
    this.adopt(solution);
    this.onImproved(solution);
    return true;
  }

  /** Keeps a solution that was checked elsewhere, if it is the best so far. */
  adopt(solution: Solution): boolean {
    if (!this.isImprovedBy(solution.value)) return false;
    const { gap, zero } = this.job.goal;
    const allowance = gap > 0 ? Math.min(2 ** 51, Math.floor(gap * Math.abs(solution.value - zero))) : 0;
    this.best = solution;
    this.threshold = Math.max(this.threshold, roundDown(solution.value + allowance, this.lattice));
    return true;
  }

  private isImprovedBy(value: number): boolean {
    return this.best === undefined || value > this.best.value;
  }
}
