/** Looks for incumbents on the tree's behalf: from random points, from rounded relaxations, and from the user. */
import { gramOf } from "../../bounds/gram.js";
import type { heuristics } from "../../bounds/quasi-newton/rounding.js";
import type { Relaxation } from "../../bounds/relaxation.js";
import { roundFactor } from "../../bounds/rounding.js";
import type { Subproblem } from "../../bounds/subproblem.js";
import { lift, type Partition } from "../../core/merges.js";
import type { Random } from "../../core/random.js";
import { type Spins, sumAt } from "../../core/terms.js";
import type { Job } from "./job.js";
import type { Consultation, Surroundings, Work } from "./node-solver.js";

/** The node that is being worked on. */
export interface Site {
  readonly problem: Subproblem;
  readonly partition: Partition;
  readonly isRoot: boolean;
  readonly random: Random;
}

interface Improver {
  improve(start: Spins, moves: number, seed: number): Spins | undefined;
}

/** Moves of tabu search for each vertex. */
const EFFORT = { opening: 20, root: 10, node: 2, hunt: 100 };
/** Below the root, only a node's first rounds are rounded, since the later ones move the factor little. */
const ROUNDED_ROUNDS = 2;

export class Scout {
  private constructor(
    private readonly job: Job,
    private readonly surroundings: Pick<Surroundings, "incumbent" | "timeLeft">,
    private readonly improver?: Improver,
    private readonly biqCrunch?: typeof heuristics.round,
  ) {}

  static async create(job: Job, surroundings: Pick<Surroundings, "incumbent" | "timeLeft">): Promise<Scout> {
    const { problem, heuristics, bound } = job;
    if (!heuristics) return new Scout(job, surroundings);
    const improver =
      problem.rows.lower.length > 0
        ? (await import("../heuristics/feasible/index.js")).createFeasibleImprover(problem)
        : (await import("../heuristics/improver.js")).createImprover(problem);
    const biqCrunch = bound === "quasi-newton" ? await import("../../bounds/quasi-newton/rounding.js") : undefined;
    return new Scout(job, surroundings, improver, biqCrunch?.heuristics.round);
  }

  hunt(random: Random, effort = EFFORT.hunt): void {
    this.improve(
      new Int8Array(this.job.problem.size).map(() => 2 * random.below(2) - 1),
      effort,
      random,
    );
  }

  *open(site: Site): Work<void> {
    if (this.job.tuning.heur_1 !== 0) this.hunt(site.random, EFFORT.opening);
    if (this.job.consult) yield* this.consult("root", site, new Float64Array(site.problem.size));
  }

  *afterRound(site: Site, relaxation: Relaxation, estimate: number, round: number): Work<void> {
    if (site.isRoot || round <= ROUNDED_ROUNDS || !this.improver) this.round(site, relaxation, estimate);
    yield* this.atStage("bounding", site, relaxation);
  }

  *beforeBranching(site: Site, relaxation: Relaxation): Work<void> {
    yield* this.atStage("node", site, relaxation);
  }

  /**
   * A large root gets several hyperplanes, as its rounds cost far more than they do. With heuristics off, a rounded
   * point counts only if it meets the estimate, and so solves the node.
   */
  round({ problem, partition, isRoot, random }: Site, relaxation: Relaxation, estimate: number): void {
    const { incumbent, timeLeft } = this.surroundings;
    const factor = relaxation.factor();
    for (let left = isRoot ? problem.size / 110 : 1; left > 0; left = timeLeft() > 0 ? left - 1 : 0) {
      const spins = lift(partition, roundFactor(factor, problem.size, random));
      if (this.improver) this.improve(spins, isRoot ? EFFORT.root : EFFORT.node, random);
      else if (estimate - sumAt(this.job.problem.objective, spins) < incumbent.lattice.step) incumbent.offer(spins);
    }
  }

  private *atStage(stage: "bounding" | "node", site: Site, relaxation: Relaxation): Work<void> {
    const { incumbent, timeLeft } = this.surroundings;
    const { problem, partition, random } = site;
    const found = this.biqCrunch?.(problem, relaxation.factor(), stage, { random, tuning: this.job.tuning, timeLeft });
    if (found) incumbent.offer(lift(partition, found));
    if (this.job.consult) yield* this.consult(stage, site, gramOf(relaxation, problem.size));
  }

  /** `X` need only hold its row 0. */
  private *consult(stage: Consultation["stage"], { partition }: Site, X: ArrayLike<number>): Work<void> {
    const fractional = Float64Array.from(partition.literalOf, (literal) =>
      literal & 1 ? -X[literal >> 1] : X[literal >> 1],
    );
    const proposal = yield { kind: "consult", question: { stage, fractional } };
    if (proposal) this.surroundings.incumbent.offer(proposal);
  }

  private improve(start: Spins, effort: number, random: Random): void {
    const found = this.improver?.improve(start, effort * start.length, random.seed());
    if (found) this.surroundings.incumbent.offer(found);
  }
}
