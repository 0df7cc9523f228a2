/**
 * Screens a graph before any reduction is loaded. On a random graph the reductions remove next to nothing, and while
 * their code is cold they take as long as the whole solve. Passing a graph on unreduced is always valid.
 */

import type { MaxCut } from "../../core/maxcut.js";
import type { Terms } from "../../core/terms.js";
import { blocksOf } from "./biconnected.js";
import { MOST_SEPARATOR } from "./limits.js";

const PARAMETERS = {
  /** Past this many vertices, with vertex 0, presolve may be what makes a search possible. */
  alwaysReducedAbove: 2001,
  /**
   * No subgraph that `separators.ts` folds holds a vertex with this many edges. Importing that would load the rules.
   */
  denseDegree: 23,
  /** Under these sizes the reductions cost little, and over them the solve costs much. */
  mediumSize: { least: 64, most: 400 },
  /** The shares of the vertices that one edge, or two, must dominate for one reduction to lead to the next. */
  dominatedShare: { byOne: 1 / 20, byTwo: 1 / 6 },
  /** Above this clustering coefficient a vertex is taken to lie in a small subgraph that can be folded. */
  clustering: 1 / 2,
};

/** For each vertex: its number of edges, the sum of their weights' sizes, and the two greatest of those. */
interface Profile {
  readonly degree: Int32Array;
  readonly strength: Float64Array;
  readonly heaviest: Float64Array;
  readonly second: Float64Array;
}

export function isWorthReducing({ size, objective }: MaxCut): boolean {
  const isMedium = PARAMETERS.mediumSize.least <= size && size <= PARAMETERS.mediumSize.most;
  if (
    size > PARAMETERS.alwaysReducedAbove ||
    (!isMedium && 2 * objective.weight.length < PARAMETERS.denseDegree * size)
  )
    return true;
  const { degree, strength, heaviest, second } = profileOf(size, objective);
  let isEvenlyDense = true;
  let byOne = 0;
  let byTwo = 0;
  // In a graph's own encoding, vertex 0 has no edge.
  for (let v = degree[0] === 0 ? 1 : 0; v < size; v++) {
    // Two edges can carry half of the weight only if one carries a quarter.
    if (degree[v] < PARAMETERS.denseDegree || 4 * heaviest[v] >= strength[v]) isEvenlyDense = false;
    if (degree[v] <= MOST_SEPARATOR || 2 * heaviest[v] >= strength[v]) byOne++;
    if (2 * (heaviest[v] + second[v]) >= strength[v]) byTwo++;
  }
  const isDominated =
    byOne >= PARAMETERS.dominatedShare.byOne * size || byTwo >= PARAMETERS.dominatedShare.byTwo * size;
  if (!isEvenlyDense && (!isMedium || isDominated || isClustered(degree, objective))) return true;
  return !isTooDenseToSplit(degree, objective.weight.length) && blocksOf(size, objective).length !== 1;
}

/** A graph of several blocks has at most the edges of two cliques that share a vertex, one as small as can be. */
function isTooDenseToSplit(degree: Int32Array, edges: number): boolean {
  const used = degree.filter((count) => count > 0);
  const [small, large] = [Math.min(...used) + 1, used.length - Math.min(...used)];
  return large < small || 2 * edges > small * (small - 1) + large * (large - 1);
}

function profileOf(size: number, { from, to, weight }: Terms): Profile {
  const degree = new Int32Array(size);
  const [strength, heaviest, second] = [0, 1, 2].map(() => new Float64Array(size));
  for (const ends of [from, to]) {
    for (let t = 0, { length } = weight; t < length; t++) {
      const v = ends[t];
      const w = weight[t] < 0 ? -weight[t] : weight[t];
      degree[v]++;
      strength[v] += w;
      if (w <= second[v]) continue;
      second[v] = Math.min(w, heaviest[v]);
      heaviest[v] = Math.max(w, heaviest[v]);
    }
  }
  return { degree, strength, heaviest, second };
}

/** Whether most neighbours of the least connected vertex are joined to each other, as they are in a small subgraph. */
function isClustered(degree: Int32Array, { from, to }: Terms): boolean {
  const fewest = degree.reduce(
    (least, edges) => (edges > MOST_SEPARATOR ? Math.min(least, edges) : least),
    PARAMETERS.denseDegree,
  );
  if (fewest === PARAMETERS.denseDegree) return false;
  const vertex = degree.indexOf(fewest);
  const isNeighbour = new Uint8Array(degree.length);
  for (let t = 0; t < from.length; t++) {
    if (from[t] === vertex) isNeighbour[to[t]] = 1;
    else if (to[t] === vertex) isNeighbour[from[t]] = 1;
  }
  let joined = 0;
  for (let t = 0; t < from.length; t++) joined += isNeighbour[from[t]] & isNeighbour[to[t]];
  return 2 * joined > PARAMETERS.clustering * fewest * (fewest - 1);
}
