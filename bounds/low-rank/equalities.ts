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
import { SCHEDULE } from "./schedule.js";

/** A basis costs rows^2 * size operations; rows past this much work are left to be priced one by one. */
const MOST_WORK = 3e7;
const EVALUATE = { ...SCHEDULE, steps: 0 };

export class Equalities {
  /** Rows that need no other pricing: those in the basis, and those that follow from them. */
  readonly covered = new Set<number>();
  private readonly size: number;
  private readonly rows: number[] = [];
  /** Basis vector `k` as a combination of the first `k + 1` of `rows`. */
  private readonly mixtures: Float64Array[] = [];
  private readonly basis: Float64Array;
  /** The basis in the projection's metric, which leaves vertex 0 nearly alone, since the sides make it heavy. */
  private readonly duals: Float64Array;
  /** Twice `U`. */
  private readonly partners: Float64Array;

  constructor(
    private readonly inner: Lagrangian,
    private readonly problem: Subproblem,
  ) {
    const { size, rows } = problem;
    this.size = size;
    const basis: Float64Array[] = [];
    const metric = 0.01 / size;
    const product = (a: Float64Array, b: Float64Array): number => metric * a[0] * b[0] + dot(a, 1, b, 1, size - 1);
    for (let r = 0; r < rows.lower.length && this.covered.size * basis.length * size < MOST_WORK; r++) {
      if (rows.lower[r] !== rows.upper[r] || rows.start[r] === rows.start[r + 1] || !isLinear(rows, r)) continue;
      const vector = new Float64Array(size);
      const mixture = new Float64Array(basis.length + 1);
      vector[0] = -rows.upper[r];
      for (let t = rows.start[r]; t < rows.start[r + 1]; t++) vector[rows.to[t]] = rows.weight[t];
      mixture[basis.length] = 1;
      const whole = product(vector, vector);
      for (let k = 0; k < basis.length; k++) {
        const along = product(vector, basis[k]);
        addScaled(vector, 0, -along, basis[k], 0, size);
        addScaled(mixture, 0, -along, this.mixtures[k], 0, k + 1);
      }
      const left = product(vector, vector);
      this.covered.add(r);
      if (left < 1e-12 * whole) continue;
      this.rows.push(r);
      basis.push(vector.map((value) => value / Math.sqrt(left)));
      this.mixtures.push(mixture.map((value) => value / Math.sqrt(left)));
    }
    this.basis = new Float64Array(basis.length * size);
    for (const [k, vector] of basis.entries()) this.basis.set(vector, k * size);
    this.duals = this.basis.map((value, at) => (at % size === 0 ? metric * value : value));
    this.partners = new Float64Array(this.basis.length);
  }

  get count(): number {
    return this.rows.length;
  }

  /** How large the part of the objective is that acts on the null space, beside the whole. It uses up the inner problem. */
  shareLeft(): number {
    const { size, weights } = this.problem;
    this.inner.load(size, weights);
    this.inner.improve(EVALUATE, 0);
    const squares = this.recentre(new Float64Array(size), 0);
    this.partners.fill(0);
    return Math.max(1e-3, Math.sqrt(squares / (2 * size)));
  }

  /** Chooses the first `U`, from the parent's diagonal or from a typical one. */
  start(diagonal: Float64Array = new Float64Array(this.size).fill(1.5)): void {
    this.inner.improve(EVALUATE, 0);
    this.recentre(diagonal);
  }

  /** Chooses `U` for the matrix `Diag(y) - M` of the inner problem. Returns the new objective's sum of squares. */
  recentre(y: Float64Array, stiffness = SCHEDULE.stiffness): number {
    const { inner, size, count, basis, duals, partners } = this;
    const Z = inner.times(duals);
    for (let k = 0; k < count; k++) {
      for (let v = 0, at = k * size; v < size; v++, at++) Z[at] = y[v] * duals[at] - Z[at];
    }
    for (let k = 0; k < count; k++) {
      addScaled(partners, k * size, 2, Z, k * size, size);
      for (let l = 0; l <= k; l++) {
        const entry = dot(duals, l * size, Z, k * size, size);
        addScaled(partners, k * size, k === l ? -entry - stiffness : -entry, basis, l * size, size);
        if (l < k) addScaled(partners, l * size, -entry, basis, k * size, size);
      }
    }
    return inner.setProducts(basis, partners);
  }

  /** The products' share of the bound that the inner problem does not see: their diagonal. */
  diagonal(): Float64Array {
    const { size, basis, partners } = this;
    const diagonal = new Float64Array(size);
    for (let at = 0; at < basis.length; ) for (let v = 0; v < size; v++, at++) diagonal[v] += basis[at] * partners[at];
    return diagonal;
  }

  offset(): number {
    return dot(this.basis, 0, this.partners, 0, this.basis.length);
  }

  multipliers(scale: number): Equality[] {
    const { size, count } = this;
    return this.rows.map((row, r) => {
      const vector = new Float64Array(size);
      for (let k = r; k < count; k++) addScaled(vector, 0, -scale * this.mixtures[k][r], this.partners, k * size, size);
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
