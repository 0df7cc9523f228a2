/** Merges `s_j = ±s_i`, the classes of vertices that they make, and the maps between points before and after them. */
import type { Literal, Spins } from "./terms.js";

/** `s[vertex] = literal`, both in the root's vertices. The two are not yet tied to each other. */
export interface Merge {
  readonly vertex: number;
  readonly literal: Literal;
}

export interface Partition {
  /** For each root vertex, the literal of the node that it equals. */
  readonly literalOf: Int32Array;
  /** For each vertex of the node, the least root vertex in it, which it equals. */
  readonly leaders: Int32Array;
}

export function partitionOf(size: number, merges: readonly Merge[]): Partition {
  const parent = new Int32Array(size);
  for (let vertex = 0; vertex < size; vertex++) parent[vertex] = 2 * vertex;
  const find = (literal: number): number => {
    while (parent[literal >> 1] >> 1 !== literal >> 1) literal = parent[literal >> 1] ^ (literal & 1);
    return literal;
  };
  for (const { vertex, literal } of merges) {
    const a = find(2 * vertex);
    const b = find(literal);
    if (a >> 1 === b >> 1) throw new Error("a merge ties a vertex to itself");
    parent[Math.max(a, b) >> 1] = Math.min(a, b) ^ (Math.max(a, b) & 1);
  }
  const literalOf = new Int32Array(size);
  const leaders: number[] = [];
  for (let vertex = 0; vertex < size; vertex++) {
    const up = parent[vertex];
    literalOf[vertex] = up >> 1 === vertex ? 2 * (leaders.push(vertex) - 1) : literalOf[up >> 1] ^ (up & 1);
  }
  return { literalOf, leaders: new Int32Array(leaders) };
}

/** The root's point for a point of the node. */
export function lift({ literalOf }: Partition, spins: Spins): Spins {
  const lifted = new Int8Array(literalOf.length);
  for (let v = 0, { length } = lifted; v < length; v++) {
    const literal = literalOf[v];
    lifted[v] = literal & 1 ? -spins[literal >> 1] : spins[literal >> 1];
  }
  return lifted;
}

/** The node's point for a point of the root, if it lies in the node. */
export function project({ literalOf, leaders }: Partition, spins: Spins): Spins | undefined {
  for (let v = 0, { length } = literalOf; v < length; v++) {
    if ((spins[v] !== spins[leaders[literalOf[v] >> 1]]) !== ((literalOf[v] & 1) === 1)) return undefined;
  }
  return new Int8Array(leaders.map((vertex) => spins[vertex]));
}
