/** What a bound is given: the MaxCut after some merges, with its objective as a dense matrix. */
import type { MaxCut } from "../core/maxcut.js";
import type { Partition } from "../core/merges.js";
import type { Rows } from "../core/rows.js";

/** Maximise `constant + sum over i < j of weights[i * size + j] * s_i * s_j` subject to the rows. */
export interface Subproblem {
  readonly size: number;
  readonly constant: number;
  /** Symmetric, with a zero diagonal. */
  readonly weights: Float64Array;
  /** A row keeps its number at every node, also once it has no terms left. */
  readonly rows: Rows;
}

/** The weights are put in `memory` if it is given, which must hold the square of the root's size. */
export function restrict({ objective, rows }: MaxCut, partition: Partition, memory?: Float64Array): Subproblem {
  const { literalOf, leaders } = partition;
  const { from, to, weight } = objective;
  const size = leaders.length;
  const weights = memory?.subarray(0, size * size).fill(0) ?? new Float64Array(size * size);
  let constant = 0;
  for (let t = 0; t < weight.length; t++) {
    const a = literalOf[from[t]];
    const b = literalOf[to[t]];
    const w = (a ^ b) & 1 ? -weight[t] : weight[t];
    if (a >> 1 === b >> 1) constant += w;
    else weights[(b >> 1) * size + (a >> 1)] = weights[(a >> 1) * size + (b >> 1)] += w;
  }
  const unchanged = size === literalOf.length || rows.lower.length === 0;
  return { size, constant, weights, rows: unchanged ? rows : restrictRows(rows, partition) };
}

function restrictRows(rows: Rows, { literalOf, leaders: { length: size } }: Partition): Rows {
  const lower = rows.lower.slice();
  const upper = rows.upper.slice();
  const start = new Int32Array(rows.start.length);
  const pairs = new Int32Array(rows.weight.length);
  const weight = new Float64Array(rows.weight.length);
  const sums = new Float64Array(size * size);
  let count = 0;
  for (let r = 0; r < lower.length; r++) {
    let end = count;
    for (let t = rows.start[r]; t < rows.start[r + 1]; t++) {
      const a = literalOf[rows.from[t]];
      const b = literalOf[rows.to[t]];
      const w = (a ^ b) & 1 ? -rows.weight[t] : rows.weight[t];
      if (a >> 1 === b >> 1) {
        lower[r] -= w;
        upper[r] -= w;
        continue;
      }
      pairs[end] = (Math.min(a, b) >> 1) * size + (Math.max(a, b) >> 1);
      sums[pairs[end++]] += w;
    }
    for (let at = count; at < end; at++) {
      const pair = pairs[at];
      if (sums[pair] === 0) continue;
      pairs[count] = pair;
      weight[count++] = sums[pair];
      sums[pair] = 0;
    }
    start[r + 1] = count;
  }
  const from = new Int32Array(count);
  const to = new Int32Array(count);
  for (let t = 0; t < count; t++) {
    from[t] = pairs[t] / size;
    to[t] = pairs[t] % size;
  }
  return { start, from, to, weight: weight.slice(0, count), lower, upper };
}
