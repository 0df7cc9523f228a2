/**
 * The proximal bundle method (Kiwiel, 1990) on the partial Lagrangian `f(gamma)`, which dualises the cuts and rows and
 * leaves the basic relaxation to the interior-point method. That method is stopped as soon as its gap is small beside
 * the fall that the step promised: its dual value is a bound, and its primal matrix a minorant, however early it stops.
 */

import type { Dualised } from "../dense/constraint-pool.js";
import type { DenseRelaxation, Steps } from "../dense/dense-relaxation.js";
import { InteriorPoint } from "../dense/interior-point.js";
import { dot, rescale } from "../vectors.js";
import { Bundle } from "./bundle.js";
import type { PenalisedObjective, Penalty } from "./penalty.js";

/** The control of the step, and of the penalty between rounds. */
const PROXIMAL = {
  /** The first and largest `t` of a round, for constraints of unit norm. */
  usualT: 0.3,
  /** The factor on `t` after a round that gained; it is halved after one that did not. */
  recovery: 1.5,
  /** A step that gains this share of its promise shows a good model, and the next is twice as long. */
  goodStep: 0.7,
  /** Steps that have grown by this much are following a ray, and must not overflow. */
  maxStretch: 1e9,
  /** The share of its promise that a step must gain to move the centre. */
  seriousStep: 0.05,
  /** A smaller relative promise is lost in rounding. */
  leastFall: 1e-9,
  /** The gap, for each vertex, to which a new centre is evaluated, as no step yet sets a scale. */
  startGap: 1e-3,
  /** The gap to which a trial point is evaluated, as a share of the promise. */
  trialGap: 0.3,
  /** The factor on that gap once the step is surely null, and gives only a minorant. */
  nullStepGap: 2,
  /** The divisor of the gap when the centre proves too rough. */
  refinement: 10,
  /** The relative gap at which any evaluation is as good as exact. */
  relativeGap: 1e-8,
  /** The most by which the exact penalty is raised, before it spoils the conditioning. */
  maxPenaltyFactor: 1e3,
  /** The factor of one raise; large, since each restarts the model. */
  penaltyGrowth: 8,
  /** The penalty is raised once the relaxation pays this share of the gap to the target. */
  paidShare: 0.1,
  /** The gap, for each vertex, that stands in where there is no target. */
  convergeGap: 1e-4,
};

export class ProximalMethod {
  /** `f` at the centre, to within the interior point's gap. */
  value = Infinity;
  /** The proximal parameter: how far a step goes for each unit of violation. */
  t: number;
  private penaltyFactor = 1;
  private penalised: PenalisedObjective;
  private readonly bundle: Bundle;
  private readonly basic: InteriorPoint;
  private readonly matrix: Float64Array;

  constructor(
    private readonly node: DenseRelaxation,
    private readonly penalty: Penalty,
    public centre: Dualised,
  ) {
    const { size, algebra, options } = node;
    this.t = options.warm?.parameters.t ?? PROXIMAL.usualT;
    this.penalised = penalty.applied(penalty.weight());
    this.bundle = new Bundle(size, algebra);
    this.basic = new InteriorPoint(size, algebra);
    this.matrix = new Float64Array(size * size);
  }

  /** The tolerance for a centre from which no step has been taken. */
  get startTolerance(): number {
    return PROXIMAL.startGap * this.node.size;
  }

  /** Evaluates `f` to within `tolerance`, or more roughly once it is surely over `limit`. Infinite if it cannot. */
  *evaluate(dualised: Dualised, tolerance: number, limit = Infinity): Steps<number> {
    const { node, basic, matrix } = this;
    const { pool, gamma } = dualised;
    const { cost, equalities } = this.penalised;
    pool.addTo(cost, gamma, matrix);
    const sides = dot(pool.sides, gamma);
    const isDone = (): boolean =>
      basic.gap <
      (sides + basic.primal > limit ? PROXIMAL.nullStepGap : 1) * tolerance +
        PROXIMAL.relativeGap * Math.abs(basic.dual);
    for (const step of basic.solve(matrix, isDone)) {
      node.record(sides + basic.dual, () => ({
        diagonal: basic.y.map((y, i) => y - matrix[i * (node.size + 1)]),
        dualised,
        equalities: () => equalities,
      }));
      yield step;
    }
    if (!Number.isFinite(basic.gap)) return Infinity;
    this.bundle.add(basic.x, dot(cost, basic.x), pool);
    return sides + basic.dual - Math.min(basic.gap / 2, tolerance);
  }

