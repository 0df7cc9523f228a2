/**
 * The whole solutions of dense equalities form a lattice, and the points that reach a target lie in an ellipsoid. With a
 * reduced basis, a search of the ellipsoid meets only points that keep the rows, which no relaxation can tell from their
 * neighbours. The methods are in native/src/lattice/.
 */
import { absoluteRowSums, type Subproblem } from "../../bounds/subproblem.js";
import type { Pausing } from "../../core/pausing.js";
import type { Spins } from "../../core/terms.js";
import { type EllipsoidHandle, lattice, SEARCH_KINDS } from "../../native/lattice.js";
import { denseEqualities } from "./dense-equalities.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  tours: 3,
  /** Steps on the ellipsoid's shape end at this gain in the logarithm of its volume, or at so many. */
  reshaping: { leastGain: 0.1, most: 30 },
  /** For the cube of the size: a row of the basis, a step on the shape, a tour of reduction, and starting a search. */
  work: { row: 1, step: 1.5, tour: 5, start: 1 },
  /** The width of a slice's sample, and the share of the most work under which it keeps its shape. */
  slicing: { sample: 128, reshapedShare: 0.2 },
  betweenPauses: 5e6,
} as const;

export interface EllipsoidGoal {
  /** It may rise at any time. */
  readonly target: number;
  /** Is given points with `s_0 = 1`. They need not meet the rows or the target. */
  offer(spins: Spins): unknown;
}

export interface EllipsoidResult {
  /** Whether every point that meets the rows and the last target has been offered. */
  readonly isExhaustive: boolean;
  /** After a sample, an estimate of the work of the whole search. */
  readonly wholeWork: number;
}

/** Its methods pause every few milliseconds. */
export class Ellipsoid {
  work: number;
  private readonly handle: EllipsoidHandle;
  /** No point's quadratic form is larger in size. */
  private readonly range: number;

  /** For at most `MOST_SPLIT_BITS` bits. */
  constructor(
    private readonly problem: Subproblem,
    private readonly goal: EllipsoidGoal,
  ) {
    const rows = denseEqualities(problem).map(({ coefficients, side }) => [
      coefficients.reduce((rest, a) => rest - a, 2 * side),
      ...coefficients,
    ]);
    this.handle = lattice().createEllipsoid(problem.size, Float64Array.from(rows.flat()), problem.weights);
    this.range = absoluteRowSums(problem).reduce((sum, row) => sum + row, 1);
    this.work = PARAMETERS.work.row * rows.length * problem.size ** 3;
  }

  /** Fits the shape to a target and the basis, and the basis to the shape. The search is valid with any shape. */
  *fit(target: number): Pausing<void> {
    lattice().resetEllipsoid(this.handle);
    for (let tour = 0; tour < PARAMETERS.tours; tour++) yield* this.tour(this.handle, target, tour > 0);
  }

  /**
   * The whole search, which returns whether it was exhaustive. A part with more work than `most` is sliced, and each
   * slice gets a shape and a basis of its own.
   */
  *list(most: number, part = this.handle): Pausing<boolean> {
    const { sample, reshapedShare } = PARAMETERS.slicing;
    let { wholeWork } = yield* this.search("sample", sample, part);
    if (wholeWork > reshapedShare * most) {
      yield* this.tour(part, this.goal.target, true);
      ({ wholeWork } = yield* this.search("sample", sample, part));
    }
    const slices = wholeWork > most && lattice().sliceEllipsoid(part, this.ceiling());
    if (!slices) return (yield* this.search("whole", 1, part)).isExhaustive;
    for (const slice of slices) if (!(yield* this.list(most, slice))) return false;
    return true;
  }

  /** A beam or a sample keeps `width` nodes on each level. */
  *search(kind: keyof typeof SEARCH_KINDS, width = 1, part = this.handle): Pausing<EllipsoidResult> {
    const { size } = this.problem;
    const search = lattice().createEllipsoidSearch(part, this.ceiling(), SEARCH_KINDS[kind], width);
    this.work += PARAMETERS.work.start * size ** 3;
    for (let done = 0; ; yield) {
      const { hasEnded, work, found, ...result } = lattice().advanceEllipsoidSearch(
        search,
        this.ceiling(),
        PARAMETERS.betweenPauses,
      );
      this.work += work - done + found.length * size;
      done = work;
      for (let at = 0; at < found.length; at += size) this.goal.offer(found.subarray(at, at + size));
      if (hasEnded) return result;
    }
  }

  private *tour(part: EllipsoidHandle, target: number, isForWidest: boolean): Pausing<void> {
    const { reshaping, work } = PARAMETERS;
    for (let steps = 0, gain = Infinity; steps < reshaping.most && gain > reshaping.leastGain; steps++) {
      gain = lattice().reshapeEllipsoid(part, this.ceiling(target), isForWidest);
      this.work += work.step * this.problem.size ** 3;
      yield;
    }
    lattice().reduceEllipsoid(part);
    this.work += work.tour * this.problem.size ** 3;
    yield;
  }

  private ceiling(target = this.goal.target): number {
    return Math.max(-this.range, Math.min(this.range, 2 * (this.problem.constant - target)));
  }
}
