/**
 * The proximal bundle method (Kiwiel, 1990) on the partial Lagrangian `f(gamma)`, which prices the cuts and rows and
 * leaves the basic relaxation to the interior-point method. That method is stopped as soon as its gap is small beside
 * the fall that the step promised: its dual value is a bound, and its primal matrix a minorant, however early it stops.
 */
import { K } from "../dense/forecast.js";
import type { Frame, Steps } from "../dense/frame.js";
import { InteriorPoint } from "../dense/interior-point.js";
import type { Priced } from "../dense/prices.js";
import { dot, rescale } from "../dense/vectors.js";
import { Bundle } from "./bundle.js";
import type { Penalised, Penalty } from "./penalty.js";

export class ProximalMethod {
  /** `f` at the centre, or a little less. */
  value = Infinity;
  /** The proximal parameter: how far a step goes for each unit of violation. */
  t: number;
  private penalised: Penalised;
  private readonly bundle: Bundle;
  private readonly basic: InteriorPoint;
  private readonly matrix: Float64Array;

  constructor(
    private readonly frame: Frame,
    private readonly penalty: Penalty,
    public centre: Priced,
  ) {
    const { size, algebra, setting } = frame;
    this.t = setting.warm?.notes.t ?? K.t0 ?? 0.05;
    this.penalised = penalty.applied(penalty.spread());
    this.bundle = new Bundle(size, algebra);
    this.basic = new InteriorPoint(size, algebra);
    this.matrix = new Float64Array(size * size);
  }

  /** Evaluates `f` to within `tolerance`, or more roughly once it is surely over `limit`. Infinite if it cannot. */
  *evaluate(priced: Priced, tolerance: number, limit = Infinity): Steps<number> {
    const { frame, basic, matrix } = this;
    const { prices, gamma } = priced;
    const { cost, equalities } = this.penalised;
    prices.addTo(cost, gamma, matrix);
    const sides = dot(prices.sides, gamma);
    const isDone = (): boolean =>
      basic.gap < (sides + basic.primal > limit ? (K.nullTol ?? 2) : 1) * tolerance + 1e-8 * Math.abs(basic.dual);
    for (const step of basic.solve(matrix, isDone)) {
      frame.record(sides + basic.dual, () => ({
        diagonal: basic.y.map((y, i) => y - matrix[i * (frame.size + 1)]),
        priced,
        equalities: () => equalities,
      }));
      K.ipm = (K.ipm ?? 0) + 1;
      yield step;
    }
    K.evals = (K.evals ?? 0) + 1;
    if (!Number.isFinite(basic.gap)) return Infinity;
    this.bundle.add(basic.x, dot(cost, basic.x), prices);
    return sides + basic.primal + (K.mid ?? 0) * basic.gap;
  }

  /** Forgets the model, and evaluates the centre. */
  *restart(tolerance: number): Steps {
    this.bundle.clear();
    this.value = yield* this.evaluate(this.centre, tolerance);
  }

  /** One trial point: a serious step if `f` falls by a fair share of what the model promised, and else a null step. */
  *step(): Steps {
    const { gamma, model } = this.bundle.step(this.centre, this.value, this.t);
    const promised = Math.max(0, this.value - model);
    const trial = { prices: this.centre.prices, gamma };
    const tolerance = Math.max(
      (K.tol ?? 0.3) * promised,
      (K.minTol ?? 0.002) * Math.min(this.frame.size, Math.abs(this.frame.gap)),
    );
    const value = yield* this.evaluate(trial, tolerance, this.value);
    const fall = this.value - value;
    if (fall >= 0.05 * promised) [this.centre, this.value] = [trial, value];
    if (fall >= (K.good ?? 0.5) * promised) this.t = Math.min(1e6, (K.up ?? 1.3) * this.t);
    else if (fall < (K.bad ?? 0) * promised) this.t = Math.max(1e-9, (K.down ?? 0.85) * this.t);
  }

  /** Moves to a new set of cuts, at the same value. */
  reprice(centre: Priced): void {
    this.centre = centre;
    this.bundle.reprice(centre.prices);
  }

  primal(): Float64Array {
    return this.bundle.primal();
  }

  /**
   * Lowers the penalty once a feasible point allows. And EXPEDIS's early stop: a bound under the least value of the
   * objective shows that no point is feasible, and a large enough multiple of its multipliers then meets any target.
   */
  *reviewPenalty(): Steps {
    const { penalty, frame, centre } = this;
    const shortfall = penalty.lower - frame.best.value;
    if (shortfall > 0 && frame.gap > 0 && Number.isFinite(frame.gap)) {
      const factor = Math.min(1e3, 1 + (2 * frame.gap) / shortfall);
      this.centre = { prices: centre.prices, gamma: rescale(centre.gamma.slice(), factor) };
      this.penalised = penalty.applied(factor * this.penalised.spread);
    } else if (shortfall <= 0 && penalty.spread() < this.penalised.spread / 2) {
      this.penalised = penalty.applied(penalty.spread());
    } else return;
    yield* this.restart(1e-3 * frame.size);
  }
}
