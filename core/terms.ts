/**
 * The functions that the solver works on. Every problem is over spins `s` in `{-1,1}^size`, and all of its functions are
 * sums of `weight * s_i * s_j`, so `s` and `-s` are the same point. Vertex 0 is the reference: a term is linear when it
 * holds vertex 0. Weights are integers whose l1 norm, in one function, is at most `MAX_L1_NORM`, so that
 * doubles hold every sum of them exactly.
 */

export const MAX_L1_NORM = 2 ** 50;

/** One entry, -1 or 1, for each vertex. */
export type Spins = Int8Array;

/** `2 * vertex`, plus 1 when it stands for `-s[vertex]`. */
export type Literal = number;

/** `sum weight[t] * s[from[t]] * s[to[t]]`, with `from < to`, each pair once, and no zero weight. */
export interface Terms {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Float64Array;
}

/** The sum of the terms from `begin` up to `end`. */
export function sumAt({ from, to, weight }: Terms, spins: Spins, begin = 0, end = weight.length): number {
  let sum = 0;
  for (let t = begin; t < end; t++) sum += weight[t] * spins[from[t]] * spins[to[t]];
  return sum;
}

/** The sum of the weights' sizes, which no value of the function passes in either direction. */
export function l1Norm({ weight }: Terms): number {
  let l1 = 0;
  for (let t = 0, { length } = weight; t < length; t++) {
    const w = weight[t];
    l1 += w < 0 ? -w : w;
  }
  return l1;
}