  /** Forgets the model, but for a primal matrix that is thought to be good, and evaluates the centre. */
  *restart(tolerance: number, hint?: Float64Array): Steps {
    this.bundle.clear();
    if (hint) this.bundle.add(hint, dot(this.penalised.cost, hint), this.centre.pool);
    this.value = yield* this.evaluate(this.centre, tolerance);
  }

  /** Long steps pay, since even a null step improves the model. So `t` is cut only when a whole round gains nothing. */
  *descend(steps: number): Steps {
    const start = this.centre;
    for (let step = 0, stretch = 1; step < steps && stretch < PROXIMAL.maxStretch; step++) {
      const quality = yield* this.step(stretch * this.t);
      if (quality === undefined) {
        // Either the centre is optimal for these cuts, or its value was too rough.
        this.value = yield* this.evaluate(this.centre, this.basic.gap / PROXIMAL.refinement);
        return;
      }
      stretch = quality > PROXIMAL.goodStep ? 2 * stretch : Math.max(1, stretch / 2);
    }
    this.t = this.centre === start ? this.t / 2 : Math.min(PROXIMAL.usualT, this.t * PROXIMAL.recovery);
  }

  /**
   * One trial point: a serious step if `f` falls by a fair share of what the model promised, and else a null step.
   * Returns that share, or nothing if the model promises no fall.
   */
  private *step(t: number): Steps<number | undefined> {
    const { gamma, model } = this.bundle.step(this.centre, this.value, t);
    const promised = this.value - model;
    if (!(promised > PROXIMAL.leastFall * Math.abs(this.value))) return undefined;
    const trial = { pool: this.centre.pool, gamma };
    const tolerance = PROXIMAL.trialGap * promised;
    const value = yield* this.evaluate(trial, tolerance, this.value);
    const quality = (this.value - value) / promised;
    if (quality >= PROXIMAL.seriousStep) [this.centre, this.value] = [trial, value];
    return quality;
  }

  /** Moves to a new set of cuts, at the same value. */
  changePool(centre: Dualised): void {
    this.centre = centre;
    this.bundle.changePool(centre.pool);
  }

  primal(): Float64Array {
    return this.bundle.primal();
  }

  /**
   * Keeps the penalty as small as is exact, but raises it where the relaxation still prefers to pay. And EXPEDIS's early
   * stop: a bound under the least value of the objective shows that no point is feasible, and a large enough multiple of
   * its multipliers then meets any target. Says whether anything changed.
   */
  *reviewPenalty(): Steps<boolean> {
    const { penalty, node, centre, penalised } = this;
    if (penalised.equalities.length === 0 || !Number.isFinite(this.value)) return false;
    const paid = dot(node.cost, this.basic.x) - dot(penalised.cost, this.basic.x) - this.basic.gap;
    const shortfall = penalty.lower - node.best.value;
    const gap = Number.isFinite(node.gap) ? Math.abs(node.gap) : PROXIMAL.convergeGap * node.size;
    if (this.penaltyFactor < PROXIMAL.maxPenaltyFactor && shortfall > 0) {
      const factor = Math.min(PROXIMAL.maxPenaltyFactor, 2 + (2 * gap) / shortfall);
      this.centre = { pool: centre.pool, gamma: rescale(centre.gamma.slice(), factor) };
      this.penaltyFactor *= factor;
    } else if (this.penaltyFactor < PROXIMAL.maxPenaltyFactor && paid > PROXIMAL.paidShare * gap + this.startTolerance)
      this.penaltyFactor *= PROXIMAL.penaltyGrowth;
    else if (this.penaltyFactor * penalty.weight() > penalised.weight / 2) return false;
    this.penalised = penalty.applied(this.penaltyFactor * penalty.weight());
    this.basic.forget();
    yield* this.restart(this.startTolerance, this.primal());
    return true;
  }
}
