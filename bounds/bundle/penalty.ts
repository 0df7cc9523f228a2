/**
 * EXPEDIS (Gusmeroli and Wiegele): linear equalities leave the problem through the exact penalty `sum sigma (w's)^2`.
 * A point that breaks a row pays at least `spread`, so the penalty is exact once that covers the way from an upper
 * bound on the objective down to a lower one, or only down to the target once a feasible point has set one.
 */
import { type Normal, normalsOf } from "../dense/equalities.js";
import type { Frame, Steps } from "../dense/frame.js";
import { InteriorPoint } from "../dense/interior-point.js";
import { addTimes, dot, rescale } from "../dense/vectors.js";
import type { Equality } from "../multipliers.js";

/** The largest eigenvalue that one row may add. Beyond it the interior point loses more than the bound gains. */
const STIFFEST = 1e6;

export interface Penalised {
  readonly spread: number;
  /** The objective less the penalty. */
  readonly cost: Float64Array;
  readonly equalities: Equality[];
}

export class Penalty {
  private constructor(
    private readonly frame: Frame,
    private readonly normals: readonly Normal[],
    /** Semidefinite bounds on the bare objective. */
    readonly lower: number,
    private readonly upper: number,
  ) {}

  static *of(frame: Frame): Steps<Penalty> {
    const normals = normalsOf(frame.problem);
    if (normals.length === 0) return new Penalty(frame, normals, -Infinity, Infinity);
    const bounds: number[] = [];
    for (const sign of [-1, 1]) {
      const basic = new InteriorPoint(frame.size, frame.algebra);
      yield* basic.solve(rescale(frame.cost.slice(), sign), () => basic.gap < 0.02 * (1 + basic.dual));
      bounds.push(sign * basic.dual);
    }
    return new Penalty(frame, normals, bounds[0], bounds[1]);
  }

  /** What a broken row must cost at present. It stays well above zero, since a weak penalty is a weak bound. */
  spread(): number {
    if (this.normals.length === 0) return 0;
    const { lower, upper } = this;
    return Math.max(upper - Math.max(lower, this.frame.target), (upper - lower) / 8) + 1;
  }

  applied(spread: number): Penalised {
    const n = this.frame.size;
    const cost = this.normals.length > 0 ? this.frame.cost.slice() : this.frame.cost;
    const equalities = this.normals.map(({ row, w }) => {
      const vector = rescale(w.slice(), -Math.min(spread / leastViolation(w) ** 2, STIFFEST / dot(w, w)));
      for (let i = 0; i < n; i++) if (w[i] !== 0) addTimes(cost.subarray(i * n, i * n + n), w[i], vector);
      return { row, vector };
    });
    return { spread, cost, equalities };
  }
}

/** The least size that `w's` can have without being zero: flips change it by multiples of twice the common divisor. */
function leastViolation(w: Float64Array): number {
  let divisor = 0;
  for (let rest of w) while (rest !== 0) [divisor, rest] = [Math.abs(rest), divisor % rest];
  return w.reduce((total, entry) => total + entry / divisor, 0) % 2 === 0 ? 2 * divisor : divisor;
}
