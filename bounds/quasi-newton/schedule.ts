/**
 * The course of alpha and of the tolerance in BiqCrunch's Algorithm 1. With `centreAlpha` set, alpha stops there, and
 * hurries on the way: it also shrinks after a round that gained little beside what the regularisation loses.
 */
import type { QuasiNewtonTuning } from "./tuning.js";

/** What BiqCrunch's keys leave open. */
const SCHEDULE = {
  /** Alpha divides, so it stays over this whatever the keys say. */
  leastAlpha: 1e-12,
  /** The factor on the parent's alpha, since a child's multipliers are no longer optimal. */
  childAlpha: 4,
  /** The same for the parent's tolerance. */
  childTolerance: 1.2,
  /** About what the regularisation adds to the bound, in units of `n * alpha`. */
  loss: 2,
  /** A round that gains less than this share of that loss shows that alpha, not the cuts, holds the bound up. */
  spentShare: 0.25,
  /** Centred rounds that it takes to regain the loss. */
  centredRounds: 2,
};

export class AlphaSchedule {
  alpha: number;
  tolerance: number;
  private readonly leastAlpha: number;
  private roundsAtAlpha = 0;

  /** A child starts a little way back from where its parent stopped. */
  constructor(
    private readonly size: number,
    private readonly tuning: QuasiNewtonTuning,
    { alpha = Infinity, tolerance = Infinity }: Readonly<Record<string, number>> = {},
  ) {
    this.leastAlpha = Math.max(tuning.minAlpha, tuning.centreAlpha, SCHEDULE.leastAlpha);
    this.alpha = Math.min(
      tuning.alpha0,
      alpha > this.leastAlpha || !tuning.centreAlpha ? SCHEDULE.childAlpha * alpha : this.leastAlpha,
    );
    this.tolerance = Math.min(tuning.tol0, SCHEDULE.childTolerance * tolerance);
  }

  /** Whether rounds are now centred on the last primal matrix. */
  get isCentred(): boolean {
    return this.tuning.centreAlpha > 0 && this.alpha <= this.leastAlpha;
  }

  /** About what the bound will regain from the regularisation in the rounds to come. */
  get expectedGain(): number {
    return this.alpha > this.leastAlpha || (this.isCentred && this.roundsAtAlpha < SCHEDULE.centredRounds)
      ? this.loss
      : 0;
  }

  private get loss(): number {
    return SCHEDULE.loss * this.size * this.alpha;
  }

  /** After a round that added so many cuts, and lowered the bound by `gain`. */
  next(added: number, gain: number): void {
    const { tuning } = this;
    const isSpent = this.isCentred || (tuning.centreAlpha > 0 && gain < SCHEDULE.spentShare * this.loss);
    if (++this.roundsAtAlpha < tuning.maxNAiter && added > tuning.minCuts && !isSpent) return;
    this.tolerance = Math.max(tuning.minTol, tuning.scaleTol * this.tolerance);
    if (this.alpha <= this.leastAlpha) return;
    this.alpha = Math.max(this.leastAlpha, tuning.scaleAlpha * this.alpha);
    this.roundsAtAlpha = 0;
  }
}
