/** Looks for incumbents on the linear engine's behalf: from roundings and dives, from the portfolio, and from the user. */
import { satisfies } from "../../../core/maxcut.js";
import { mix, Random } from "../../../core/random.js";
import { l1Norm, type Spins, sumAt } from "../../../core/terms.js";
import type { FeasibleImprover } from "../../heuristics/feasible/index.js";
import type { Node } from "../../search/node.js";
import type { SearchContext, UserQuery, Work } from "../../search/node-solver.js";
import { HeuristicShare } from "../common/heuristic-share.js";
import type { EngineJob } from "../common/options.js";
import type { PairColumns } from "./columns.js";
import type { Fixings } from "./fixings.js";
import type { LinearRelaxation, Standing } from "./relaxation.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  /** Moves of the search for feasible points, for each vertex, and what one costs. */
  moves: { beforeRoot: 20, rounding: 2 },
  moveWork: 5000,
  /**
   * Where a bit is in more than so many `equalities`, flips may never meet them, and dives must find the points. So until
   * a search has met them it is only a trial of this much work. The first of full length waits for the relaxation to do
   * `patience` without an incumbent.
   */
  trial: { equalities: 2, work: 3e7, patience: 3e9 },
  /** Each failed trial multiplies what the next counts for. */
  backOff: 4,
  /** A search on a graph goes on from the incumbent while it gains this share of the l1 norm, as a large one is cut short. */
  leastGain: 1e-3,
  /** The shares of the relaxation's work that go to searches from its roundings, and to dives. */
  roundingShare: 0.3,
  diveShare: 0.15,
  /** While cuts and branchings have not moved the first bound, only a point can close the gap, so work counts this many times for the portfolio. */
  stalledFactor: 16,
  /** Dives from neighbouring nodes end far apart, so the first few are not counted. */
  freeDives: 4,
};

type Context = Pick<SearchContext, "incumbent" | "timeLeft">;

export class LinearHeuristics {
  private roundingWork = 0;
  private diveWork = 0;
  private dives = 0;
  private failedTrials = 0;
  private flipsMeetRows: boolean;
  private hasWaited = false;
  /** The relaxation's work that the portfolio has had its share of. */
  private shared = 0;
  private firstBound?: number;
  private isStalled = false;

  private constructor(
    private readonly job: EngineJob,
    private readonly context: Context,
    private readonly columns: PairColumns,
    private readonly relaxation: LinearRelaxation,
    private readonly share?: HeuristicShare,
    private readonly feasible?: FeasibleImprover,
  ) {
    const { start, lower, upper } = job.problem.rows;
    const terms = lower.reduce((sum, side, r) => sum + (side === upper[r] ? start[r + 1] - start[r] : 0), 0);
    this.flipsMeetRows = terms <= PARAMETERS.trial.equalities * columns.size;
  }

  static async create(
    job: EngineJob,
    context: Context,
    columns: PairColumns,
    relaxation: LinearRelaxation,
  ): Promise<LinearHeuristics> {
    if (!job.heuristics) return new LinearHeuristics(job, context, columns, relaxation);
    const hasRows = job.problem.rows.lower.length > 0;
    const feasible = hasRows
      ? (await import("../../heuristics/feasible/index.js")).createFeasibleImprover(job.problem)
      : undefined;
    return new LinearHeuristics(job, context, columns, relaxation, await HeuristicShare.create(job, context), feasible);
  }

  whileIdle(seed: number): void {
    this.share?.whileIdle(seed);
  }

  *beforeRoot({ seed }: Node): Work<void> {
    const random = new Random(mix(seed, 2));
    const start = new Int8Array(this.columns.size).map(() => 2 * random.below(2) - 1);
    yield* this.searchFrom(start, PARAMETERS.moves.beforeRoot, random.seed());
    if (this.job.userHeuristic) yield* this.askUser("root", new Float64Array(start.length));
  }

  /** With heuristics off, a rounded point counts only if it meets the bound, and so solves the node. */
  *afterRound({ seed, depth }: Node, { history }: Standing): Work<void> {
    const { job, relaxation, share } = this;
    const { incumbent, timeLeft } = this.context;
    const { bound } = history[history.length - 1];
    if (depth === 0) this.firstBound ??= bound;
    this.isStalled = depth > 0 && bound > (this.firstBound ?? Infinity) - incumbent.lattice.step / 2;
    if (incumbent.best && timeLeft() <= 0) return;
    const spins = relaxation.rounded();
    if (incumbent.best && timeLeft() <= 0) return;
    const gap = bound - sumAt(job.problem.objective, spins);
    if (share || gap < incumbent.lattice.step) incumbent.offer(spins);
    if (job.userHeuristic) yield* this.askUser("bounding", this.fractional(spins));
    if (!share || bound < incumbent.target) return;
    yield;
    if (timeLeft() > 0 && this.roundingWork <= PARAMETERS.roundingShare * relaxation.work)
      this.roundingWork += yield* this.searchFrom(spins, PARAMETERS.moves.rounding, mix(seed, history.length));
    yield* this.afterSlice(depth);
  }

