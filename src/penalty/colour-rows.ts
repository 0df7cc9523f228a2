/**
 * One-hot rows among conflicts of the same weight, as in a colouring whose edges are summed in both directions. The graph
 * of the conflicts is then a product: the rows are cliques that share no bit, and two of them are joined by a perfect
 * matching or not at all. The bits of one row are alike, which colour refinement shows (Weisfeiler and Leman).
 */
import { mix } from "../../core/random.js";
import type { Square } from "./couplings.js";

/** Fewer cliques may be matched by chance. */
export const LEAST_COLOUR_ROWS = 6;

const PARAMETERS = {
  refinements: 3,
  /** The share of the bits that the rows must hold. Symmetries of the graph may lead a few of them astray. */
  leastShare: 0.9,
} as const;

/** The rows among these cliques of one weight, or none. `neighbours` are each vertex's by a coupling of that weight. */
export function colourRows(cliques: readonly Square[], neighbours: readonly (readonly number[])[]): Square[] {
  let labels = neighbours.map(() => 1);
  for (let round = 0; round < PARAMETERS.refinements; round++)
    labels = neighbours.map((around, v) => around.reduce((sum, u) => (sum + mix(labels[u], 1)) >>> 0, labels[v]));
  // A clique that lay under a heavier one has no couplings of its own weight.
  const alike = cliques.filter(({ vertices: [first, ...others] }) =>
    others.every((v) => labels[v] === labels[first] && neighbours[first].includes(v)),
  );
  const least = PARAMETERS.leastShare * neighbours.filter((around) => around.length > 0).length;
  for (const size of new Set(alike.map(({ vertices }) => vertices.length))) {
    const rowOf = new Int32Array(neighbours.length).fill(-1);
    const disjoint = alike.filter(({ vertices }, r) => {
      if (vertices.length !== size || vertices.some((v) => rowOf[v] >= 0)) return false;
      for (const v of vertices) rowOf[v] = r;
      return true;
    });
    const rows = disjoint.filter(({ vertices }) => isMatched(vertices, neighbours, rowOf));
    if (rows.length >= LEAST_COLOUR_ROWS && size * rows.length >= least) return rows;
  }
  return [];
}

/** Whether all of the vertices have one neighbour each in the same other rows. */
function isMatched(
  vertices: readonly number[],
  neighbours: readonly (readonly number[])[],
  rowOf: Int32Array,
): boolean {
  const joined = vertices.map((v) => neighbours[v].map((u) => rowOf[u]).filter((r) => r >= 0 && r !== rowOf[v]));
  const others = new Set(joined.flat());
  return joined.every((rows) => rows.length === others.size && new Set(rows).size === others.size);
}
