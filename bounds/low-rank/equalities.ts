/**
 * Linear equalities `As = 0`, with the sides in column 0, as an exact penalty that is kept factored.
 *
 * A penalty `sigma A'A` is exact only as `sigma` grows, which ruins the conditioning. But any `A'U + U'A` vanishes on
 * feasible points, and `U` can be chosen so that the dual matrix `S` becomes `T'ST + tau B'B`, where `T` projects onto
 * the null space of `A` and `B` is an orthonormal basis of its rows. On the null space, which alone matters, `S` is then
 * what an infinite penalty would leave, and off it the curvature is a mild `tau`. Choosing `U` anew between runs of
 * steps is a proximal method on the dual, and the steps themselves never see the rows.
 */

import { isLinear } from "../../core/rows.js";
import type { Lagrangian } from "../../native/lagrangian.js";
import { addCombinations, dots } from "../../native/vector-sets.js";
import type { Equality } from "../multipliers.js";
import type { Subproblem } from "../subproblem.js";
import { dot, rescale } from "../vectors.js";
import type { LowRankTuning } from "./tuning.js";

/** A row that keeps less than this share of its squared norm outside the basis differs from it by rounding alone. */
const DEPENDENT = 1e-12;

export class Equalities {
  /** Rows that need no multiplier of their own: those in the basis, and those that follow from them. */
  readonly covered = new Set<number>();
  private readonly size: number;
  private readonly rows: number[] = [];
  /** A square matrix: entry `r, k` is the share of `rows[r]` in basis vector `k`. */
  private readonly shares: Float64Array;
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
    const metric = tuning.referenceWeight / size;
    const candidates: number[] = [];
    for (let r = 0; r < rows.lower.length; r++)
      if (rows.lower[r] === rows.upper[r] && rows.start[r] < rows.start[r + 1] && isLinear(rows, r)) candidates.push(r);
    const most = Math.min(candidates.length, size, 1 + Math.ceil(Math.sqrt(tuning.equalityWork / size)));
    // There is room for one vector more, the one being tried. Each of `combinations` makes its vector from the rows.
    const [basis, dualBasis, combinations] = [size, size, most + 1].map(
      (length) => new Float64Array((most + 1) * length),
    );
    for (const r of candidates) {
      const { count } = this;
      if (count === most || this.covered.size * count * size >= tuning.equalityWork) break;
      this.covered.add(r);
      const vector = basis.subarray(count * size, (count + 1) * size).fill(0);
      const combination = combinations.subarray(count * (most + 1), (count + 1) * (most + 1)).fill(0);
      const squaredNorm = (): number => metric * vector[0] ** 2 + dot(vector.subarray(1), vector.subarray(1));
      vector[0] = -rows.upper[r];
      for (let t = rows.start[r]; t < rows.start[r + 1]; t++) vector[rows.to[t]] = rows.weight[t];
      combination[count] = 1;
      const whole = squaredNorm();
      // The classical method of Gram and Schmidt, which is as good as the modified one when it is run twice.
      for (let pass = 0; pass < 2; pass++) {
        const along = rescale(dots(size, dualBasis.subarray(0, count * size), vector), -1);
        addCombinations(size, vector, along, basis.subarray(0, count * size));
        addCombinations(most + 1, combination, along, combinations.subarray(0, count * (most + 1)));
      }
      const left = squaredNorm();
      if (left < DEPENDENT * whole) continue;
      this.rows.push(r);
      rescale(combination, left ** -0.5);
      dualBasis.set(rescale(vector, left ** -0.5), count * size);
      dualBasis[count * size] *= metric;
    }
    const { count } = this;
    this.basis = basis.subarray(0, count * size);
    this.dualBasis = dualBasis.subarray(0, count * size);
    this.shares = new Float64Array(count * count);
    for (let k = 0; k < count; k++)
      for (let r = 0; r <= k; r++) this.shares[r * count + k] = combinations[k * (most + 1) + r];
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
      for (let v = 0, at = k * size; v < size; v++, at++) {
        Z[at] = y[v] * dualBasis[at] - Z[at];
        twiceU[at] += 2 * Z[at];
      }
    }
    const across = dots(size, Z, dualBasis);
    for (let k = 0; k < count; k++) across[k * count + k] += curvature;
    addCombinations(size, twiceU, rescale(across, -1), basis);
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
    return dots(this.basis.length, this.basis, this.twiceU)[0];
  }

  multipliers(scale: number): Equality[] {
    const { size, twiceU } = this;
    const vectors = new Float64Array(twiceU.length);
    addCombinations(size, vectors, rescale(this.shares.slice(), -scale), twiceU);
    return this.rows.map((row, r) => ({ row, vector: vectors.subarray(r * size, (r + 1) * size) }));
  }
}
