/**
 * A linearised barrier, which makes rough multipliers certify.
 *
 * After a few steps the dual matrix `S` is nearly semidefinite, but in the range of `X` it holds noise that grows as
 * the eigenvalues of `X` shrink. Shifting the whole diagonal by the worst of that costs `n` times as much. Instead the
 * objective gets the term `<B, X>`, with `B = weight * (X + shift * I)^-1` fixed for a round: the gradient of
 * `log det`, as in an interior-point method. Then `S` tends to `B` rather than to zero, and so has a margin just where
 * the noise is, at the price of `<B, X>`, which is about `weight` times the rank.
 */
import type { InnerResult, Lagrangian } from "../../native/lagrangian.js";
import type { LowRankTuning } from "./tuning.js";

export class Barrier {
  /** The barrier's part of the estimate, in the inner problem's units. */
  cost = 0;
  /**
   * About the mean of `1 - X_ij^2`. Near a point of the problem everything that is measured in `X` shrinks with this:
   * the barrier, violations, and the square of the noise.
   */
  fractionality: number;
  private maxWeight: number;
  private weight: number;
  private shift: number;
  private costAtCentre = 0;

  constructor(
    private readonly inner: Lagrangian,
    private readonly tuning: LowRankTuning,
    inherited: Readonly<Record<string, number>> = {},
  ) {
    this.fractionality = inherited.fractionality ?? 1;
    this.maxWeight = inherited.maxWeight ?? tuning.barrier;
    this.weight = this.maxWeight;
    this.shift = inherited.shift ?? tuning.barrierShift;
  }

  /** Centres the barrier on the present `X`. */
  recentre(): void {
    const { fractionalityPower } = this.tuning;
    this.cost = this.inner.setBarrier(
      this.weight * this.fractionality ** fractionalityPower,
      this.shift * this.fractionality,
    );
    this.costAtCentre = this.cost;
  }

  /** Whether `X` has moved towards where the linearised barrier is large, which raises its price and not its margin. */
  hasDrifted(factor: number): boolean {
    return this.costAtCentre > 0 && this.cost > factor * this.costAtCentre;
  }

  /**
   * For a node that fails to certify. Near a point of the problem a steep barrier moves `X`, and is weakened until it gives
   * no margin at all. A flat one can keep its weight.
   */
  flatten(): void {
    const { barrier, flatShift } = this.tuning;
    if (this.shift >= flatShift) return;
    [this.shift, this.weight, this.maxWeight] = [flatShift, barrier, barrier];
  }

  /** Learns from the steps of a round. */
  observe({ barrier, meanSquare }: InnerResult, isSettled: boolean): void {
    const { tuning } = this;
    if (isSettled && Number.isFinite(meanSquare))
      this.fractionality = Math.sqrt(
        this.fractionality * Math.min(1, Math.max(tuning.minFractionality, 1 - meanSquare)),
      );
    if (!(this.cost > 0 && barrier > 0)) return;
    const change = Math.min(
      tuning.barrierRise,
      Math.max(tuning.barrierFall, (tuning.barrierGrowth * this.cost) / barrier),
    );
    this.maxWeight = Math.min(tuning.barrier, this.maxWeight * change);
  }

  /** Sets the next weight, given the last round's progress and the gap to the target without the barrier. */
  adapt(rate: number, gap: number, least: number): void {
    const { barrierByRate, barrierByGap, barrierByRoom, barrierFall } = this.tuning;
    const affordable = Math.max(barrierByRate * rate, barrierByGap * gap, -barrierByRoom * gap);
    if (!(this.cost > 0)) return;
    const wanted = this.weight * Math.max(barrierFall, affordable / this.cost);
    this.weight = Math.max(least, Math.min(this.maxWeight, wanted));
  }

  parameters(): Record<string, number> {
    return { fractionality: this.fractionality, maxWeight: this.maxWeight, shift: this.shift };
  }
}
