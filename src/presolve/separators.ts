/**
 * Small subgraphs behind a separator of at most three vertices (Charfreitag and others, 2024) are enumerated for each
 * pattern of the separator, and folded into edges on it. A subgraph is grown from a vertex, each time by the neighbour that
 * widens its frontier least. That finds small blocks and components too.
 */
import { NO_ROWS } from "../../core/rows.js";
import { enumerate } from "../enumeration/gray-code.js";
import { replaceByEdges } from "./fold.js";
import { type Graph, NONE } from "./graph.js";
import { MOST_SEPARATOR } from "./limits.js";

export const PARAMETERS = {
  /** A subgraph of 20 vertices, the most that Charfreitag and others enumerate, and its separator. */
  mostReached: 23,
};

/** Returns the number of vertices removed. */
export function foldSubgraph(graph: Graph, seed: number): number {
  const subgraph: number[] = [];
  const frontier = [seed];
  const reached = new Set(frontier);
  do {
    const at = narrowest(graph, frontier, reached);
    if (at === NONE) return 0;
    const [vertex] = frontier.splice(at, 1);
    subgraph.push(vertex);
    for (let arc = graph.first[vertex]; arc !== NONE; arc = graph.next[arc]) {
      if (!reached.has(graph.target[arc])) frontier.push(graph.target[arc]);
      reached.add(graph.target[arc]);
    }
  } while (frontier.length > MOST_SEPARATOR);
  return fold(graph, subgraph, frontier);
}

/** The place in the frontier of the vertex with the fewest new neighbours, if there is room for them. */
function narrowest(graph: Graph, frontier: readonly number[], reached: ReadonlySet<number>): number {
  let fewest = PARAMETERS.mostReached - reached.size + 1;
  let best = NONE;
  for (let at = 0; at < frontier.length && fewest > 0; at++) {
    if (graph.degree[frontier[at]] >= PARAMETERS.mostReached) continue;
    let fresh = 0;
    for (let arc = graph.first[frontier[at]]; arc !== NONE && fresh < fewest; arc = graph.next[arc]) {
      if (!reached.has(graph.target[arc])) fresh++;
    }
    if (fresh >= fewest) continue;
    fewest = fresh;
    best = at;
  }
  return best;
}

/** For each pattern of the separator, its vertices all become vertex 0 of a small problem. */
function fold(graph: Graph, subgraph: number[], separator: number[]): number {
  const size = subgraph.length + 1;
  const scale = graph.allowsHalves ? 2 : 1;
  const values: number[] = [];
  const choices: number[] = [];
  for (let code = 0; code < 1 << separator.length; code += 2) {
    const weights = new Float64Array(size * size);
    for (const [k, vertex] of subgraph.entries()) {
      for (const arc of graph.arcsOf(vertex)) {
        const weight = scale * graph.weight[arc >> 1];
        const place = separator.indexOf(graph.target[arc]);
        if (place < 0) weights[(k + 1) * size + subgraph.indexOf(graph.target[arc]) + 1] = weight;
        else weights[k + 1] = weights[(k + 1) * size] += (code >> place) & 1 ? -weight : weight;
      }
    }
    const best = enumerate({ size, constant: 0, weights, rows: NO_ROWS });
    if (!best) return 0;
    values.push(best.value / scale);
    choices.push(subgraph.reduce((choice, _, k) => (best.spins[k + 1] < 0 ? choice | (1 << k) : choice), 0));
  }
  return replaceByEdges(graph, { subgraph, separator, values, choices });
}
