/**
 * Runs the finders, the most specific first, and keeps what is plausibly a constraint. A wrong row would cost only time,
 * but the user would be told of it. Most such rows are cliques that the objective, or a graph of conflicts, has by chance.
 */
import { cliqueSquares } from "./cliques.js";
import { colourRows, LEAST_COLOUR_ROWS } from "./colour-rows.js";
import type { Couplings, Square } from "./couplings.js";
import { denseSquares } from "./dense-rows.js";
import { type SidedSquare, withSides } from "./sides.js";
import { squaresOfSlackBits } from "./slack-columns.js";

const PARAMETERS = {
  /** Dense rows are sought again in what they leave, for those on other variables or with far smaller weights. */
  mostDenseSearches: 20,
  /** A clique is strong if its couplings are this share of the strongest of its typical vertex, */
  strongShare: 0.25,
  /** and it stands out if they are this many times those that are left at its vertices. */
  standsOut: 1.5,
  /** Couplings that differ by less are the same number. */
  same: 1e-5,
  /** A clique of conflicts has others of the same weight beside it, at more than this share of its vertices. */
  besideShare: 0.3,
  /** The squares must hold this share of the sum of the squared couplings, or they are chance, */
  leastShare: 0.75,
  /** or the smaller share if they cover so many pairs, which chance does not arrange. */
  many: { pairs: 40, leastShare: 0.03 },
  /** Fewer pairs than this are no evidence at all. */
  leastPairs: 6,
} as const;

export function findSquares(couplings: Couplings, isOver: () => boolean, seeksDenseRows: boolean): SidedSquare[] {
  const total = couplings.sumOfSquares();
  const weighted = squaresOfSlackBits(couplings, isOver);
  const denseSearches = seeksDenseRows ? PARAMETERS.mostDenseSearches : 0;
  for (let searches = 0, before = -1; searches < denseSearches && weighted.length > before; searches++) {
    before = weighted.length;
    weighted.push(...denseSquares(couplings, isOver));
  }
  const strongest = Array.from({ length: couplings.size }, (_, v) => couplings.strongest(v));
  const before = couplings.q.slice();
  const found = cliqueSquares(couplings, isOver);
  const left = strongest.map((_, v) => couplings.strongest(v));
  const isStrong = ({ vertices, weight }: Square): boolean =>
    2 * weight >=
    PARAMETERS.strongShare * Float64Array.from(vertices, (v) => strongest[v]).sort()[vertices.length >> 1];
  const standsOut = ({ vertices, weight }: Square): boolean =>
    vertices.every((v) => 2 * weight >= PARAMETERS.standsOut * left[v]);
  const conflictLevels = levelsOfConflicts(couplings, found);
  const cliques = found.filter(
    (square) =>
      !conflictLevels.has(square.weight) && (standsOut(square) || (isStrong(square) && isExact(couplings, square))),
  );
  for (const level of conflictLevels) {
    const atLevel = found.filter(({ weight }) => weight === level);
    if (atLevel.length >= LEAST_COLOUR_ROWS)
      cliques.push(...colourRows(atLevel, neighboursAt(couplings, before, level)));
  }
  const squares = withSides(couplings, [...weighted, ...cliques].map(mostlyPositive)).filter((row, r) => {
    const isAtMostOne = row.upper === 1 && row.coefficients.every((a) => a === 1);
    if (r < weighted.length || !isAtMostOne) return isAttainable(row) && (r < weighted.length || standsOut(row));
    return row.lower === 1 || (standsOut(row) && isStrong(row) && row.vertices.length > 2);
  });
  const held = squares.reduce((sum, square) => sum + squaredCouplingsOf(square), 0);
  const pairs = squares.reduce((sum, { vertices: { length } }) => sum + (length * (length - 1)) / 2, 0);
  const { leastShare } = pairs >= PARAMETERS.many.pairs ? PARAMETERS.many : PARAMETERS;
  return pairs >= PARAMETERS.leastPairs && held >= leastShare * total ? squares : [];
}

/** The weights whose cliques are too many to be rows, or leave many couplings of the same weight behind. */
function levelsOfConflicts({ size, start, q }: Couplings, cliques: readonly Square[]): Set<number> {
  const levels = new Map<number, { cliques: number; vertices: Set<number> }>();
  for (const { weight, vertices } of cliques) {
    const level = levels.get(weight) ?? { cliques: 0, vertices: new Set() };
    for (const v of vertices) level.vertices.add(v);
    levels.set(weight, { ...level, cliques: level.cliques + 1 });
  }
  const isBeside = (v: number, weight: number): boolean =>
    q.subarray(start[v], start[v + 1]).some((coupling) => isOfWeight(coupling, weight));
  const conflicts = [...levels].filter(
    ([weight, { cliques, vertices }]) =>
      cliques > size ||
      [...vertices].filter((v) => isBeside(v, weight)).length > PARAMETERS.besideShare * vertices.size,
  );
  return new Set(conflicts.map(([weight]) => weight));
}

function isOfWeight(coupling: number, weight: number): boolean {
  return Math.abs(Math.abs(coupling) / (2 * weight) - 1) < PARAMETERS.same;
}

/** For each vertex, those that the couplings `q` join it to as a clique of this weight would. */
function neighboursAt({ size, start, neighbour }: Couplings, q: Float64Array, weight: number): number[][] {
  return Array.from({ length: size }, (_, v) => {
    const around: number[] = [];
    for (let arc = start[v]; arc < start[v + 1]; arc++) if (isOfWeight(q[arc], weight)) around.push(neighbour[arc]);
    return around;
  });
}

/** Whether subtracting it left nothing of its couplings. */
function isExact(couplings: Couplings, square: Square): boolean {
  let isZero = true;
  couplings.forEachArc(square, (arc) => {
    isZero &&= couplings.q[arc] === 0;
  });
  return isZero;
}

/** The sum of the squares of its couplings, over both arcs of each. */
function squaredCouplingsOf({ coefficients, weight }: Square): number {
  const sumOf = (power: number): number => coefficients.reduce((sum, a) => sum + a ** power, 0);
  return (2 * weight) ** 2 * (sumOf(2) ** 2 - sumOf(4));
}

function mostlyPositive(square: Square): Square {
  const isNegative = square.coefficients.reduce((sum, a) => sum + a) < 0;
  return isNegative ? { ...square, coefficients: square.coefficients.map((a) => -a) } : square;
}

function isAttainable({ coefficients, lower, upper }: SidedSquare): boolean {
  const least = coefficients.reduce((sum, a) => sum + Math.min(0, a), 0);
  return least < upper && lower < coefficients.reduce((sum, a) => sum + Math.max(0, a), 0);
}
