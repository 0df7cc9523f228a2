/**
 * Decides what the low-rank bound does next: another round, a polish, or nothing. A polish is more steps at the same
 * multipliers, which leaves the estimate about where it is and brings the rigorous bound down to it.
 */
import type { RelaxationOptions } from "../relaxation.js";
import type { Barrier } from "./barrier.js";
import { SCHEDULE } from "./schedule.js";

export type Next = "round" | "polish" | "stop";

/** All in the inner problem's units. */
export interface Standing {
  readonly estimate: number;
  readonly target: number;
  /** Whether the multipliers look good for a bound this far above the estimate. */
  readonly holdsWithin: (excess: number) => boolean;
}

/** The most polishes for the sake of a tight bound: before branching a child or the root, and after converging. */
const LAST_POLISHES = { warm: 3, cold: 12, converged: 300 };
const MOST_CONVERGING_ROUNDS = 400;

export class Pace {
  /** The estimate without the barrier at the end of each round. */
  private readonly history: number[] = [];
  private polishes = 0;
  /** Rounds that ended under the target but did not certify. */
  failures = 0;
  /** The excess that the last polishes aim for, once no more rounds will come. */
  private finishing?: number;

  constructor(
    private readonly barrier: Barrier,
    private readonly setting: RelaxationOptions,
    private readonly size: number,
    /** Whether there is anything to price, without which one round is enough. */
    private readonly prices: boolean,
  ) {}

  get rounds(): number {
    return this.history.length;
  }

  after(last: Next, { estimate, target, holdsWithin }: Standing): Next {
    const { history, barrier } = this;
    if (!Number.isFinite(estimate)) return "stop";
    this.polishes = last === "round" ? 0 : this.polishes + 1;
    history[history.length - (last === "round" ? 0 : 1)] = estimate - barrier.cost;
    const converges = this.setting.aim === "converge";
    if (this.finishing === undefined) {
      if (estimate < target && this.polishes < SCHEDULE.polishes) return "polish";
      if (converges ? this.isImproving() : this.mayReach(estimate, target)) return "round";
      const gap = estimate - target;
      if (!converges && gap < SCHEDULE.wideGap) return "stop";
      this.finishing = converges ? 2e-5 * this.size : Math.min(gap / 4, 5e-3 * this.size);
      this.polishes = 0;
    }
    const most = LAST_POLISHES[converges ? "converged" : this.setting.warm ? "warm" : "cold"];
    const isDone = this.polishes >= most || holdsWithin(this.finishing);
    return isDone ? "stop" : "polish";
  }

  /** The mean fall of the estimate over the last rounds. */
  private rate(rounds: number): number {
    const { history } = this;
    const span = Math.min(rounds, history.length - 1);
    return span > 0 ? (history[history.length - 1 - span] - history[history.length - 1]) / span : 3e-3 * this.size;
  }

  private mayReach(estimate: number, target: number): boolean {
    const { warm, aim } = this.setting;
    const gap = estimate - this.barrier.cost - target;
    this.barrier.aim(this.rate(2), gap);
    if (estimate < target) this.failures++;
    if (this.failures > SCHEDULE.failures || this.rounds > SCHEDULE.mostRounds) return false;
    const least = this.barrier.spread < SCHEDULE.narrow ? 2 : SCHEDULE.rounds;
    if (this.rounds < (warm ? least : aim === "split" ? 5 : SCHEDULE.coldRounds)) return true;
    return gap <= Math.max(0, (warm ? SCHEDULE.forecast : SCHEDULE.coldForecast) * this.rate(2));
  }

  private isImproving(): boolean {
    const rate = Math.abs(this.rate(10));
    this.barrier.aim(4 * rate, 0);
    return this.prices && this.rounds < MOST_CONVERGING_ROUNDS && (this.rounds <= 10 || rate > 3e-5 * this.size);
  }
}
