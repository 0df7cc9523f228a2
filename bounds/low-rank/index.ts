/**
 * The low-rank bound. It writes `X = VV'` with unit rows (Burer and Monteiro) and prices cuts by an augmented
 * Lagrangian, so that a step costs two small single-precision matrix products and no eigendecomposition. A round
 * centres the barrier, moves the multipliers, renews the cuts, adds a little noise to `V`, from which spare columns can
 * grow, and takes a few L-BFGS steps.
 */
import { Lagrangian } from "../../native/lagrangian.js";
import { type Multipliers, NO_RLT_ROWS } from "../multipliers.js";
import type { Bound, Factor, Relaxation, RelaxationOptions, RelaxationProgress, WarmStart } from "../relaxation.js";
import type { Subproblem } from "../subproblem.js";
import { Barrier } from "./barrier.js";
import { Equalities } from "./equalities.js";
import { type Next, Pace } from "./pace.js";
import { RowPool } from "./row-pool.js";
import { SCHEDULE } from "./schedule.js";

/** The native memory of the last relaxation to be released, so that a node allocates none. */
let spare: Lagrangian | undefined;

/** Past this a larger rank costs a root more time than it is likely to be given, so it must be grown into. */
const LARGEST_FIRST_RANK = 240;

export const bound: Bound = (problem, setting) => new LowRank(problem, setting);

class LowRank implements Relaxation {
  private readonly inner = spare ?? new Lagrangian();
  private readonly barrier: Barrier;
  private readonly pace: Pace;
  private readonly equalities?: Equalities;
  private readonly rows?: RowPool;
  /** The inner problem sees the objective divided by this. */
  private readonly scale: number;
  private latest?: Multipliers;
  private next: Next = "round";
  /** Milliseconds that were left before the last slice. */
  private timeBefore = Infinity;

  constructor(
    private readonly problem: Subproblem,
    private readonly setting: RelaxationOptions,
  ) {
    const { inner } = this;
    const { size, weights, rows } = problem;
    const { warm, random } = setting;
    spare = undefined;
    const equalities = rows.lower.length > 0 ? new Equalities(inner, problem) : undefined;
    if (equalities?.count) this.equalities = equalities;
    this.scale = inner.load(size, weights, this.equalities?.shareLeft());
    const { rank, values } = warm?.factor ?? { rank: 0, values: new Float32Array() };
    inner.setFactor(values, rank, this.rankFor(warm ? rank : Math.min(LARGEST_FIRST_RANK, SCHEDULE.rankShare * size)));
    inner.shake(warm ? 0 : 1, random.seed());
    if (warm) inner.setCuts(warm.cuts, 2 / this.scale);
    const pool =
      equalities && new RowPool(inner, problem, equalities.covered, warm?.products ?? NO_RLT_ROWS, 1 / this.scale);
    if (pool && !pool.isIdle) this.rows = pool;
    this.equalities?.start(warm?.diagonal.map((y) => y / this.scale));
    this.barrier = new Barrier(inner, warm?.notes);
    this.pace = new Pace(this.barrier, setting, size, setting.useCuts || this.rows !== undefined);
  }

