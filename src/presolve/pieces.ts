/**
 * Small pieces behind a separator of at most three vertices (Charfreitag and others, 2024) are enumerated for each
 * pattern of the separator, and folded into edges on it. A piece is grown from a vertex, each time by the neighbour that
 * widens its frontier least. That finds small blocks and components too.
 */
import { NO_ROWS } from "../../core/rows.js";
import { enumerate } from "../enumeration/gray-code.js";
import { replaceByEdges } from "./fold.js";
import { type Graph, NONE } from "./graph.js";

const MOST_ANCHORS = 3;
/** A piece of 20, and its anchors. */
export const MOST_REACHED = 23;

/** Returns the number of vertices removed. */
export function foldPiece(graph: Graph, seed: number): number {
  const piece: number[] = [];
  const frontier = [seed];
  const reached = new Set(frontier);
  do {
    const at = narrowest(graph, frontier, reached);
    if (at === NONE) return 0;
    const [vertex] = frontier.splice(at, 1);
    piece.push(vertex);
    for (let arc = graph.first[vertex]; arc !== NONE; arc = graph.next[arc]) {
      if (!reached.has(graph.target[arc])) frontier.push(graph.target[arc]);
      reached.add(graph.target[arc]);
    }
  } while (frontier.length > MOST_ANCHORS);
  return fold(graph, piece, frontier);
}

/** The place in the frontier of the vertex with the fewest new neighbours, if there is room for them. */
function narrowest(graph: Graph, frontier: readonly number[], reached: ReadonlySet<number>): number {
  let fewest = MOST_REACHED - reached.size + 1;
  let best = NONE;
  for (let at = 0; at < frontier.length && fewest > 0; at++) {
    if (graph.degree[frontier[at]] >= MOST_REACHED) continue;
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

/** For each pattern of the anchors, they all become vertex 0 of a small problem. */
function fold(graph: Graph, piece: number[], anchors: number[]): number {
  const size = piece.length + 1;
  const scale = graph.allowsHalves ? 2 : 1;
  const values: number[] = [];
  const choices: number[] = [];
  for (let code = 0; code < 1 << anchors.length; code += 2) {
    const weights = new Float64Array(size * size);
    for (const [k, vertex] of piece.entries()) {
      for (const arc of graph.arcsOf(vertex)) {
        const weight = scale * graph.weight[arc >> 1];
        const anchor = anchors.indexOf(graph.target[arc]);
        if (anchor < 0) weights[(k + 1) * size + piece.indexOf(graph.target[arc]) + 1] = weight;
        else weights[k + 1] = weights[(k + 1) * size] += (code >> anchor) & 1 ? -weight : weight;
      }
    }
    const best = enumerate({ size, constant: 0, weights, rows: NO_ROWS });
    if (!best) return 0;
    values.push(best.value / scale);
    choices.push(piece.reduce((choice, _, k) => (best.spins[k + 1] < 0 ? choice | (1 << k) : choice), 0));
  }
  return replaceByEdges(graph, { piece, anchors, values, choices });
}
