/**
 * The low-rank bound. It writes `X = VV'` with unit rows (Burer and Monteiro) and prices cuts by an augmented
 * Lagrangian, so that a step costs two small single-precision matrix products and no eigendecomposition. A round moves
 * the multipliers, renews the cuts, adds a little noise to `V`, without which its columns collapse, and takes a few
 * L-BFGS steps. Once the estimate is under the target, more steps at the same multipliers make it certify.
 */
import { Lagrangian } from "../../native/lagrangian.js";
import { type Multipliers, NO_PRODUCTS } from "../multipliers.js";
import type { Subproblem } from "../problem.js";
import type { Bound, Factor, Progress, Relaxation, Setting, WarmStart } from "../relaxation.js";
import { Equalities } from "./equalities.js";
import { RowPool } from "./row-pool.js";
import { SCHEDULE, type Schedule } from "./schedule.js";

/** The native memory of the last relaxation to be released, so that a node allocates none. */
let spare: Lagrangian | undefined;
export const stats = { evaluations: 0, rounds: 0, polishes: 0, work: 0 };

export const bound: Bound = (problem, setting) => new LowRank(problem, setting);

class LowRank implements Relaxation {
  private readonly inner: Lagrangian;
  private readonly plan: Schedule;
  private readonly equalities?: Equalities;
  private readonly rows?: RowPool;
  /** The inner problem sees the objective divided by this. */
  private readonly scale: number;
  /** The estimate at the end of each round. */
  private readonly history: number[] = [];
  private estimate = Infinity;
  private polishes = 0;
  private polishing = false;

  constructor(
    private readonly problem: Subproblem,
    private readonly setting: Setting,
  ) {
    const { size, weights, rows } = problem;
    const { warm, random } = setting;
    this.plan = { ...SCHEDULE, ...setting.tuning };
    const inner = spare ?? new Lagrangian();
    this.inner = inner;
    spare = undefined;
    const equalities = rows.lower.length > 0 ? new Equalities(problem) : undefined;
    if (equalities?.count) this.equalities = equalities;
    this.scale = this.chooseScale();
    inner.load(size, weights, this.scale);
    const rank = warm?.factor.rank ?? Math.min(size, Math.ceil(this.plan.rankShare * size) + 2);
    inner.setFactor(warm?.factor.values ?? new Float32Array(), warm ? rank : 0, rank);
    if (warm) inner.setCuts(warm.cuts, 2 / this.scale);
    const pool = equalities && new RowPool(problem, equalities.covered, warm?.products ?? NO_PRODUCTS, 1 / this.scale);
    if (pool && !pool.isIdle) this.rows = pool;
    if (this.rows) inner.setRows(this.rows.compile());
    if (this.equalities) {
      inner.shake(warm ? 0 : 1, random.seed());
      inner.improve({ ...this.plan, steps: 0 }, 0);
      const diagonal = warm?.diagonal.map((y) => y / this.scale) ?? new Float64Array(size).fill(1.5);
      this.equalities.recentre(inner, diagonal, this.plan.stiffness);
    }
  }

  /** Gives `C / 2`, or what the equalities leave of it, rows of unit mean square norm. */
  private chooseScale(): number {
    const { size, weights } = this.problem;
    let squares = 0;
    for (let at = 0; at < weights.length; at++) squares += weights[at] * weights[at];
    const scale = Math.sqrt(squares / (4 * size)) || 1;
    if (!this.equalities) return scale;
    this.inner.load(size, weights, scale);
    this.inner.improve({ ...this.plan, steps: 0 }, 0);
    const left = this.equalities.recentre(this.inner, new Float64Array(size), 0);
    this.equalities.forget();
    return scale * (squares > 0 ? Math.max(1e-3, Math.sqrt(left / (2 * size))) : 1);
  }