  /** Gives the portfolio its share in each pause of a round, as one round on a large problem may take all of the time. */
  *during<Result>(round: Work<Result>, { depth }: Node): Work<Result> {
    for (let next = round.next(); ; next = round.next()) {
      if (next.done) return next.value;
      yield;
      yield* this.afterSlice(depth);
    }
  }

  *beforeBranching({ seed }: Node, fixings: Fixings): Work<void> {
    const { relaxation } = this;
    if (this.job.userHeuristic) yield* this.askUser("node", this.fractional(relaxation.rounded()));
    if (!this.share || !relaxation.dive || this.diveWork > PARAMETERS.diveShare * relaxation.work) return;
    const before = relaxation.work;
    const spins = yield* relaxation.dive(fixings, this.context.incumbent.target);
    if (++this.dives > PARAMETERS.freeDives) this.diveWork += relaxation.work - before;
    if (spins && this.context.incumbent.offer(spins)) yield* this.searchFrom(spins, PARAMETERS.moves.beforeRoot, seed);
  }

  private *afterSlice(depth: number): Work<void> {
    const work = (this.relaxation.work - this.shared) * (this.isStalled ? PARAMETERS.stalledFactor : 1);
    this.shared = this.relaxation.work;
    const isFailing = this.failedTrials > 0 && !this.flipsMeetRows;
    if (this.share) yield* this.share.after(isFailing ? work / PARAMETERS.backOff : work, depth > 0);
    if (!isFailing || this.hasWaited || this.context.incumbent.best || this.shared < PARAMETERS.trial.patience) return;
    this.hasWaited = true;
    this.improve(this.relaxation.rounded(), PARAMETERS.moves.beforeRoot * this.columns.size, this.job.seed);
  }

  /** A vertex without a column for its bit has its rounded value. */
  private fractional(spins: Spins): Float64Array {
    const { from, to } = this.columns;
    const values = Float64Array.from(spins, (spin) => spin * spins[0]);
    for (const [column, x] of this.relaxation.x.entries()) if (from[column] === 0) values[to[column]] = 1 - 2 * x;
    return values;
  }

  private *askUser(stage: UserQuery["stage"], fractional: Float64Array): Work<void> {
    const proposal = yield { kind: "user-query", query: { stage, fractional } };
    if (proposal) this.context.incumbent.offer(proposal);
  }

  private improve(start: Spins, moves: number, seed: number): void {
    const found = this.feasible?.improve(start, moves, seed, this.context.timeLeft);
    if (found) this.context.incumbent.offer(found);
    this.share?.add(found ?? start);
    this.flipsMeetRows ||= found !== undefined && !satisfies(this.job.problem, start);
  }

  /** Returns the work that it counts for. */
  private *searchFrom(start: Spins, movesPerVertex: number, seed: number): Work<number> {
    const { share, feasible } = this;
    const { incumbent, timeLeft } = this.context;
    if (!share) return 0;
    if (feasible) {
      const moves = movesPerVertex * start.length;
      const work = moves * PARAMETERS.moveWork;
      if (!this.flipsMeetRows && this.relaxation.dive && work > PARAMETERS.trial.work) {
        const trial = feasible.begin(start, moves, seed, PARAMETERS.trial.work);
        while (!trial.advance() && timeLeft() > 0);
        const found = trial.best();
        if (found) incumbent.offer(found);
        if (!found || satisfies(this.job.problem, start))
          return PARAMETERS.trial.work * PARAMETERS.backOff ** ++this.failedTrials;
      }
      this.improve(start, moves, seed);
      return work;
    }
    const leastGain = PARAMETERS.leastGain * l1Norm(this.columns);
    for (let [spins, work] = [start, 0]; ; yield) {
      const before = incumbent.best?.value ?? -Infinity;
      work += share.searchFrom(spins, seed);
      if (!incumbent.best || incumbent.best.value <= before + leastGain || timeLeft() <= 0) return work;
      spins = incumbent.best.spins;
    }
  }
}
