/** The subproblem that a list of merges leaves of the MaxCut, and the maps between the two. */
import type { Rows, Subproblem } from "../../bounds/problem.js";
import type { MaxCut, Spins } from "../reformulate/maxcut.js";
import type { Merge } from "./node.js";

export interface Partition {
  /** For each root vertex, the literal of the node that it equals. */
  readonly literalOf: Int32Array;
  /** For each vertex of the node, the least root vertex in it, which it equals. */
  readonly leaders: Int32Array;
}

export function partitionOf(size: number, merges: readonly Merge[]): Partition {
  const parent = new Int32Array(size).map((_, vertex) => 2 * vertex);
  const find = (literal: number): number => {
    while (parent[literal >> 1] >> 1 !== literal >> 1) literal = parent[literal >> 1] ^ (literal & 1);
    return literal;
  };
  for (const { vertex, literal } of merges) {
    const [a, b] = [find(2 * vertex), find(literal)];
    if (a >> 1 === b >> 1) throw new Error("a merge ties a vertex to itself");
    parent[Math.max(a, b) >> 1] = Math.min(a, b) ^ (Math.max(a, b) & 1);
  }
  const literalOf = new Int32Array(size);
  const leaders: number[] = [];
  for (let vertex = 0; vertex < size; vertex++) {
    const up = parent[vertex];
    literalOf[vertex] = up >> 1 === vertex ? 2 * (leaders.push(vertex) - 1) : literalOf[up >> 1] ^ (up & 1);
  }
  return { literalOf, leaders: Int32Array.from(leaders) };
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

/** The root's point for a point of the node. */
export function lift({ literalOf }: Partition, spins: Spins): Spins {
  const lifted = new Int8Array(literalOf.length);
  for (let v = 0; v < lifted.length; v++)
    lifted[v] = literalOf[v] & 1 ? -spins[literalOf[v] >> 1] : spins[literalOf[v] >> 1];
  return lifted;
}

/** The node's point for a point of the root, if it lies in the node. */
export function lower({ literalOf, leaders }: Partition, spins: Spins): Spins | undefined {
  for (let v = 0; v < literalOf.length; v++) {
    if ((spins[v] !== spins[leaders[literalOf[v] >> 1]]) !== ((literalOf[v] & 1) === 1)) return undefined;
  }
  return Int8Array.from(leaders, (vertex) => spins[vertex]);
}