  advance(target: number): RelaxationProgress {
    const { inner, barrier, pace, problem, setting, scale } = this;
    const time = setting.timeLeft();
    // Near the time limit, what has been reached is worth more made rigorous than taken further.
    const isLate = pace.rounds > 0 && time < 5 * (this.timeBefore - time);
    const now = isLate || this.next !== "round" ? "polish" : "round";
    this.timeBefore = time;
    this.latest = undefined;
    if (pace.rounds > 0) this.equalities?.recentre(inner.diagonal());
    if (now === "round") this.beginRound();
    const isFirst = pace.rounds === 0 && setting.warm;
    const steps = now === "polish" ? SCHEDULE.polishSteps : isFirst ? SCHEDULE.firstSteps : SCHEDULE.steps;
    const { memory, cutPenalty, rowPenalty } = SCHEDULE;
    const improved = inner.improve({ steps, memory, cutPenalty, rowPenalty }, time);
    if (now === "round") barrier.observe(improved, pace.rounds > 1);
    barrier.cost = improved.barrier;
    const holdsWithin = (excess: number): boolean => inner.looksDefinite(excess / problem.size);
    const estimate = improved.estimate + (this.equalities?.offset() ?? 0);
    const scaledTarget = (target - problem.constant) / scale;
    this.next = pace.after(now, { estimate, target: scaledTarget, holdsWithin });
    return {
      estimate: problem.constant + scale * estimate,
      promising: estimate < scaledTarget && holdsWithin(scaledTarget - estimate),
      moved: now === "round",
      exhausted: this.next === "stop",
    };
  }

  private beginRound(): void {
    const { inner, barrier, setting } = this;
    const { size } = this.problem;
    const { rounds, failures } = this.pace;
    if (rounds > 0 || setting.warm) barrier.renew();
    if (rounds > 0) {
      inner.accept(SCHEDULE.overrelaxation);
      this.rows?.refresh(SCHEDULE.newProducts * size * size);
      if (setting.useCuts) this.refreshCuts();
      if (failures > 0 || (rounds % 3 === 0 && (setting.warm || rounds >= 12))) this.adjustRank();
    }
    const noise = SCHEDULE.noise + (setting.warm ? 0 : SCHEDULE.coldNoise / (1 + rounds / 5));
    inner.shake(noise * Math.sqrt(barrier.spread), setting.random.seed());
  }

  /** Near a point of the problem, few cuts matter. */
  private refreshCuts(): void {
    const size = this.problem.size * this.barrier.spread ** 0.6;
    const { newCuts, triangles, searches, moves, maxSize, growth, violation } = SCHEDULE;
    this.inner.refreshCuts({
      most: Math.ceil(newCuts * size),
      triangles: Math.ceil(triangles * size),
      searches: Math.ceil(searches * size),
      moves,
      maxSize,
      growth,
      violation: Math.max(1e-3, violation * this.barrier.spread),
      seed: this.setting.random.seed(),
    });
  }

  private adjustRank(): void {
    const { inner } = this;
    const needed = this.factorNeeded();
    const rank = this.rankFor(needed.rank);
    if (rank > inner.rank || rank < 0.9 * inner.rank - 4) inner.setFactor(needed.values, needed.rank, rank);
  }

  private factorNeeded(): Factor {
    const values = this.inner.compressed(SCHEDULE.rankTolerance * this.barrier.spread);
    return { rank: values.length / this.problem.size, values };
  }

  private rankFor(needed: number): number {
    const wanted = Math.max(SCHEDULE.leastRank, needed + Math.max(SCHEDULE.spareRank, needed / 20));
    return Math.ceil(Math.max(needed, Math.min(this.problem.size, wanted)));
  }

  multipliers(): Multipliers {
    const { inner, scale } = this;
    this.latest ??= {
      diagonal: inner.diagonal().map((y) => y * scale),
      cuts: inner.activeCuts(scale / 2),
      products: this.rows?.products(scale) ?? NO_RLT_ROWS,
      equalities: this.equalities?.multipliers(scale) ?? [],
    };
    return this.latest;
  }

  factor(): Factor {
    return { rank: this.inner.rank, values: this.inner.factor() };
  }

  gram(): Float32Array {
    return this.inner.gram();
  }

  warmStart(): WarmStart {
    const { cuts, products, ...latest } = this.multipliers();
    const hidden = this.equalities?.diagonal();
    const diagonal = hidden ? latest.diagonal.map((y, v) => y + this.scale * hidden[v]) : latest.diagonal;
    return { factor: this.factorNeeded(), diagonal, cuts, products, notes: this.barrier.notes() };
  }

  release(): void {
    spare = this.inner;
  }
}
