/**
 * Replaces a subgraph of the graph that meets the rest in at most three vertices, its separator. The subgraph's best value is
 * an even function of their spins, and every even function of three spins is a constant plus three edges.
 */
import type { Graph } from "./graph.js";

/** Bit `x` is set when `x` has an odd number of ones. */
const ODD_PARITY = 0b10010110;

/** Entry `c` of the lists is for the separator's vertex 0 at +1, and its vertex `k` at -1 when bit `k - 1` of `c` is set. */
export interface SolvedSubgraph {
  readonly subgraph: readonly number[];
  readonly separator: readonly number[];
  /** The greatest sum of the edges that touch the subgraph. */
  readonly values: readonly number[];
  /** Where it is reached: bit `k` is set when vertex `k` of the subgraph is -1. */
  readonly choices: readonly number[];
}

/** Returns the number of vertices removed. */
export function replaceByEdges(graph: Graph, { subgraph, separator, values, choices }: SolvedSubgraph): number {
  /** The coefficient of the product of the spins in `set`. */
  const coefficient = (set: number): number => {
    let sum = 0;
    for (let c = 0; c < values.length; c++) sum += (ODD_PARITY >> ((2 * c) & set)) & 1 ? -values[c] : values[c];
    return sum / values.length;
  };
  const constant = coefficient(0);
  if (!graph.allowsHalves && !Number.isInteger(constant)) return 0;
  const all = (1 << separator.length) - 1;
  for (const [k, vertex] of subgraph.entries()) {
    let table = 0;
    for (let c = 0; c < choices.length; c++) table |= 1 << ((choices[c] >> k) & 1 ? 2 * c : (2 * c) ^ all);
    graph.undo.define(vertex, separator, table);
    graph.isolate(vertex);
  }
  graph.offset += constant;
  for (let j = 1; j < separator.length; j++) {
    for (let i = 0; i < j; i++) graph.add(separator[i], separator[j], coefficient((1 << i) | (1 << j)));
  }
  return subgraph.length;
}
