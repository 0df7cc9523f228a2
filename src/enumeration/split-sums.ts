/**
 * Meeting in the middle on up to 128 bits, for dense equalities whose solutions have few bits set, or few clear. A sum of
 * the rows gives the bits their weights. The method is in native/src/enumeration/split_sums.h.
 */
import type { Subproblem } from "../../bounds/subproblem.js";
import type { Spins } from "../../core/terms.js";
import { constrained, type SplitSumsHandle } from "../../native/constrained.js";
import { type DenseEquality, denseEqualities, MOST_SPLIT_BITS } from "./dense-equalities.js";

const MOST_WEIGHT = 4096;
/** How many different factors the rows of a fine sum get. */
const FACTORS = 3;

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  /** For a match: a fixed part, and for the square of its set bits. */
  matchWork: { fixed: 20, perSquare: 0.25 },
} as const;

export interface SplitSumsSlice {
  /** With `s_0 = 1`. They need not meet the rows. */
  readonly points: Spins[];
  /** Once it is `complete`, every point that meets the rows and reached the target of its slice has been listed. */
  readonly status: "paused" | "complete" | "crowded";
}

export class SplitSums {
  /** Estimates of the points that meet the equalities, and of the whole work. */
  readonly matches: number;
  readonly expectedWork: number;
  /** The points that meet the sum of the rows. */
  readonly paths: number;
  /** The most fineness that this sum leaves room for. */
  readonly finest: number;
  work = 0;
  private readonly handle: SplitSumsHandle;

  /**
   * Undefined unless the problem is small enough, and has a dense equality with a small side. With a fineness, the rows
   * are added up with unequal factors of about that size. That takes longer to set up, but makes the lists as many times
   * shorter, so that they stay in the cache.
   */
  static of(problem: Subproblem, fineness = 1): SplitSums | undefined {
    if (problem.size - 1 > MOST_SPLIT_BITS) return undefined;
    const rows = denseEqualities(problem);
    const sum = lightSum(rows, fineness);
    if (!sum) return undefined;
    const signs = signsFor(sum);
    const flipped = rows.map((row) => flip(row, signs));
    return new SplitSums(problem, flipped, flip(sum, signs), Int8Array.of(1, ...signs));
  }

  private constructor(
    { size, constant, weights }: Subproblem,
    rows: readonly DenseEquality[],
    sum: DenseEquality,
    /** The point with no bit set. */
    private readonly origin: Spins,
  ) {
    const itemWeights = Int32Array.from(sum.coefficients, (a) => Math.min(Math.abs(a), MOST_WEIGHT + 1));
    const { handle, paths, listingWork } = constrained().createSplitSums(
      itemWeights,
      Math.max(0, sum.side),
      Float64Array.from(rows.flatMap(({ coefficients }) => coefficients)),
      Float64Array.from(rows, ({ side }) => side),
      constant,
      weights.map((w, at) => w * origin[at % size] * origin[Math.floor(at / size)]),
    );
    const weightOfAll = itemWeights.reduce((all, weight) => all + weight, 0);
    const density = Math.min(0.5, Math.max(0, sum.side) / weightOfAll);
    const { fixed, perSquare } = PARAMETERS.matchWork;
    [this.handle, this.paths] = [handle, paths];
    this.finest = Math.floor(MOST_WEIGHT / Math.max(1, sum.side));
    this.matches = paths / spreadOf(sum, rows, density);
    this.expectedWork = listingWork + this.matches * (fixed + perSquare * (density * size) ** 2);
  }

  /** Does about `budget` more work, or less if it finds points. */
  advance(budget: number, target: number): SplitSumsSlice {
    const { complete, crowded, work, found } = constrained().advanceSplitSums(this.handle, target, this.work + budget);
    this.work = work;
    const bits = this.origin.length - 1;
    const points = Array.from({ length: found.length / bits }, (_, p) =>
      this.origin.map((spin, vertex) => (vertex > 0 && found[p * bits + vertex - 1] ? -spin : spin)),
    );
    return { points, status: complete ? "complete" : crowded ? "crowded" : "paused" };
  }
}

/** As many rows as keep its side small, each with the sign that agrees with the others. */
function lightSum(rows: readonly DenseEquality[], fineness: number): DenseEquality | undefined {
  let sum: DenseEquality | undefined;
  for (const [r, row] of rows.entries()) {
    const sign = sum && dot(sum.coefficients, row.coefficients) < 0 ? -1 : 1;
    const factor = sign * (fineness >= FACTORS ? fineness - (r % FACTORS) : 1);
    const coefficients = row.coefficients.map((a, i) => factor * a + (sum?.coefficients[i] ?? 0));
    const next = { coefficients, side: factor * row.side + (sum?.side ?? 0) };
    const isExact = coefficients.reduce((l1, a) => l1 + Math.abs(a), Math.abs(next.side)) < 2 ** 50;
    if (isExact && flip(next, signsFor(next)).side <= MOST_WEIGHT) sum = next;
  }
  return sum;
}

/** -1 for the bits to complement, so that all coefficients have one sign, and the side is the smaller of the two. */
function signsFor(row: DenseEquality): number[] {
  const [up, down] = [1, -1].map((sign) => row.coefficients.map((a) => (a < 0 ? -sign : sign)));
  return flip(row, up).side <= flip(row, down).side ? up : down;
}

/** In the complemented bits, and negated if its coefficients then add up to less than 0. */
function flip({ coefficients, side }: DenseEquality, signs: readonly number[]): DenseEquality {
  const sign = dot(coefficients, signs) < 0 ? -1 : 1;
  return {
    coefficients: coefficients.map((a, i) => sign * signs[i] * a),
    side: sign * coefficients.reduce((rest, a, i) => (signs[i] < 0 ? rest - a : rest), side),
  };
}

/** Over how many values the rows range once their sum is known, if they are normal and each bit is set at this density. */
function spreadOf(sum: DenseEquality, rows: readonly DenseEquality[], density: number): number {
  const basis = [sum.coefficients];
  let spread = 1;
  for (const { coefficients } of rows) {
    const rest = basis.reduce((row, other) => {
      const share = dot(row, other) / dot(other, other);
      return row.map((a, i) => a - share * other[i]);
    }, coefficients);
    const values = Math.sqrt(2 * Math.PI * density * (1 - density) * dot(rest, rest));
    if (values <= 1) continue;
    basis.push(rest);
    spread *= values;
  }
  return spread;
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}
