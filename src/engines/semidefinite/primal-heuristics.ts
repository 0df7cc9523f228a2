/** Looks for incumbents on the tree's behalf: from rounded relaxations, from the portfolio, and from the user. */
import { gramRow } from "../../../bounds/gram.js";
import type { BoundHeuristics, BoundModule, Relaxation, RelaxationProgress } from "../../../bounds/relaxation.js";
import { roundFactor } from "../../../bounds/rounding.js";
import { isSparse } from "../../../bounds/subproblem.js";
import { lift } from "../../../core/merges.js";
import type { Random } from "../../../core/random.js";
import { type Spins, sumAt } from "../../../core/terms.js";
import type { SearchContext, UserQuery, Work } from "../../search/node-solver.js";
import { HeuristicShare } from "../common/heuristic-share.js";
import type { EngineJob } from "../common/options.js";
import type { LocalProblem } from "./local-problem.js";
import { PARAMETERS as ENGINE_PARAMETERS } from "./parameters.js";

interface LocalSearch {
  improve(start: Spins, moves: number, seed: number, timeLeft: () => number): Spins | undefined;
}

type Context = Pick<SearchContext, "incumbent" | "timeLeft">;

const PARAMETERS = {
  /** Moves of tabu search for each vertex. A node's must cost less than one of its rounds. */
  moves: { beforeRoot: 20, root: 10, node: 2 },
  /** Below the root, only a node's first rounds are rounded, since the later ones move the factor little. */
  roundedRounds: 2,
  /** With rows a rounding costs more than a round, so a root's roundings get one round further apart after so many. */
  roundsPerSpacing: 4,
  /** And those below the root get further apart with the square root of the chances, over this, since the incumbent changed. */
  chancesPerSpacing: 32,
  /** From this size a node with rows is seldom closed soon, and the portfolio gets its share of their work too. */
  hardWithRows: 500,
  /** A root gets one hyperplane for so many vertices, as its rounds cost far more than they do. */
  verticesPerHyperplane: 110,
  /** But a sparse one only so many. */
  sparseHyperplanes: 2,
  /** A record can earn the portfolio many seconds. It gets them by so many steps, lest they take the last polishes' time. */
  stepsPerSparseRound: 40,
} as const;

export class PrimalHeuristics {
  /** The rounds below the root that could have been rounded since the incumbent became this. */
  private chances = { count: 0, since: -Infinity };

  private constructor(
    private readonly job: EngineJob,
    private readonly context: Context,
    private readonly localSearch?: LocalSearch,
    private readonly ofBound?: BoundHeuristics,
    private readonly share?: HeuristicShare,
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
    return new PrimalHeuristics(job, context, localSearch, ofBound, await HeuristicShare.create(job, context));
  }

  whileIdle(seed: number): void {
    this.share?.whileIdle(seed);
  }

  *beforeRoot(local: LocalProblem): Work<void> {
    const { job, ofBound } = this;
    if (ofBound?.runsBeforeRoot(job.tuning) ?? true) {
      const start = new Int8Array(job.problem.size).map(() => 2 * local.random.below(2) - 1);
      this.improve(start, PARAMETERS.moves.beforeRoot, local.random);
    }
    if (job.userHeuristic) yield* this.askUser("root", local, new Float64Array(local.problem.size));
  }

  *afterRound(local: LocalProblem, relaxation: Relaxation, estimate: number, round: number): Work<void> {
    if (!this.localSearch || this.isRoundingDue(local, round)) yield* this.roundings(local, relaxation, estimate);
    yield* this.atStage("bounding", local, relaxation);
  }

