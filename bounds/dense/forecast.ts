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
  private rate(window = WINDOW): number {
    const recent = this.bounds.slice(-1 - window);
    return recent.length < 2 ? Infinity : (recent[0] - recent[recent.length - 1]) / (recent.length - 1);
  }

  /** A bound that is under the target but was refused must still be gaining. */
  reaches(rounds: number): boolean {
    return Math.abs(this.frame.gap) < rounds * this.rate();
  }

  /** Whether the last rounds, and there have been enough of them, gained under this share of the bound each. */
  hasStalled(share: number): boolean {
    return this.bounds.length > 2 * WINDOW && this.rate(2 * WINDOW) <= share * Math.abs(this.frame.best.value);
  }
}

/** The rounds that a node gets whatever the forecast says: fewer if it inherits cuts, or if workers are waiting. */
export function leastRounds({ setting }: Frame, atRoot: number): number {
  return Math.ceil(setting.warm || setting.aim === "split" ? atRoot / K.warmDiv : atRoot);
}
export const K = { warmDiv: 4, ...JSON.parse(process.env.K ?? "{}") };
