/** BiqMac's linear, and so hopeful, forecast: whether more rounds at the recent rate would reach the target. */
import type { Frame } from "./frame.js";

/** The rate is the mean over this many rounds, since a single round may gain nothing. */
const WINDOW = 3;

export class Forecast {
  private readonly bounds: number[] = [];

  constructor(private readonly frame: Frame) {
    this.note();
  }

  /** Called after each round. */
  note(): void {
    this.bounds.push(this.frame.best.value);
  }

  /** What a round has gained lately. */
  rate(window = WINDOW): number {
    const recent = this.bounds.slice(-1 - window);
    return recent.length < 2 ? Infinity : (recent[0] - recent[recent.length - 1]) / (recent.length - 1);
  }

  /** `inHand` is a gain that is expected anyway. A bound that was refused under the target must still be gaining. */
  reaches(rounds: number, inHand = 0): boolean {
    return Math.abs(this.frame.gap) < rounds * this.rate() + inHand;
  }

  hasStalled(): boolean {
    const least = (this.frame.setting.aim === "converge" ? 1e-5 : 1e-6) * Math.abs(this.frame.best.value);
    return this.bounds.length > 2 * WINDOW && this.rate(2 * WINDOW) <= least;
  }
}

/** The rounds that a node gets whatever the forecast says: fewer if it inherits cuts, or if workers are waiting. */
export function leastRounds({ setting }: Frame, atRoot: number): number {
  return Math.ceil(setting.warm || setting.aim === "split" ? atRoot / 4 : atRoot);
}
