/**
 * BiqCrunch's smooth bound, after Malick and Roupin (2013). With `A = C - Diag(y) + sum gamma * (constraint's matrix)`,
 *
 *     F(y, gamma) = |A_+|^2 / (2 alpha) + sum y + gamma' sides + alpha n^2 / 2,
 *
 * whose gradient is the slack of each constraint at `X = A_+ / alpha`. The same multipliers give a smaller bound with
 * `n` times the largest eigenvalue of `A` for the two terms in alpha, and a smaller one still with the best `y` for
 * this `gamma`, which a few interior-point steps find. Those are the bounds that are kept.
 *
 * The regularisation draws `X` towards zero, and the bound loses in proportion to alpha. Drawing it towards the last
 * round's `X` instead makes the rounds a proximal-point method, which loses nothing at a fixed and comfortable alpha.
 */

import type { ConstraintPool, Dualised } from "../dense/constraint-pool.js";
import type { DenseRelaxation, Steps } from "../dense/dense-relaxation.js";
import { InteriorPoint } from "../dense/interior-point.js";
import { addDiagonal, addTimes, dot, rescale, sum, toUnitDiagonal } from "../vectors.js";
import type { Iterate } from "./lbfgs.js";
import { NullSpace } from "./null-space.js";

/** The constants of an evaluation, and of the interior-point steps that follow a round. */
const REGULARISED = {
  /** How far under zero the rows' own directions are put, so that a change of `y` cannot bring them back. */
  rowCurvature: 1e3,
  /** About the relative error of an eigenvalue in single precision. */
  singleError: 1e-6,
  /** The same in double precision. */
  doubleError: 1e-14,
  /** In units of alpha, about how far `y` lies under a feasible one: the size of the eigenvalues of `X`. */
  shift: 8,
  /** The relative gap at which the diagonal is as good as exact. */
  relativeGap: 1e-8,
};

/** `at` is `y` and then `gamma`. */
export interface RegularisedPoint extends Iterate {
  readonly x: Float64Array;
}

export class Regularised {
  /** Whether eigenvectors may be computed in single precision. */
  single = true;
  /** `X` is drawn towards this matrix instead of zero: `A` becomes `A + alpha * centre`. */
  centre: Float64Array | undefined;
  private readonly nullSpace: NullSpace;
  private readonly basic: InteriorPoint;
  private readonly matrix: Float64Array;
  private readonly values: Float64Array;
  private readonly vectors: Float64Array;
  private readonly x: Float64Array;

  constructor(private readonly node: DenseRelaxation) {
    const { size: n, algebra } = node;
    this.nullSpace = new NullSpace(node.problem, algebra);
    this.basic = new InteriorPoint(n, algebra);
    this.values = new Float64Array(n);
    this.matrix = new Float64Array(n * n);
    this.vectors = new Float64Array(n * n);
    this.x = new Float64Array(n * n);
  }

  /** The result's `x` lasts until the next call. */
  evaluate(pool: ConstraintPool, alpha: number, at: Float64Array): RegularisedPoint {
    const { node, matrix, values, nullSpace, x } = this;
    const { size: n } = node;
    const [y, gamma] = [at.subarray(0, n), at.subarray(n)];
    const gradient = new Float64Array(at.length);
    pool.addTo(node.cost, gamma, matrix);
    addDiagonal(matrix, -1, y);
    if (this.centre) addTimes(matrix, alpha, this.centre);
    const v = nullSpace.project(matrix, 1);
    const rank = node.algebra.positivePart(n, matrix, this.single, values, this.vectors, x);
    if (rank < 0) return { at, value: Infinity, gradient, x };

    rescale(x, 1 / alpha);
    for (let i = 0; i < n; i++) gradient[i] = 1 - x[i * n + i];
    pool.slacksAt(x, gradient.subarray(n));
    const linear = sum(y) + dot(pool.sides, gamma);
    const squares = dot(values.subarray(0, rank), values.subarray(0, rank)) / alpha;
    const largest = (rank > 0 ? values[rank - 1] : 0) + this.noise(at);
    node.record(linear + n * largest, () => ({
      diagonal: y.map((_, i) => largest - matrix[i * n + i] + (this.centre ? alpha : 0)),
      dualised: { pool, gamma },
      equalities: () => nullSpace.equalities(v),
    }));
    // The terms that do not depend on the multipliers are left out, as they would only drown small changes.
    return { at, value: linear + squares / 2, gradient, x };
  }

  /** About the error of an eigenvalue. */
  private noise(at: Float64Array): number {
    let largest = 1;
    for (let i = 0; i < this.node.size; i++) largest = Math.max(largest, Math.abs(at[i]));
    return largest * (this.single ? REGULARISED.singleError : REGULARISED.doubleError);
  }

  /** Finds the best `y` for these multipliers. A guess at the solution saves steps. */
  *polish(
    dualised: Dualised,
    tolerance: number,
    guess?: { y: Float64Array; x: Float64Array; alpha: number },
  ): Steps<InteriorPoint> {
    const { node, matrix, basic, nullSpace } = this;
    const { size: n } = node;
    const y = guess?.y ?? new Float64Array(n);
    dualised.pool.addTo(node.cost, dualised.gamma, matrix);
    addDiagonal(matrix, -1, y);
    const v = nullSpace.project(matrix, REGULARISED.rowCurvature);
    addDiagonal(matrix, 1, y);
    if (guess) basic.startFrom(toUnitDiagonal(n, guess.x.slice()), REGULARISED.shift * guess.alpha);
    const sides = dot(dualised.pool.sides, dualised.gamma);
    for (const step of basic.solve(
      matrix,
      () => basic.gap < tolerance + REGULARISED.relativeGap * Math.abs(basic.dual),
    )) {
      node.record(sides + basic.dual, () => ({
        diagonal: basic.y.map((value, i) => value - matrix[i * n + i]),
        dualised,
        equalities: () => nullSpace.equalities(v),
      }));
      yield step;
    }
    return basic;
  }
}
