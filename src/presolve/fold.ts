/**
 * Replaces a piece of the graph that meets the rest in at most three vertices, its anchors. The piece's best value is
 * an even function of their spins, and every even function of three spins is a constant plus three edges.
 */
import type { Graph } from "./graph.js";

/** Entry `c` of the lists is for anchor 0 at +1, and anchor `k` at -1 when bit `k - 1` of `c` is set. */
export interface SolvedPiece {
  readonly piece: readonly number[];
  readonly anchors: readonly number[];
  /** The greatest sum of the edges that touch the piece. */
  readonly values: readonly number[];
  /** Where it is reached: bit `k` is set when vertex `k` of the piece is -1. */
  readonly choices: readonly number[];
}

/** Returns the number of vertices removed. */
export function replaceByEdges(graph: Graph, { piece, anchors, values, choices }: SolvedPiece): number {
  /** The coefficient of the product of the anchors in `set`. */
  const coefficient = (set: number): number => {
    let sum = 0;
    for (let c = 0; c < values.length; c++) sum += (0b10010110 >> ((2 * c) & set)) & 1 ? -values[c] : values[c];
    return sum / values.length;
  };
  const constant = coefficient(0);
  if (!graph.allowsHalves && !Number.isInteger(constant)) return 0;
  const all = (1 << anchors.length) - 1;
  for (const [k, vertex] of piece.entries()) {
    let table = 0;
    for (let c = 0; c < choices.length; c++) table |= 1 << ((choices[c] >> k) & 1 ? 2 * c : (2 * c) ^ all);
    graph.undo.define(vertex, anchors, table);
    graph.isolate(vertex);
  }
  graph.offset += constant;
  for (let j = 1; j < anchors.length; j++) {
    for (let i = 0; i < j; i++) graph.add(anchors[i], anchors[j], coefficient((1 << i) | (1 << j)));
  }
  return piece.length;
}
