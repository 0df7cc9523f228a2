/** Looks for incumbents on the tree's behalf: from random points, from rounded relaxations, and from the user. */
import type { Random } from "../../bounds/random.js";
import type { Relaxation } from "../../bounds/relaxation.js";
import { type Spins, sumAt } from "../reformulate/maxcut.js";
import type { Incumbent } from "./incumbent.js";
import type { Job } from "./job.js";
import type { Consultation, Work } from "./node-solver.js";
import { lift, type Partition } from "./restrict.js";
import { roundFactor } from "./rounding.js";

interface Improver {
  improve(start: Spins, moves: number, seed: number): Spins | undefined;
}

/** Moves of tabu search for each vertex. */
const EFFORT = { opening: 20, root: 10, node: 1, hunt: 100 };

export class Scout {
  private constructor(
    private readonly job: Job,
    private readonly incumbent: Incumbent,
    private readonly improver?: Improver,
  ) {}

  static async create(job: Job, incumbent: Incumbent): Promise<Scout> {
    const { problem, heuristics } = job;
    if (!heuristics) return new Scout(job, incumbent);
    const improver =
      problem.rows.lower.length > 0
        ? (await import("../heuristics/feasible/index.js")).createFeasibleImprover(problem)
        : (await import("../heuristics/improver.js")).createImprover(problem);
    return new Scout(job, incumbent, improver);
  }

  fromRandomPoint(random: Random, occasion: "opening" | "hunt"): void {
    const start = new Int8Array(this.job.problem.size).map(() => 2 * random.below(2) - 1);
    this.improve(start, EFFORT[occasion], random);
  }

  /** With heuristics off, the rounded point counts only if it meets the estimate, and so solves the node. */
  fromRelaxation(
    relaxation: Relaxation,
    estimate: number,
    partition: Partition,
    atRoot: boolean,
    random: Random,
  ): void {
    const spins = lift(partition, roundFactor(relaxation.factor(), partition.leaders.length, random));
    if (this.improver) this.improve(spins, atRoot ? EFFORT.root : EFFORT.node, random);
    else if (estimate - sumAt(this.job.problem.objective, spins) < this.incumbent.lattice.step)
      this.incumbent.offer(spins);
  }

  /** `row` is row 0 of the node's primal matrix. */
  *fromUser(stage: Consultation["stage"], { literalOf }: Partition, row: ArrayLike<number>): Work<void> {
    const fractional = Float64Array.from(literalOf, (literal) =>
      literal & 1 ? -row[literal >> 1] : row[literal >> 1],
    );
    const proposal = yield { kind: "consult", question: { stage, fractional } };
    if (proposal) this.incumbent.offer(proposal);
  }

  private improve(start: Spins, effort: number, random: Random): void {
    const found = this.improver?.improve(start, effort * start.length, random.seed());
    if (found) this.incumbent.offer(found);
  }
}
