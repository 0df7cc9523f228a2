/**
 * Linear equalities `As = 0`, with the sides in column 0, as an exact penalty that is kept factored.
 *
 * A penalty `sigma A'A` is exact only as `sigma` grows, which ruins the conditioning. But any `A'U + U'A` vanishes on
 * feasible points, and `U` can be chosen so that the dual matrix `S` becomes `T'ST + tau B'B`, where `T` projects onto
 * the null space of `A` and `B` is an orthonormal basis of its rows. On the null space, which alone matters, `S` is then
 * what an infinite penalty would leave, and off it the curvature is a mild `tau`. Choosing `U` anew after each run of
 * steps is a proximal method on the dual, and the steps themselves never see the rows.
 */

import { isLinear } from "../../core/rows.js";
import type { Lagrangian } from "../../native/lagrangian.js";
import type { Equality } from "../multipliers.js";
import type { Subproblem } from "../subproblem.js";
import type { LowRankTuning } from "./tuning.js";

/** A row that keeps less than this share of its squared norm outside the basis differs from it by rounding alone. */
const DEPENDENT = 1e-12;

export class Equalities {
  /** Rows that need no multiplier of their own: those in the basis, and those that follow from them. */
  readonly covered = new Set<number>();
  private readonly size: number;
  private readonly rows: number[] = [];
  /** Basis vector `k` as a combination of the first `k + 1` of `rows`. */
  private readonly combinations: Float64Array[] = [];
  private readonly basis: Float64Array;
  /** The basis in the projection's metric, which leaves vertex 0 nearly alone, since the sides make it heavy. */
  private readonly dualBasis: Float64Array;
  private readonly twiceU: Float64Array;

  constructor(
    private readonly inner: Lagrangian,
    problem: Subproblem,
    private readonly tuning: LowRankTuning,
  ) {
    const { size, rows } = problem;
    this.size = size;
    const basis: Float64Array[] = [];
    const metric = tuning.referenceWeight / size;
    const product = (a: Float64Array, b: Float64Array): number => metric * a[0] * b[0] + dot(a, 1, b, 1, size - 1);
    for (let r = 0; r < rows.lower.length && this.covered.size * basis.length * size < tuning.equalityWork; r++) {
      if (rows.lower[r] !== rows.upper[r] || rows.start[r] === rows.start[r + 1] || !isLinear(rows, r)) continue;
      const vector = new Float64Array(size);
      const combination = new Float64Array(basis.length + 1);
      vector[0] = -rows.upper[r];
      for (let t = rows.start[r]; t < rows.start[r + 1]; t++) vector[rows.to[t]] = rows.weight[t];
      combination[basis.length] = 1;
      const whole = product(vector, vector);
      for (let k = 0; k < basis.length; k++) {
        const along = product(vector, basis[k]);
        addScaled(vector, 0, -along, basis[k], 0, size);
        addScaled(combination, 0, -along, this.combinations[k], 0, k + 1);
      }
      const left = product(vector, vector);
      this.covered.add(r);
      if (left < DEPENDENT * whole) continue;
      this.rows.push(r);
      basis.push(vector.map((value) => value / Math.sqrt(left)));
      this.combinations.push(combination.map((value) => value / Math.sqrt(left)));
    }
    this.basis = new Float64Array(basis.length * size);
    for (const [k, vector] of basis.entries()) this.basis.set(vector, k * size);
    this.dualBasis = this.basis.map((value, at) => (at % size === 0 ? metric * value : value));
    this.twiceU = new Float64Array(this.basis.length);
  }

  get count(): number {
    return this.rows.length;
  }

  /** How large the part of the objective is that acts on the null space, beside the whole. It uses up the inner problem. */
  nullSpaceShare(weights: Float64Array): number {
    const { size } = this;
    this.inner.load(size, weights);
    this.inner.improve(0, this.tuning, 0);
    const squares = this.recentre(new Float64Array(size), 0);
    this.twiceU.fill(0);
    return Math.max(this.tuning.minObjectiveShare, Math.sqrt(squares / (2 * size)));
  }

  /** Chooses the first `U`, from the parent's diagonal or from a typical one. */
  start(diagonal: Float64Array = new Float64Array(this.size).fill(this.tuning.coldDiagonal)): void {
    this.inner.improve(0, this.tuning, 0);
    this.recentre(diagonal);
  }

  /** Chooses `U` for the matrix `Diag(y) - M` of the inner problem. Returns the new objective's sum of squares. */
  recentre(y: Float64Array, curvature = this.tuning.equalityCurvature): number {
    const { inner, size, count, basis, dualBasis, twiceU } = this;
    const Z = inner.times(dualBasis);
    for (let k = 0; k < count; k++) {
      for (let v = 0, at = k * size; v < size; v++, at++) Z[at] = y[v] * dualBasis[at] - Z[at];
    }
    for (let k = 0; k < count; k++) {
      addScaled(twiceU, k * size, 2, Z, k * size, size);
      for (let l = 0; l <= k; l++) {
        const entry = dot(dualBasis, l * size, Z, k * size, size);
        addScaled(twiceU, k * size, k === l ? -entry - curvature : -entry, basis, l * size, size);
        if (l < k) addScaled(twiceU, l * size, -entry, basis, k * size, size);
      }
    }
    return inner.setLowRankTerm(basis, twiceU);
  }

  /** The penalty's share of the bound that the inner problem does not see: its diagonal. */
  diagonal(): Float64Array {
    const { size, basis, twiceU } = this;
    const diagonal = new Float64Array(size);
    for (let at = 0; at < basis.length; ) for (let v = 0; v < size; v++, at++) diagonal[v] += basis[at] * twiceU[at];
    return diagonal;
  }

  offset(): number {
    return dot(this.basis, 0, this.twiceU, 0, this.basis.length);
  }

  multipliers(scale: number): Equality[] {
    const { size, count } = this;
    return this.rows.map((row, r) => {
      const vector = new Float64Array(size);
      for (let k = r; k < count; k++)
        addScaled(vector, 0, -scale * this.combinations[k][r], this.twiceU, k * size, size);
      return { row, vector };
    });
  }
}

function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[aStart + i] * b[bStart + i];
  return sum;
}

function addScaled(
  to: Float64Array,
  start: number,
  by: number,
  from: Float64Array,
  fromStart: number,
  count: number,
): void {
  if (by !== 0) for (let i = 0; i < count; i++) to[start + i] += by * from[fromStart + i];
}
