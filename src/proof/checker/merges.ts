/** The system that a path of merges leaves of the root's. A literal is `2 * vertex`, plus 1 for the negated spin. */
import { demand } from "./error.js";
import type { System } from "./system.js";

/** The last merge of a path, `s[vertex] = literal`. Paths share their beginnings, and the root's is undefined. */
export interface Path {
  readonly vertex: number;
  readonly literal: number;
  readonly before: Path | undefined;
}

export function mergesOf(path: Path | undefined): Path[] {
  const merges: Path[] = [];
  for (let merge = path; merge; merge = merge.before) merges.push(merge);
  return merges.reverse();
}

/** For each root vertex, the literal of the node that it equals. Classes are numbered by their least members. */
export function literalsOf(size: number, merges: readonly Path[]): Int32Array {
  const up = new Int32Array(size).map((_, vertex) => 2 * vertex);
  const leader = (literal: number): number => {
    while (up[literal >> 1] >> 1 !== literal >> 1) literal = up[literal >> 1] ^ (literal & 1);
    return literal;
  };
  for (const { vertex, literal } of merges) {
    const [a, b] = [leader(2 * vertex), leader(literal)];
    demand(a >> 1 !== b >> 1, `a merge joins vertices ${vertex} and ${literal >> 1}, which are already tied`);
    const [low, high] = a < b ? [a, b] : [b, a];
    up[high >> 1] = low ^ (high & 1);
  }
  const literals = new Int32Array(size);
  for (let vertex = 0, classes = 0; vertex < size; vertex++) {
    literals[vertex] = up[vertex] >> 1 === vertex ? 2 * classes++ : literals[up[vertex] >> 1] ^ (up[vertex] & 1);
  }
  return literals;
}

/** Up to so many vertices, the sums for all pairs are kept in one array. */
const MOST_TABULATED = 2048;

export function restricted(root: System, literals: Int32Array): System {
  const size = (literals.reduce((most, literal) => Math.max(most, literal)) >> 1) + 1;
  const node: System = { ...root, size, constant: [], start: [0], from: [], to: [], weight: [] };
  const sums: Record<number, number> = size <= MOST_TABULATED ? new Float64Array(size * size) : {};
  const pairs: number[] = [];
  for (let f = 0; f < root.constant.length; f++) {
    let constant = root.constant[f];
    for (let t = root.start[f]; t < root.start[f + 1]; t++) {
      const a = literals[root.from[t]];
      const b = literals[root.to[t]];
      const weight = (a ^ b) & 1 ? -root.weight[t] : root.weight[t];
      const pair = (Math.min(a, b) >> 1) * size + (Math.max(a, b) >> 1);
      if (a >> 1 === b >> 1) constant += weight;
      else sums[pairs[pairs.push(pair) - 1]] = (sums[pair] ?? 0) + weight;
    }
    for (let pair = pairs.pop(); pair !== undefined; pair = pairs.pop()) {
      if (sums[pair] === 0) continue;
      node.from.push(Math.floor(pair / size));
      node.to.push(pair % size);
      node.weight.push(sums[pair]);
      sums[pair] = 0;
    }
    node.constant.push(constant);
    node.start.push(node.weight.length);
  }
  return node;
}
