/**
 * The right-hand sides. `P (a'z - b)^2` gives bit `v` the linear term `P a_v (a_v - 2b)`, and the objective adds one that
 * is small beside it. So the sides are fitted to the linear terms by least squares, and rounded. A side half way
 * between two whole numbers is a row that admits both, as "at most one" does.
 */
import type { Couplings, Square } from "./couplings.js";

export interface SidedSquare extends Square {
  readonly lower: number;
  readonly upper: number;
}

const PARAMETERS = {
  /** The fit ends when no side moves by more, or after so many visits of a coefficient. */
  settled: 1e-4,
  mostVisits: 5e6,
  /** A row of ones is "at most one" under the first side, and one-hot under the second. */
  atMostOne: 0.75,
  oneHot: 1.5,
  /** Any other row is an equality, unless its side is this near to a half. */
  nearHalf: 0.1,
} as const;

/** The couplings must be those that are left without the squares. */
export function withSides(couplings: Couplings, squares: readonly Square[]): SidedSquare[] {
  const rest = couplings.linear.slice();
  // Where rows overlap, the linear terms leave the sides open, and the fit stays near to its start.
  const sides = squares.map(() => 1);
  for (const { vertices, coefficients, weight } of squares)
    for (const [k, v] of vertices.entries()) rest[v] -= weight * coefficients[k] * (coefficients[k] - 2);
  fit(squares, sides, rest);
  const isSparse = squares.map(
    ({ coefficients }, r) => sides[r] < PARAMETERS.oneHot && coefficients.every((a) => a === 1),
  );
  const sparseSides = [...sides];
  addSlopes(
    couplings,
    squares.flatMap((square, r) => (isSparse[r] ? [] : [{ square, side: sides[r] }])),
    rest,
  );
  fit(squares, sides, rest);
  return squares.map((square, r) => {
    if (isSparse[r]) return { ...square, lower: sparseSides[r] < PARAMETERS.atMostOne ? 0 : 1, upper: 1 };
    const isHalf = Math.abs(sides[r] - Math.floor(sides[r]) - 0.5) < PARAMETERS.nearHalf;
    const lower = (isHalf ? Math.floor(sides[r]) : Math.round(sides[r])) + 0;
    return { ...square, lower, upper: isHalf ? lower + 1 : lower };
  });
}

/** Gauss and Seidel's method. `rest` is what the sides leave of the linear terms. */
function fit(squares: readonly Square[], sides: number[], rest: Float64Array): void {
  for (let visits = 0, change = Infinity; change > PARAMETERS.settled && visits < PARAMETERS.mostVisits; ) {
    change = 0;
    for (const [r, { vertices, coefficients, weight }] of squares.entries()) {
      let [inner, length] = [0, 0];
      for (let k = 0; k < vertices.length; k++) {
        inner += coefficients[k] * rest[vertices[k]];
        length += coefficients[k] ** 2;
      }
      for (let k = 0; k < vertices.length; k++) rest[vertices[k]] -= (inner / length) * coefficients[k];
      const step = -inner / (2 * weight * length);
      sides[r] += step;
      change = Math.max(change, Math.abs(step));
      visits += vertices.length;
    }
  }
}

/** Where a row sets many bits, the objective's slope is small at that share of them, and not where none is set. */
function addSlopes(
  { size, start, neighbour, q }: Couplings,
  rows: { square: Square; side: number }[],
  rest: Float64Array,
): void {
  const share = new Float64Array(size);
  for (const { square, side } of rows) {
    const mean = side / square.coefficients.reduce((sum, a) => sum + a);
    for (const v of square.vertices) share[v] = mean > 0 && mean < 1 ? mean : 0.5;
  }
  for (let v = 0; v < size; v++)
    for (let arc = start[v]; share[v] > 0 && arc < start[v + 1]; arc++) rest[v] += q[arc] * share[neighbour[arc]];
}
