/**
 * The course of alpha and of the tolerance in BiqCrunch's Algorithm 1. With `centreAlpha` set, alpha stops there, and
 * hurries on the way: it also shrinks after a round that gained little beside what the regularisation loses.
 */
import type { Tuning } from "./tuning.js";

export class Schedule {
  alpha: number;
  tolerance: number;
  private readonly leastAlpha: number;
  private roundsAtAlpha = 0;

  /** A child starts a little way back from where its parent stopped. */
  constructor(
    private readonly size: number,
    private readonly tuning: Tuning,
    { alpha = Infinity, tolerance = Infinity }: Readonly<Record<string, number>> = {},
  ) {
    this.leastAlpha = Math.max(tuning.minAlpha, tuning.centreAlpha, 1e-12);
    this.alpha = Math.min(tuning.alpha0, alpha > this.leastAlpha || !tuning.centreAlpha ? 4 * alpha : this.leastAlpha);
    this.tolerance = Math.min(tuning.tol0, 1.2 * tolerance);
  }

  /** Whether rounds are now centred on the last primal matrix. */
  get isCentred(): boolean {
    return this.tuning.centreAlpha > 0 && this.alpha <= this.leastAlpha;
  }

  /** About what the bound will regain from the regularisation in the rounds to come. */
  get inHand(): number {
    return this.alpha > this.leastAlpha || (this.isCentred && this.roundsAtAlpha < 2) ? this.loss : 0;
  }

  private get loss(): number {
    return 2 * this.size * this.alpha;
  }

  /** After a round that added so many cuts, and lowered the bound by `gain`. */
  next(added: number, gain: number): void {
    const { tuning } = this;
    const isSpent = this.isCentred || (tuning.centreAlpha > 0 && gain < this.loss / 4);
    if (++this.roundsAtAlpha < tuning.maxNAiter && added > tuning.minCuts && !isSpent) return;
    this.tolerance = Math.max(tuning.minTol, tuning.scaleTol * this.tolerance);
    if (this.alpha <= this.leastAlpha) return;
    this.alpha = Math.max(this.leastAlpha, tuning.scaleAlpha * this.alpha);
    this.roundsAtAlpha = 0;
  }
}
