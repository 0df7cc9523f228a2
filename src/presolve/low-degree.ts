/**
 * A vertex with up to three neighbours takes the side that they favour, which is worth `|p s_a + q s_b + r s_c|`. That
 * is again a sum of edges among the neighbours (the series and star-triangle rules of statistical physics).
 */
import { replaceByEdges } from "./fold.js";
import type { Graph } from "./graph.js";
import { MOST_SEPARATOR } from "./limits.js";

/** Returns the number of vertices removed. */
export function removeLowDegree(graph: Graph, vertex: number): number {
  if (graph.degree[vertex] > MOST_SEPARATOR) return 0;
  const arcs = graph.arcsOf(vertex);
  const separator = arcs.map((arc) => graph.target[arc]);
  const values: number[] = [];
  const choices: number[] = [];
  for (let code = 0; code < 1 << arcs.length; code += 2) {
    let field = 0;
    for (let k = 0; k < arcs.length; k++) field += ((code >> k) & 1 ? -1 : 1) * graph.weight[arcs[k] >> 1];
    values.push(Math.abs(field));
    choices.push(field < 0 ? 1 : 0);
  }
  return replaceByEdges(graph, { subgraph: [vertex], separator, values, choices });
}
