/**
 * The proximal bundle method (Kiwiel, 1990) on the partial Lagrangian `f(gamma)`, which prices the cuts and rows and
 * leaves the basic relaxation to the interior-point method. That method is stopped as soon as its gap is small beside
 * the fall that the step promised: its dual value is a bound, and its primal matrix a minorant, however early it stops.
 */
import type { Frame, Steps } from "../dense/frame.js";
import { InteriorPoint } from "../dense/interior-point.js";
import type { Priced } from "../dense/prices.js";
import { dot, rescale } from "../dense/vectors.js";
import { Bundle } from "./bundle.js";
import type { Penalised, Penalty } from "./penalty.js";

const USUAL_T = 0.3;
const MOST_STIFFENING = 1e3;

export class ProximalMethod {
  /** `f` at the centre, to within the interior point's gap. */
  value = Infinity;
  /** The proximal parameter: how far a step goes for each unit of violation. */
  t: number;
  private stiffening = 1;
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
    this.t = setting.warm?.notes.t ?? USUAL_T;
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
      basic.gap < (sides + basic.primal > limit ? 2 : 1) * tolerance + 1e-8 * Math.abs(basic.dual);
    for (const step of basic.solve(matrix, isDone)) {
      frame.record(sides + basic.dual, () => ({
        diagonal: basic.y.map((y, i) => y - matrix[i * (frame.size + 1)]),
        priced,
        equalities: () => equalities,
      }));
      yield step;
    }
    if (!Number.isFinite(basic.gap)) return Infinity;
    this.bundle.add(basic.x, dot(cost, basic.x), prices);
    return sides + basic.dual - Math.min(basic.gap / 2, tolerance);
  }

  /** Forgets the model, but for a primal matrix that is thought to be good, and evaluates the centre. */
  *restart(tolerance: number, hint?: Float64Array): Steps {
    this.bundle.clear();
    if (hint) this.bundle.add(hint, dot(this.penalised.cost, hint), this.centre.prices);
    this.value = yield* this.evaluate(this.centre, tolerance);
  }

  /** Long steps pay, since even a null step improves the model. So `t` is cut only when a whole round gains nothing. */
  *descend(steps: number): Steps {
    const start = this.centre;
    for (let step = 0, stretch = 1; step < steps && stretch < 1e9; step++) {
      const quality = yield* this.step(stretch * this.t);
      if (quality === undefined) {
        // Either the centre is optimal for these cuts, or its value was too rough.
        this.value = yield* this.evaluate(this.centre, this.basic.gap / 10);
        return;
      }
      stretch = quality > 0.7 ? 2 * stretch : Math.max(1, stretch / 2);
    }
    this.t = this.centre === start ? this.t / 2 : Math.min(USUAL_T, this.t * 1.5);
  }

  /**
   * One trial point: a serious step if `f` falls by a fair share of what the model promised, and else a null step.
   * Returns that share, or nothing if the model promises no fall.
   */
  private *step(t: number): Steps<number | undefined> {
    const { gamma, model } = this.bundle.step(this.centre, this.value, t);
    const promised = this.value - model;
    if (!(promised > 1e-9 * Math.abs(this.value))) return undefined;
    const trial = { prices: this.centre.prices, gamma };
    const tolerance = 0.3 * promised;
    const value = yield* this.evaluate(trial, tolerance, this.value);
    const quality = (this.value - value) / promised;
    if (quality >= 0.05) [this.centre, this.value] = [trial, value];
    return quality;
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
   * Keeps the penalty as small as is exact, but stiffens it where the relaxation still prefers to pay. And EXPEDIS's early
   * stop: a bound under the least value of the objective shows that no point is feasible, and a large enough multiple of
   * its multipliers then meets any target. Says whether anything changed.
   */
  *reviewPenalty(): Steps<boolean> {
    const { penalty, frame, centre, penalised } = this;
    if (penalised.equalities.length === 0 || !Number.isFinite(this.value)) return false;
    const paid = dot(frame.cost, this.basic.x) - dot(penalised.cost, this.basic.x) - this.basic.gap;
    const shortfall = penalty.lower - frame.best.value;
    const stake = Number.isFinite(frame.gap) ? Math.abs(frame.gap) : 1e-4 * frame.size;
    if (this.stiffening < MOST_STIFFENING && shortfall > 0) {
      const factor = Math.min(1e3, 2 + (2 * stake) / shortfall);
      this.centre = { prices: centre.prices, gamma: rescale(centre.gamma.slice(), factor) };
      this.stiffening *= factor;
    } else if (this.stiffening < MOST_STIFFENING && paid > 0.1 * stake + 1e-3 * frame.size) this.stiffening *= 8;
    else if (this.stiffening * penalty.spread() > penalised.spread / 2) return false;
    this.penalised = penalty.applied(this.stiffening * penalty.spread());
    this.basic.forget();
    yield* this.restart(1e-3 * frame.size, this.primal());
    return true;
  }
}
