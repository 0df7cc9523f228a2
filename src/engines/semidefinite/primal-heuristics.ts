/** Looks for incumbents on the tree's behalf: from random points, from rounded relaxations, and from the user. */
import { gramOf } from "../../../bounds/gram.js";
import type { BoundHeuristics, BoundModule, Relaxation } from "../../../bounds/relaxation.js";
import { roundFactor } from "../../../bounds/rounding.js";
import { lift } from "../../../core/merges.js";
import type { Random } from "../../../core/random.js";
import { type Spins, sumAt } from "../../../core/terms.js";
import type { SearchContext, UserQuery, Work } from "../../search/node-solver.js";
import type { EngineJob } from "../common/options.js";
import type { LocalProblem } from "./local-problem.js";

interface LocalSearch {
  improve(start: Spins, moves: number, seed: number): Spins | undefined;
}

type Context = Pick<SearchContext, "incumbent" | "timeLeft">;

const PARAMETERS = {
  /** Moves of tabu search for each vertex. A node's must cost less than one of its rounds; an idle worker's is free. */
  moves: { beforeRoot: 20, root: 10, node: 2, idle: 100 },
  /** Below the root, only a node's first rounds are rounded, since the later ones move the factor little. */
  roundedRounds: 2,
  /** A root gets one hyperplane for so many vertices, as its rounds cost far more than they do. */
  verticesPerHyperplane: 110,
} as const;

export class PrimalHeuristics {
  private constructor(
    private readonly job: EngineJob,
    private readonly context: Context,
    private readonly localSearch?: LocalSearch,
    private readonly ofBound?: BoundHeuristics,
  ) {}

  static async create(
    job: EngineJob,
    context: Context,
    { heuristics: ofBound }: BoundModule,
  ): Promise<PrimalHeuristics> {
    const { problem } = job;
    if (!job.heuristics) return new PrimalHeuristics(job, context);
    const localSearch =
      problem.rows.lower.length > 0
        ? (await import("../../heuristics/feasible/index.js")).createFeasibleImprover(problem)
        : (await import("../../heuristics/improver.js")).createImprover(problem);
    return new PrimalHeuristics(job, context, localSearch, ofBound);
  }

  whileIdle(random: Random): void {
    this.fromRandomPoint(PARAMETERS.moves.idle, random);
  }

  *beforeRoot(local: LocalProblem): Work<void> {
    const { job, ofBound } = this;
    if (ofBound?.runsBeforeRoot(job.tuning) ?? true) this.fromRandomPoint(PARAMETERS.moves.beforeRoot, local.random);
    if (job.userHeuristic) yield* this.askUser("root", local, new Float64Array(local.problem.size));
  }

  *afterRound(local: LocalProblem, relaxation: Relaxation, estimate: number, round: number): Work<void> {
    if (local.isRoot || round <= PARAMETERS.roundedRounds || !this.localSearch) this.round(local, relaxation, estimate);
    yield* this.atStage("bounding", local, relaxation);
  }

  *beforeBranching(local: LocalProblem, relaxation: Relaxation): Work<void> {
    yield* this.atStage("node", local, relaxation);
  }

  /** With heuristics off, a rounded point counts only if it meets the estimate, and so solves the node. */
  round({ problem, partition, isRoot, random }: LocalProblem, relaxation: Relaxation, estimate: number): void {
    const { incumbent, timeLeft } = this.context;
    const factor = relaxation.factor();
    const hyperplanes = isRoot ? problem.size / PARAMETERS.verticesPerHyperplane : 1;
    for (let left = hyperplanes; left > 0; left = timeLeft() > 0 ? left - 1 : 0) {
      const spins = lift(partition, roundFactor(factor, problem.size, random));
      if (this.localSearch) this.improve(spins, PARAMETERS.moves[isRoot ? "root" : "node"], random);
      else if (estimate - sumAt(this.job.problem.objective, spins) < incumbent.lattice.step) incumbent.offer(spins);
    }
  }

  private *atStage(stage: "bounding" | "node", local: LocalProblem, relaxation: Relaxation): Work<void> {
    const { incumbent, timeLeft } = this.context;
    const { problem, partition, random } = local;
    const { tuning, userHeuristic } = this.job;
    const found = this.ofBound?.round(problem, relaxation.factor(), stage, { random, tuning, timeLeft });
    if (found) incumbent.offer(lift(partition, found));
    if (userHeuristic) yield* this.askUser(stage, local, gramOf(relaxation, problem.size));
  }

  /** `X` need only hold its row 0. */
  private *askUser(stage: UserQuery["stage"], { partition }: LocalProblem, X: ArrayLike<number>): Work<void> {
    const fractional = Float64Array.from(partition.literalOf, (literal) =>
      literal & 1 ? -X[literal >> 1] : X[literal >> 1],
    );
    const proposal = yield { kind: "user-query", query: { stage, fractional } };
    if (proposal) this.context.incumbent.offer(proposal);
  }

  private fromRandomPoint(movesPerVertex: number, random: Random): void {
    const start = new Int8Array(this.job.problem.size).map(() => 2 * random.below(2) - 1);
    this.improve(start, movesPerVertex, random);
  }

  private improve(start: Spins, movesPerVertex: number, random: Random): void {
    const found = this.localSearch?.improve(start, movesPerVertex * start.length, random.seed());
    if (found) this.context.incumbent.offer(found);
  }
}
