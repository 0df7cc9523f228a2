/**
 * Rows with slack bits. Such a bit is in one row and not in the objective, so its couplings are that row's coefficients
 * times a constant, whatever else the model holds. Two bits of one slack give themselves away by parallel columns.
 */
import { mix } from "../../core/random.js";
import type { Couplings, Square } from "./couplings.js";
import { evenly, fitLattice } from "./lattice.js";

const PARAMETERS = {
  leastVertices: 4,
  /** Writers print as few as six digits. */
  tolerance: 2e-5,
  /** The noise to try, as shares of the largest coefficient: of doubles, and of six digits. */
  noise: [0, 1e-6],
  /** The share of its pairs that must show a square. Two equal columns of several rows give one that is not there. */
  leastShare: 0.9,
  /** Parallel pairs that are tried among the vertices of one neighbourhood. */
  mostPairs: 8,
  /** Those pairs are chosen by their couplings to so many vertices, as the objective may miss any one of them. */
  mostProbes: 10,
} as const;

/** Subtracts the squares that it finds. Those with all coefficients of one size are left to the search for cliques. */
export function squaresOfSlackBits(couplings: Couplings, isOver: () => boolean): Square[] {
  const squares: Square[] = [];
  for (const group of sameNeighbourhoods(couplings)) {
    if (isOver()) break;
    for (const [u, v] of alikePairs(couplings, group)) {
      const square = squareThrough(couplings, u, v);
      if (!square) continue;
      couplings.subtract(square);
      squares.push(square);
    }
  }
  return squares;
}

/**
 * Groups of vertices that are coupled to each other and to the same others. The small ones come first: a large one holds
 * the items, and two items that are alike in several rows would give a mixture of those.
 */
function sameNeighbourhoods({ size, start, neighbour, q }: Couplings): number[][] {
  const labels = Float64Array.from({ length: size }, (_, v) => mix(v, 1));
  const groups = new Map<number, number[]>();
  for (let v = 0; v < size; v++) {
    let key = labels[v];
    for (let arc = start[v]; arc < start[v + 1]; arc++) if (q[arc] !== 0) key += labels[neighbour[arc]];
    if (!groups.get(key)?.push(v)) groups.set(key, [v]);
  }
  return [...groups.values()].filter((group) => group.length > 1).sort((a, b) => a.length - b.length);
}

/** Pairs whose couplings to a few other vertices are in the same ratios. */
function alikePairs(couplings: Couplings, group: readonly number[]): [number, number][] {
  const members = new Set(group);
  const neighbours = [...couplings.column(group[0]).keys()];
  if (neighbours.length + 1 < PARAMETERS.leastVertices) return [];
  const outside = neighbours.filter((v) => !members.has(v));
  const count = Math.max(2, Math.min(PARAMETERS.mostProbes, Math.floor(neighbours.length / 4)));
  const probes = evenly(outside.length >= count ? outside : neighbours, count).map((probe) => couplings.column(probe));
  const ratios = group
    .filter((v) => probes.every((probe) => probe.has(v)))
    .map((v) => {
      const [first, ...others] = probes.map((probe) => probe.get(v) as number);
      return { v, ratio: others.reduce((sum, q, k) => sum + Math.sqrt(k + 2) * q, 0) / first };
    })
    .sort((a, b) => a.ratio - b.ratio);
  const distances = ratios
    .slice(1)
    .map(({ v, ratio }, k) => ({ v, u: ratios[k].v, by: Math.abs(ratios[k].ratio / ratio - 1) }));
  return distances
    .filter(({ by }) => by <= PARAMETERS.tolerance)
    .sort((a, b) => a.by - b.by)
    .slice(0, PARAMETERS.mostPairs)
    .map(({ u, v }) => [u, v]);
}

function squareThrough(couplings: Couplings, u: number, v: number): Square | undefined {
  const [column, other] = [couplings.column(v), couplings.column(u)];
  const mutual = column.get(u);
  const ratios = [...column].flatMap(([x, q]) => (x === u ? [] : [q / (other.get(x) ?? 0)]));
  const isParallel = ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) <= PARAMETERS.tolerance);
  if (mutual === undefined || column.size + 1 < PARAMETERS.leastVertices || !isParallel) return undefined;
  const vertices = [v, ...column.keys()];
  const points = [mutual * ratios[0], ...column.values()].map((q) => [q]);
  const largest = points.reduce((most, [q]) => Math.max(most, Math.abs(q)), 0);
  for (const share of PARAMETERS.noise) {
    const fit = fitLattice(points, share * largest);
    if (!fit) continue;
    const coefficients = fit.coordinates.map(([a]) => a);
    const square = { vertices, coefficients, weight: fit.basis[0][0] / (2 * coefficients[0]) };
    const sizes = new Set(coefficients.map(Math.abs));
    // A slack counts in steps of one.
    const isWeighted = !sizes.has(0) && sizes.has(1) && sizes.size > 1;
    if (isWeighted && square.weight > 0 && shareHeld(couplings, square) >= PARAMETERS.leastShare) return square;
  }
}

/** The share of the square's pairs whose couplings hold at least half of it. */
function shareHeld(couplings: Couplings, square: Square): number {
  let held = 0;
  couplings.forEachArc(square, (arc, product) => {
    if (couplings.q[arc] / product >= square.weight) held++;
  });
  return held / (square.vertices.length * (square.vertices.length - 1));
}
