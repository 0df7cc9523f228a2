/**
 * The heuristics' share of a search. The size of a tree depends on the incumbent more than on anything else, so the
 * portfolio runs for as long as the gap is open: not at all while the search is young, at up to half of the work while
 * it finds better points, and ever less once it has stopped doing so. Work counters decide, so a run repeats.
 */
import type { Solution } from "../../../core/maxcut.js";
import { mix } from "../../../core/random.js";
import type { Spins } from "../../../core/terms.js";
import type { createPortfolio, Portfolio } from "../../heuristics/portfolio.js";
import type { Job } from "../../search/job.js";
import type { SearchContext, Work } from "../../search/node-solver.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  /**
   * The tree's work before the portfolio starts. On a dense problem that is later, since there the tabu search that
   * follows each rounding seldom misses the optimum.
   */
  delay: { sparse: 1e8, dense: 1.5e9, rows: 2e8 },
  /** Fewer terms than this for each vertex count as sparse. */
  sparseDegree: 12,
  /** After a record, the portfolio may go on to this many times the work that the record took. */
  persistence: 3,
  /** It may always have the geometric mean of the tree's work and this: more once the root has failed to close. */
  scale: { atRoot: 1e7, inTree: 4e7 },
  /**
   * On a graph with fewer vertices the roundings seldom miss the optimum, so until the portfolio has beaten them that
   * mean shrinks with the square of the size.
   */
  fullSize: 600,
  /** However long it has found nothing, it keeps this share. */
  leastShare: 0.02,
  /** One step in this many starts from a point of the relaxation, if one is waiting. */
  stepsPerHint: 4,
  /** Counted for each step, so that steps which find nothing to do still end. */
  stepWork: 2e4,
};

export class HeuristicShare {
  private portfolio?: Portfolio;
  private readonly kind: keyof typeof PARAMETERS.delay;
  private treeWork = 0;
  private work = 0;
  private workAtRecord = 0;
  private steps = 0;
  private hasImproved = false;
  private hint?: Spins;

  private constructor(
    private readonly job: Job,
    private readonly context: Pick<SearchContext, "incumbent" | "timeLeft">,
    private readonly create: typeof createPortfolio,
  ) {
    const { size, objective, rows } = job.problem;
    const isSparse = objective.weight.length < PARAMETERS.sparseDegree * size;
    // One equality, as on the number of bits, is as easily mended after a rounding as it is kept by the swaps that follow.
    const isOneEquality = rows.lower.length === 1 && rows.lower[0] === rows.upper[0];
    this.kind = isOneEquality ? "dense" : rows.lower.length > 0 ? "rows" : isSparse ? "sparse" : "dense";
  }

  static async create(job: Job, context: Pick<SearchContext, "incumbent" | "timeLeft">): Promise<HeuristicShare> {
    return new HeuristicShare(job, context, (await import("../../heuristics/portfolio.js")).createPortfolio);
  }

  /** A point that came of rounding a relaxation. Only the latest is kept. */
  add(spins: Spins): void {
    this.hint = spins;
  }

  /** Counts work of the tree, and does what the heuristics are then owed. */
  *after(work: number, hasBranched: boolean): Work<void> {
    this.treeWork += work;
    const tree = this.treeWork - PARAMETERS.delay[this.kind];
    if (tree <= 0) return;
    const { scale, fullSize, leastShare, persistence } = PARAMETERS;
    const mean = Math.sqrt(tree * scale[hasBranched ? "inTree" : "atRoot"]);
    const part = this.hasImproved || this.kind === "rows" ? 1 : Math.min(1, this.job.problem.size / fullSize) ** 2;
    const always = Math.max(leastShare * tree, part * mean);
    while (this.work < Math.min(tree, Math.max(always, persistence * this.workAtRecord))) {
      if (this.context.timeLeft() <= 0) return;
      this.step(mix(this.job.seed, this.treeWork));
      yield;
    }
  }

  /** For a worker with no node. This work is free, and is not counted. */
  whileIdle(seed: number): void {
    const { work, workAtRecord } = this;
    this.step(seed);
    [this.work, this.workAtRecord] = [work, workAtRecord];
  }

  /** One step from this point, outside the share. Returns its work. */
  searchFrom(spins: Spins, seed: number): number {
    const portfolio = this.portfolioWith(seed);
    return this.context.timeLeft() > 0 ? portfolio.step(spins) + PARAMETERS.stepWork : 0;
  }

  private step(seed: number): void {
    const hint = ++this.steps % PARAMETERS.stepsPerHint === 0 ? this.hint : undefined;
    if (hint) this.hint = undefined;
    const work = this.portfolioWith(seed).step(hint);
    this.work += PARAMETERS.stepWork + work;
  }

  /** The first seed is the portfolio's. */
  private portfolioWith(seed: number): Portfolio {
    const onSolution = ({ spins }: Solution): void => {
      const isBetter = this.context.incumbent.offer(spins);
      this.hasImproved ||= isBetter && this.steps > 0;
      // The cluster search climbs steadily, and its own records show that. Other methods must beat the incumbent.
      if (isBetter || this.kind === "sparse") this.workAtRecord = this.work;
    };
    this.portfolio ??= this.create(this.job.problem, seed, onSolution, this.context.timeLeft);
    return this.portfolio;
  }
}
