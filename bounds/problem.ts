/**
 * What a bound is given. Every problem is over spins `s` in `{-1,1}^size`, and all of its functions are sums of
 * `weight * s_i * s_j`, so `s` and `-s` are the same point. Vertex 0 is the reference: a term is linear when it holds
 * vertex 0. Weights are integers, and those of one function add up to at most 2^50 in size, so that doubles hold every
 * sum of them exactly.
 */

/** `2 * vertex`, plus 1 when it stands for `-s[vertex]`. */
export type Literal = number;

/** `sum weight[t] * s[from[t]] * s[to[t]]`, with `from < to`, each pair once, and no zero weight. */
export interface Terms {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Float64Array;
}

/** Row `r` is `lower[r] <= (terms start[r] up to start[r + 1]) <= upper[r]`. A missing side is infinite. */
export interface Rows extends Terms {
  readonly start: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Maximise `constant + sum over i < j of weights[i * size + j] * s_i * s_j` subject to the rows. */
export interface Subproblem {
  readonly size: number;
  readonly constant: number;
  /** Symmetric, with a zero diagonal. */
  readonly weights: Float64Array;
  /** A row keeps its number at every node, also once it has no terms left. */
  readonly rows: Rows;
}

export const NO_ROWS: Rows = {
  from: new Int32Array(),
  to: new Int32Array(),
  weight: new Float64Array(),
  start: new Int32Array(1),
  lower: new Float64Array(),
  upper: new Float64Array(),
};

export function isLinear({ start, from }: Rows, row: number): boolean {
  for (let t = start[row]; t < start[row + 1]; t++) if (from[t] !== 0) return false;
  return true;
}