  /** Gives the portfolio its share of a slice that has not closed the node. */
  *afterSlice({ problem, isRoot }: LocalProblem, { work, polished }: RelaxationProgress): Work<void> {
    if (!this.share) return;
    const { perEntry, withRows } = ENGINE_PARAMETERS.sliceWork;
    const factor = problem.rows.lower.length > 0 && problem.size >= PARAMETERS.hardWithRows ? withRows : 1;
    if (work === undefined) return yield* this.share.after(factor * perEntry * problem.size ** 2, !isRoot);
    let left = polished ? 1 : PARAMETERS.stepsPerSparseRound;
    for (const pause of this.share.after(work, !isRoot)) {
      yield pause;
      if (--left === 0) return;
    }
  }

  /** The same for a slice of a structured search. */
  *afterSearch(work: number): Work<void> {
    if (this.share) yield* this.share.after(work, true);
  }

  *beforeBranching(local: LocalProblem, relaxation: Relaxation): Work<void> {
    yield* this.atStage("node", local, relaxation);
  }

  round(local: LocalProblem, relaxation: Relaxation, estimate: number): void {
    for (const _ of this.roundings(local, relaxation, estimate));
  }

  private isRoundingDue({ isRoot }: LocalProblem, round: number): boolean {
    if (!isRoot && round > PARAMETERS.roundedRounds) return false;
    if (this.job.problem.rows.lower.length === 0) return true;
    if (isRoot) return round % Math.ceil(round / PARAMETERS.roundsPerSpacing) === 0;
    const { best } = this.context.incumbent;
    if (!best) return true;
    if (best.value !== this.chances.since) this.chances = { count: 0, since: best.value };
    const count = ++this.chances.count;
    return count % Math.ceil(Math.sqrt(count / PARAMETERS.chancesPerSpacing)) === 0;
  }

  /**
   * Pauses between hyperplanes, so that a request to stop can arrive. With heuristics off, a rounded point counts only
   * if it meets the estimate, and so solves the node.
   */
  private *roundings(
    { problem, partition, isRoot, random }: LocalProblem,
    relaxation: Relaxation,
    estimate: number,
  ): Generator<undefined> {
    const { incumbent, timeLeft } = this.context;
    const factor = relaxation.factor();
    const atRoot = isSparse(problem) ? PARAMETERS.sparseHyperplanes : problem.size / PARAMETERS.verticesPerHyperplane;
    const hyperplanes = isRoot ? atRoot : 1;
    for (let left = hyperplanes; left > 0; left = timeLeft() > 0 ? left - 1 : 0) {
      const spins = lift(partition, roundFactor(factor, problem.size, random));
      if (this.localSearch) this.improve(spins, PARAMETERS.moves[isRoot ? "root" : "node"], random);
      else if (estimate - sumAt(this.job.problem.objective, spins) < incumbent.lattice.step) incumbent.offer(spins);
      if (left > 1) yield;
    }
  }

  private *atStage(stage: "bounding" | "node", local: LocalProblem, relaxation: Relaxation): Work<void> {
    const { incumbent, timeLeft } = this.context;
    const { problem, partition, random } = local;
    const { tuning, userHeuristic } = this.job;
    const found = this.ofBound?.round(problem, relaxation.factor(), stage, { random, tuning, timeLeft });
    if (found) incumbent.offer(lift(partition, found));
    if (userHeuristic) yield* this.askUser(stage, local, gramRow(relaxation.factor(), problem.size, 0));
  }

  /** `X` is its row 0. */
  private *askUser(stage: UserQuery["stage"], { partition }: LocalProblem, X: ArrayLike<number>): Work<void> {
    const fractional = Float64Array.from(partition.literalOf, (literal) =>
      literal & 1 ? -X[literal >> 1] : X[literal >> 1],
    );
    const proposal = yield { kind: "user-query", query: { stage, fractional } };
    if (proposal) this.context.incumbent.offer(proposal);
  }

  private improve(start: Spins, movesPerVertex: number, random: Random): void {
    const found = this.localSearch?.improve(start, movesPerVertex * start.length, random.seed(), this.context.timeLeft);
    if (found) this.context.incumbent.offer(found);
    this.share?.add(found ?? start);
  }
}
