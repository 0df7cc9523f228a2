/**
 * EXPEDIS (Gusmeroli and Wiegele): linear equalities leave the problem through the exact penalty `sum sigma (w's)^2`.
 * A point that breaks a row pays at least `weight`, so the penalty is exact once that covers the way from an upper
 * bound on the objective down to a lower one, or only down to the target once a feasible point has set one.
 */

import type { DenseRelaxation, Steps } from "../dense/dense-relaxation.js";
import { type Normal, normalsOf } from "../dense/equalities.js";
import { InteriorPoint } from "../dense/interior-point.js";
import type { Equality } from "../multipliers.js";
import { addTimes, dot, rescale } from "../vectors.js";

/** The limits of the penalty's weight. */
const PENALTY = {
  /** The largest eigenvalue that one row may add. Beyond it the interior point loses more than the bound gains. */
  maxEigenvalue: 1e6,
  /** The relative gap of the two bounds on the objective, which need only be valid. */
  boundsGap: 0.02,
  /** The least weight, as a share of the distance between them, since a weak penalty is a weak bound. */
  leastShare: 1 / 8,
};

export interface PenalisedObjective {
  readonly weight: number;
  /** The objective less the penalty. */
  readonly cost: Float64Array;
  readonly equalities: Equality[];
}

export class Penalty {
  private constructor(
    private readonly node: DenseRelaxation,
    private readonly normals: readonly Normal[],
    /** Semidefinite bounds on the bare objective. */
    readonly lower: number,
    private readonly upper: number,
  ) {}

  static *of(node: DenseRelaxation): Steps<Penalty> {
    const normals = normalsOf(node.problem);
    if (normals.length === 0) return new Penalty(node, normals, -Infinity, Infinity);
    const bounds: number[] = [];
    for (const sign of [-1, 1]) {
      const basic = new InteriorPoint(node.size, node.algebra);
      yield* basic.solve(rescale(node.cost.slice(), sign), () => basic.gap < PENALTY.boundsGap * (1 + basic.dual));
      bounds.push(sign * basic.dual);
    }
    return new Penalty(node, normals, bounds[0], bounds[1]);
  }

  /** What a broken row must cost at present. */
  weight(): number {
    if (this.normals.length === 0) return 0;
    const { lower, upper } = this;
    return Math.max(upper - Math.max(lower, this.node.target), PENALTY.leastShare * (upper - lower)) + 1;
  }

  applied(weight: number): PenalisedObjective {
    const n = this.node.size;
    const cost = this.normals.length > 0 ? this.node.cost.slice() : this.node.cost;
    const equalities = this.normals.map(({ row, w }) => {
      const vector = rescale(w.slice(), -Math.min(weight / leastViolation(w) ** 2, PENALTY.maxEigenvalue / dot(w, w)));
      for (let i = 0; i < n; i++) if (w[i] !== 0) addTimes(cost.subarray(i * n, i * n + n), w[i], vector);
      return { row, vector };
    });
    return { weight, cost, equalities };
  }
}

/** The least size that `w's` can have without being zero: flips change it by multiples of twice the common divisor. */
function leastViolation(w: Float64Array): number {
  let divisor = 0;
  for (let rest of w) while (rest !== 0) [divisor, rest] = [Math.abs(rest), divisor % rest];
  return w.reduce((total, entry) => total + entry / divisor, 0) % 2 === 0 ? 2 * divisor : divisor;
}
