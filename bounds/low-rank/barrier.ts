/**
 * A linearised barrier, which makes rough multipliers certify.
 *
 * After a few steps the dual matrix `S` is nearly semidefinite, but in the range of `X` it holds noise that grows as
 * the eigenvalues of `X` shrink. Shifting the whole diagonal by the worst of that costs `n` times as much. Instead the
 * objective gets the term `<B, X>`, with `B = weight * (X + floor * I)^-1` fixed for a round: the gradient of
 * `log det`, as in an interior-point method. Then `S` tends to `B` rather than to zero, and so has a margin just where
 * the noise is, at the price of `<B, X>`, which is about `weight` times the rank.
 */
import type { Improved, Lagrangian } from "../../native/lagrangian.js";
import { SCHEDULE } from "./schedule.js";

export class Barrier {
  /** The barrier's part of the estimate, in the inner problem's units. */
  cost = 0;
  /**
   * About the mean of `1 - X_ij^2`. Near a point of the problem everything that is measured in `X` shrinks with this:
   * the barrier, violations, and the square of the noise.
   */
  spread: number;
  private ceiling: number;
  private weight: number;

  constructor(
    private readonly inner: Lagrangian,
    notes: Readonly<Record<string, number>> = {},
  ) {
    this.spread = notes.spread ?? 1;
    this.ceiling = notes.ceiling ?? SCHEDULE.barrier;
    this.weight = this.ceiling;
  }

  /** Centres the barrier on the present `X`. */
  renew(): void {
    this.cost = this.inner.setBarrier(this.weight * this.spread ** 0.6, SCHEDULE.floor * this.spread);
  }

  /** Learns from the steps of a round. */
  observe({ barrier, meanSquare }: Improved, isSettled: boolean): void {
    if (isSettled) this.spread = Math.sqrt(this.spread * Math.min(1, Math.max(SCHEDULE.leastSpread, 1 - meanSquare)));
    if (!(this.cost > 0 && barrier > 0)) return;
    const change = Math.min(1.2, Math.max(0.5, (SCHEDULE.swell * this.cost) / barrier));
    this.ceiling = Math.min(SCHEDULE.barrier, this.ceiling * change);
  }

  /** Sets the next weight, given the last round's progress and the gap to the target without the barrier. */
  aim(rate: number, gap: number): void {
    const affordable = Math.max(SCHEDULE.byRate * rate, SCHEDULE.byGap * gap, -SCHEDULE.byRoom * gap);
    if (this.cost > 0) this.weight = Math.min(this.ceiling, this.weight * Math.max(0.5, affordable / this.cost));
  }

  notes(): Record<string, number> {
    return { spread: this.spread, ceiling: this.ceiling };
  }
}
