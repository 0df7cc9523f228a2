/**
 * Rows whose coefficients are 1 or -1: one-hot, at-most-one and cardinality rows. Each is a clique of nearly equal
 * couplings, and where rows overlap their couplings add up. The heaviest cliques are subtracted first, which uncovers
 * others.
 */
import { cliquesByVertex } from "../../native/penalty.js";
import type { Couplings, Square } from "./couplings.js";

const PARAMETERS = {
  /** A clique that a vertex could join at this share of the level is part of something else. */
  maximalAt: 0.5,
  mostPasses: 12,
  /** A pass that takes less than this share of the squared couplings has found only chance, and is the last. */
  leastProgress: 0.03,
  /** A lone pair is a row only if it is this many times as strong as the other couplings of its ends. */
  pairOverOthers: 3,
} as const;

/** Subtracts the squares that it finds. */
export function cliqueSquares(couplings: Couplings, isOver: () => boolean): Square[] {
  const squares: Square[] = [];
  for (let pass = 0, left = couplings.sumOfSquares(); pass < PARAMETERS.mostPasses; pass++) {
    const totalOf = ({ vertices, weight }: Square): number => weight * vertices.length * (vertices.length - 1);
    const candidates = candidatesIn(couplings, isOver).sort((a, b) => totalOf(b) - totalOf(a));
    for (const square of candidates) {
      if (!isStillHeld(couplings, square)) continue;
      couplings.subtract(square);
      squares.push(square);
    }
    // No model has as many rows as bits. These are the chance cliques of a graph, which further passes would only grind down.
    if (Math.max(squares.length, candidates.length) >= couplings.size - 1) break;
    const before = left;
    left = couplings.sumOfSquares();
    if (left >= (1 - PARAMETERS.leastProgress) * before) break;
  }
  return [...squares, ...lonePairs(couplings)];
}

/** They may share edges. */
function candidatesIn({ size, start, neighbour, q }: Couplings, isOver: () => boolean): Square[] {
  const squares: Square[] = [];
  for (const cliques of cliquesByVertex(start.subarray(0, size + 1), neighbour, q, PARAMETERS.maximalAt)) {
    if (isOver()) break;
    for (const { vertices, signs, level } of cliques)
      squares.push({ vertices: Array.from(vertices), coefficients: Array.from(signs), weight: level / 2 });
  }
  return squares;
}

function isStillHeld(couplings: Couplings, square: Square): boolean {
  let isHeld = true;
  couplings.forEachArc(square, (arc, product) => {
    isHeld &&= couplings.q[arc] * product >= 2 * square.weight * PARAMETERS.maximalAt;
  });
  return isHeld;
}

function lonePairs(couplings: Couplings): Square[] {
  const { size, start, neighbour, q } = couplings;
  const squares: Square[] = [];
  for (let u = 0; u < size; u++) {
    const level = couplings.strongest(u);
    if (level === 0) continue;
    let arc = start[u];
    while (Math.abs(q[arc]) < level) arc++;
    const v = neighbour[arc];
    const others = Math.max(
      couplings.strongest(u, (x) => x !== v),
      couplings.strongest(v, (x) => x !== u),
    );
    if (u < v && q[arc] >= PARAMETERS.pairOverOthers * others)
      squares.push({ vertices: [u, v], coefficients: [1, 1], weight: level / 2 });
  }
  for (const square of squares) couplings.subtract(square);
  return squares;
}
