/** The rigorous bound of a linear relaxation. `src/linear/certify.h` describes it. */
import { addon } from "./addon.js";

/** Inequality `i` is that the sum of `coefficient[k] * x[column[k]]`, from `start[i]` up to `start[i + 1]`, is at least `side[i]`. */
export interface InequalityMatrix {
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly coefficient: Float64Array;
  readonly side: Float64Array;
}

export interface LinearBound {
  readonly bound: number;
  /** The values, as `2 * column + x`, without which a point is under the target. */
  readonly needed: Int32Array;
  /** A bound on the points that lack one of them. */
  readonly excluded: number;
}

interface Part {
  /** Bounds the sum of `weight * (1 - 2 x)`, and rounds the multipliers to those that it used. */
  linearCertify(
    weight: Float64Array,
    fixed: Int8Array,
    inequalities: InequalityMatrix,
    multipliers: Float64Array,
    target: number,
  ): LinearBound;
}

export function linear(): Part {
  return addon<Part>();
}
