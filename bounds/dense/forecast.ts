/** BiqMac's linear, and so hopeful, forecast: whether more rounds at the recent rate would reach the target. */
import type { DenseRelaxation } from "./dense-relaxation.js";

/** The constants of the forecast. */
const FORECAST = {
  /** The rate is the mean over this many rounds, since a single round may gain nothing. */
  window: 3,
  /** Rounds over which a stall is judged; more, since it ends the node whatever the gap. */
  stallWindow: 6,
  /** A relative gain in a round that is lost in the tolerances of the inner solves. */
  stall: 1e-6,
  /** The same without a target, where no last digit can close a node. */
  converged: 1e-5,
  /** The share of the root's guaranteed rounds that a child gets, as it inherits its cuts. */
  warmShare: 0.25,
};

export class Forecast {
  private readonly bounds: number[] = [];

  constructor(private readonly node: DenseRelaxation) {
    this.record();
  }

  /** Called after each round. */
  record(): void {
    this.bounds.push(this.node.best.value);
  }

  /** What a round has gained lately. */
  rate(window = FORECAST.window): number {
    const recent = this.bounds.slice(-1 - window);
    return recent.length < 2 ? Infinity : (recent[0] - recent[recent.length - 1]) / (recent.length - 1);
  }

  /** `expectedGain` is a gain that is expected anyway. A bound that was refused under the target must still be gaining. */
  reaches(rounds: number, expectedGain = 0): boolean {
    return Math.abs(this.node.gap) < rounds * this.rate() + expectedGain;
  }

  hasStalled(): boolean {
    const least =
      (this.node.options.aim === "converge" ? FORECAST.converged : FORECAST.stall) * Math.abs(this.node.best.value);
    return this.bounds.length > FORECAST.stallWindow && this.rate(FORECAST.stallWindow) <= least;
  }
}

/** The rounds that a node gets whatever the forecast says: fewer if it inherits cuts, or if workers are waiting. */
export function leastRounds({ options }: DenseRelaxation, atRoot: number): number {
  return Math.ceil(options.warm || options.aim === "split" ? FORECAST.warmShare * atRoot : atRoot);
}
