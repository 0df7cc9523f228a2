/**
 * Lists the points that meet a few dense equalities, in about the square root of the time that trying all would take.
 * No relaxation can tell such points from their neighbours, so on market split and subset sum a tree is no better than
 * enumeration. The method is in native/src/enumeration/subset_sum.h.
 */
import type { Subproblem } from "../../bounds/subproblem.js";
import type { Spins } from "../../core/terms.js";
import { constrained } from "../../native/constrained.js";
import { denseEqualities, pointsPerSolution } from "./dense-equalities.js";

export const MOST_SUMMED_BITS = 64;

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  sumWork: 6,
  /** Checking a match against the rows and the objective: a fixed part, and for each entry of the matrix. */
  matchWork: { fixed: 1000, perEntry: 1 },
  /** It gives up once the estimate of the matches has proved far too low. */
  mostMatches: { fixed: 2e4, perEstimated: 20 },
  sumsPerSlice: 1e6,
} as const;

export class MeetInTheMiddle {
  /** An estimate, for an even spread of the rows' values. */
  readonly matches: number;
  readonly work: number;
  private readonly bits: number;
  private readonly coefficients: number[] = [];
  private readonly sides: number[] = [];

  constructor({ size, rows }: Pick<Subproblem, "size" | "rows">) {
    const bits = size - 1;
    this.bits = bits;
    const equalities = bits <= MOST_SUMMED_BITS ? denseEqualities({ size, rows }) : [];
    const matches = 2 ** bits / pointsPerSolution(equalities);
    for (const { coefficients, side } of equalities) {
      this.coefficients.push(...coefficients);
      this.sides.push(side);
    }
    const { sumWork, matchWork } = PARAMETERS;
    this.matches = matches;
    const sums = 2 ** Math.floor(bits / 2) + 2 ** Math.ceil(bits / 2);
    this.work =
      this.sides.length > 0
        ? sumWork * sums + matches * (matchWork.fixed + matchWork.perEntry * size * size)
        : Infinity;
  }

  /**
   * Yields some points, with `s_0 = 1`, after each slice of work. They need not meet the rows. Returns whether all that do
   * have been among them. `work` must be finite.
   */
  *points(): Generator<Spins[], boolean> {
    const { bits } = this;
    const search = constrained().createSubsetSums(
      bits,
      Float64Array.from(this.coefficients),
      Float64Array.from(this.sides),
    );
    for (let left = PARAMETERS.mostMatches.fixed + PARAMETERS.mostMatches.perEstimated * this.matches; ; ) {
      const { complete, crowded, matches } = constrained().advanceSubsetSums(search, PARAMETERS.sumsPerSlice);
      yield Array.from({ length: matches.length / 2 }, (_, m) => {
        const spins = new Int8Array(bits + 1).fill(1);
        for (let i = 0; i < bits; i++) if ((matches[2 * m + (i >> 5)] >>> (i & 31)) & 1) spins[i + 1] = -1;
        return spins;
      });
      left -= matches.length / 2;
      if (complete || crowded || left < 0) return complete;
    }
  }
}
