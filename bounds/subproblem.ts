/** What a bound is given: the MaxCut after some merges, with its objective as a dense matrix or as terms. */
import type { MaxCut } from "../core/maxcut.js";
import type { Partition } from "../core/merges.js";
import { NO_ROWS, type Rows } from "../core/rows.js";
import type { Terms } from "../core/terms.js";
import { scans } from "../native/scans.js";

/** Maximise `constant + sum over i < j of weights[i * size + j] * s_i * s_j` subject to the rows. */
export interface Subproblem {
  readonly size: number;
  readonly constant: number;
  /** Symmetric, with a zero diagonal. */
  readonly weights: Float64Array;
  /** A row keeps its number at every node, also once it has no terms left. */
  readonly rows: Rows;
}

/** A node with no rows, which is bounded and certified from its terms. Its `weights` are formed only if they are read. */
export interface SparseSubproblem extends Subproblem {
  readonly terms: Terms;
}

export function isSparse(problem: Subproblem): problem is SparseSubproblem {
  return "terms" in problem;
}

/** For each vertex, the sum of the sizes of its weights. */
export function absoluteRowSums(problem: Subproblem): Float64Array {
  const sums = new Float64Array(problem.size);
  if (isSparse(problem)) {
    const { from, to, weight } = problem.terms;
    for (let t = 0; t < weight.length; t++) for (const v of [from[t], to[t]]) sums[v] += Math.abs(weight[t]);
  } else {
    const { size, weights } = problem;
    for (let v = 0; v < size; v++) for (let at = v * size; at < (v + 1) * size; at++) sums[v] += Math.abs(weights[at]);
  }
  return sums;
}

/** For a MaxCut with no rows. */
export function restrictSparsely(maxcut: MaxCut, partition: Partition): SparseSubproblem {
  const { from, to, weight } = maxcut.objective;
  const { literalOf, leaders } = partition;
  const size = leaders.length;
  const sums = new Map<number, number>();
  let constant = 0;
  for (let t = 0; t < weight.length; t++) {
    const [a, b] = [literalOf[from[t]], literalOf[to[t]]];
    const w = (a ^ b) & 1 ? -weight[t] : weight[t];
    const pair = (Math.min(a, b) >> 1) * size + (Math.max(a, b) >> 1);
    if (a >> 1 === b >> 1) constant += w;
    else sums.set(pair, (sums.get(pair) ?? 0) + w);
  }
  const pairs = Int32Array.from(sums.keys()).filter((pair) => sums.get(pair) !== 0);
  const terms = {
    from: pairs.map((pair) => pair / size),
    to: pairs.map((pair) => pair % size),
    weight: Float64Array.from(pairs, (pair) => sums.get(pair) ?? 0),
  };
  let weights: Float64Array | undefined;
  return {
    size,
    constant,
    terms,
    rows: NO_ROWS,
    get weights() {
      weights ??= restrict(maxcut, partition).weights;
      return weights;
    },
  };
}

/** The weights are put in `memory` if it is given, which must hold the square of the node's size. */
export function restrict({ objective, rows }: MaxCut, partition: Partition, memory?: Float64Array): Subproblem {
  const { literalOf, leaders } = partition;
  const size = leaders.length;
  const weights = memory?.subarray(0, size * size) ?? new Float64Array(size * size);
  const constant = scans().mapTerms(objective, literalOf, size, weights);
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