  advance(target: number): Progress {
    const { inner, plan, problem, setting, history } = this;
    const moved = !this.polishing;
    if (history.length > 0) this.equalities?.recentre(inner, inner.diagonal(), plan.stiffness);
    if (moved) this.beginRound();
    const before = inner.evaluations;
    const value = inner.improve(moved ? plan : { ...plan, steps: plan.polishSteps }, setting.timeLeft());
    stats.evaluations += inner.evaluations - before;
    stats.work +=
      (inner.evaluations - before) *
        ((problem.size * inner.rank * (problem.size * 1.5 + 60)) / 100 + inner.cutCount * 4) +
      (moved ? problem.size * (plan.searches * 150 + problem.size * 3) : 0);
    stats[moved ? "rounds" : "polishes"]++;
    this.estimate = problem.constant + this.scale * (value + (this.equalities?.offset() ?? 0));
    if (moved) history.push(this.estimate);
    else history[history.length - 1] = this.estimate;
    const room = (target - this.estimate) / this.scale / problem.size;
    const promising = room > 0 && inner.looksDefinite(room);
    if (plan.trace)
      console.log(
        history.length,
        moved ? "round" : "polish",
        this.estimate.toFixed(2),
        target,
        "cuts",
        inner.cutCount,
        "rank",
        inner.rank,
        [1e-2, 1e-3, 1e-4].map((t) => inner.compressed(t).length / problem.size).join(),
        "slack",
        (
          this.scale *
          problem.size *
          ([1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 2e-3, 4e-3, 8e-3, 0.016, 0.03, 0.1, 0.3].find((t) =>
            inner.looksDefinite(t),
          ) ?? 1)
        ).toFixed(2),
      );
    this.polishes = moved ? 0 : this.polishes + 1;
    if (setting.aim === "converge")
      return { estimate: this.estimate, promising, moved, exhausted: this.hasConverged() };
    this.polishing = room > -1e-4 && this.polishes < plan.polishes;
    const exhausted = !Number.isFinite(value) || (!this.polishing && this.isHopeless(target));
    return { estimate: this.estimate, promising, moved, exhausted };
  }

  private beginRound(): void {
    const { inner, plan, setting } = this;
    const { size } = this.problem;
    if (this.history.length > 0) {
      inner.accept(plan.accept);
      if (this.rows?.canChange) {
        this.rows.refresh(inner.rowMultipliers(), inner.gram(), plan.newProducts * size);
        inner.setRows(this.rows.compile());
      }
      if (setting.useCuts) {
        const { moves, maxSize, growth, violation } = plan;
        const counts = {
          most: Math.ceil(plan.newCuts * size),
          triangles:
            this.history.length % plan.triangleEvery === 0 || !setting.warm ? Math.ceil(plan.triangles * size) : 0,
          searches: Math.ceil(plan.searches * size),
        };
        inner.refreshCuts({ ...counts, moves, maxSize, growth, violation, seed: setting.random.seed() }, plan.slack);
      }
    }
    inner.shake(plan.noise, setting.random.seed());
  }

  /** Whether a few more rounds at the recent rate would not reach the target. */
  private isHopeless(target: number): boolean {
    const { history, plan, setting } = this;
    const rounds = history.length - 1;
    if (rounds > plan.maxRounds) return true;
    if (rounds < (setting.warm || setting.aim === "split" ? plan.minRounds : plan.rootRounds)) return false;
    const span = Math.min(2, rounds);
    const rate = (history[rounds - span] - history[rounds]) / span;
    return this.estimate - target > Math.max(0, plan.forecast * rate);
  }

  /** Rounds go on while the estimate falls, and then steps at fixed multipliers until it is nearly a bound. */
  private hasConverged(): boolean {
    const { history, inner, setting } = this;
    const fall = (history.at(-11) ?? Infinity) - this.estimate;
    const plain = !setting.useCuts && !this.rows;
    this.polishing ||= plain || history.length >= 300 || Math.abs(fall) < 3e-4 * this.scale * this.problem.size;
    return this.polishing && (this.polishes >= 150 || inner.looksDefinite(2e-5));
  }

  multipliers(): Multipliers {
    const { inner, scale } = this;
    const diagonal = inner.diagonal();
    for (let v = 0; v < diagonal.length; v++) diagonal[v] *= scale;
    return {
      diagonal,
      cuts: inner.activeCuts(scale / 2),
      products: this.rows?.products(inner.rowMultipliers(), scale) ?? NO_PRODUCTS,
      equalities: this.equalities?.multipliers(scale) ?? [],
    };
  }

  factor(): Factor {
    return { rank: this.inner.rank, values: this.inner.factor() };
  }

  gram(): Float32Array {
    return this.inner.gram();
  }

  warmStart(): WarmStart {
    const { diagonal, cuts, products } = this.multipliers();
    for (const [v, part] of this.equalities?.diagonal().entries() ?? []) diagonal[v] += this.scale * part;
    return { factor: this.factor(), diagonal, cuts, products, notes: {} };
  }

  release(): void {
    spare = this.inner;
  }
}
