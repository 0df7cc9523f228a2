/**
 * An edge that weighs as much as all others at one of its ends is satisfied in some optimum: flipping that end loses
 * nothing. With vertex 0 at the other end, these are rules 1.0 and 2.0 of QPRO+ (Glover, Lewis and Kochenberger, 2018).
 */
import { type Graph, NONE } from "./graph.js";

/** Returns the number of vertices removed. */
export function mergeDominantEdge(graph: Graph, vertex: number): number {
  for (let arc = graph.first[vertex]; arc !== NONE; arc = graph.next[arc]) {
    const weight = graph.weight[arc >> 1];
    if (2 * Math.abs(weight) < graph.strength[vertex]) continue;
    graph.tie(vertex, graph.target[arc], Math.sign(weight));
    return 1;
  }
  return 0;
}
