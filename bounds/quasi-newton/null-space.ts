/**
 * Product constraints, `s_i (w's) = 0` for every vertex and linear equality, which make the bound as tight as any
 * redundant constraints can (Faye and Roupin, 2007). BiqCrunch gives their multipliers to its quasi-Newton method. Here
 * they are minimised out in closed form: the best ones replace the matrix `A` by `P A P`, where `P = I - Q Q'` projects
 * onto the null space of the rows. That leaves fewer variables, and far better conditioned ones.
 */
import type { Algebra } from "../dense/algebra.js";
import { type Normal, normalsOf } from "../dense/equalities.js";
import type { Equality } from "../multipliers.js";
import type { Subproblem } from "../subproblem.js";
import { addTimes, dot, rescale } from "../vectors.js";

/** A row that keeps less than this share of its norm outside the basis would need huge multipliers, and is left out. */
const DEPENDENT = 1e-5;

export class NullSpace {
  /** Independent rows: `normals[k].w` is the sum of `triangle[k][l] * basis[l]` over `l <= k`. */
  private readonly normals: Normal[] = [];
  private readonly triangle: number[][] = [];
  private readonly n: number;
  /** `Q`, by columns, and its transpose. */
  private readonly q: Float64Array;
  private readonly qt: Float64Array;
  private readonly update: Float64Array;

  constructor(
    problem: Subproblem,
    private readonly algebra: Algebra,
  ) {
    const n = problem.size;
    this.n = n;
    const basis: Float64Array[] = [];
    for (const normal of normalsOf(problem)) {
      const rest = normal.w.slice();
      const along = basis.map(() => 0);
      for (let pass = 0; pass < 2; pass++) {
        for (const [l, column] of basis.entries()) {
          const length = dot(column, rest);
          along[l] += length;
          addTimes(rest, -length, column);
        }
      }
      const length = Math.sqrt(dot(rest, rest));
      if (length < DEPENDENT * Math.sqrt(dot(normal.w, normal.w))) continue;
      basis.push(rescale(rest, 1 / length));
      this.normals.push(normal);
      this.triangle.push([...along, length]);
    }
    const rank = basis.length;
    this.q = new Float64Array(n * rank).map((_, at) => basis[Math.floor(at / n)][at % n]);
    this.qt = new Float64Array(n * rank).map((_, at) => basis[at % rank][Math.floor(at / rank)]);
    this.update = new Float64Array(rank > 0 ? n * n : 0);
  }

  /** Replaces `a` by `P a P - curvature Q Q'`, which is `a + (V Q' + Q V') / 2`, and returns `V`. */
  project(a: Float64Array, curvature: number): Float64Array {
    const { n, q, qt, update, algebra } = this;
    const rank = this.normals.length;
    const v = new Float64Array(n * rank);
    if (rank === 0) return v;
    const [aq, inner] = [new Float64Array(n * rank), new Float64Array(rank * rank)];
    algebra.multiply(n, n, rank, a, q, aq);
    algebra.multiply(rank, n, rank, qt, aq, inner);
    algebra.multiply(n, rank, rank, q, inner, v);
    addTimes(v, -2, aq);
    addTimes(v, -curvature, q);
    algebra.multiply(n, rank, n, v, qt, update);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) a[j * n + i] = a[i * n + j] += (update[i * n + j] + update[j * n + i]) / 2;
    }
    return v;
  }

  /** The multipliers of the rows themselves that add the same matrix as `V` does. */
  equalities(v: Float64Array): Equality[] {
    const { n, normals, triangle } = this;
    const vectors = normals.map((_, k) => v.slice(k * n, k * n + n));
    for (let k = normals.length - 1; k >= 0; k--) {
      rescale(vectors[k], 1 / triangle[k][k]);
      for (let l = 0; l < k; l++) addTimes(vectors[l], -triangle[k][l], vectors[k]);
    }
    return normals.map(({ row }, k) => ({ row, vector: vectors[k] }));
  }
}
