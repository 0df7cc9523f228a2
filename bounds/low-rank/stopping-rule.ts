/**
 * Decides what the low-rank bound does next: another round, a polish, or nothing. A polish is more steps at the same
 * multipliers, which leaves the estimate about where it is and brings the rigorous bound down to it.
 */
import type { RelaxationOptions } from "../relaxation.js";
import type { Barrier } from "./barrier.js";
import { forLargeNode, largenessOf, type RoundTuning } from "./large-node.js";

export type NextSlice = "round" | "polish" | "stop";

/** All in the inner problem's units. */
export interface SliceResult {
  readonly estimate: number;
  readonly target: number;
  /** The rigorous bound that the node came with. */
  readonly inherited: number;
  /** Whether the multipliers look good for a bound this far above the estimate. */
  readonly holdsWithin: (excess: number) => boolean;
}

export class StoppingRule {
  /** The estimate without the barrier at the end of each round. */
  private readonly history: number[] = [];
  /** Since the last round. */
  polishes = 0;
  private allPolishes = 0;
  private roundsUnderTarget = 0;
  private largeness = 1;
  private roundEstimate = 0;
  /** By how much polishing should raise the estimate of a large node's round, as it did the last time. */
  private bias = 0;
  /** For the next round and its polishes. */
  tuning: RoundTuning;
  /** Rounds that ended under the target but did not certify. */
  failures = 0;
  /** The excess that the last polishes aim for, once no more rounds will come. */
  private finalExcess?: number;

  constructor(
    private readonly barrier: Barrier,
    private readonly options: RelaxationOptions,
    private readonly given: RoundTuning,
    private readonly size: number,
    /** Whether rows are dualised. Under those a polished certificate fixes so many bits that it is always worth having. */
    private readonly hasRows: boolean,
  ) {
    this.tuning = given;
    this.retune();
  }

  get rounds(): number {
    return this.history.length;
  }

  /** Whether the rounds are over, and the bound that the node will report is being settled. */
  get isFinishing(): boolean {
    return this.finalExcess !== undefined;
  }

  after(last: NextSlice, { estimate, target, inherited, holdsWithin }: SliceResult): NextSlice {
    if (!Number.isFinite(estimate)) return "stop";
    if (last === "round") this.recordRound(estimate, target);
    else this.recordPolish(estimate);
    const { tuning } = this;
    const converges = this.options.aim === "converge";
    if (this.finalExcess === undefined) {
      if (this.isStuckAtTarget()) return "stop";
      const expected = last === "round" ? estimate + this.bias : estimate;
      const looksClosed = expected + (last === "round" ? tuning.polishRoom : 0) < target;
      if (looksClosed && this.polishes < tuning.maxPolishes) return "polish";
      if (looksClosed || this.polishes >= tuning.failedPolishes) this.failures++;
      if (this.failures >= tuning.flatFailures && this.largeness === 1) this.barrier.flatten();
      if (converges ? this.isImproving() : this.mayReach(expected, target)) return "round";
      const gap = estimate - target;
      // In a search by best estimate this node's children will soon hold the global bound, unless their subtree is small.
      const isWide = gap > tuning.wideGap * Math.min(1, (tuning.wideGapSize / this.size) ** 2);
      const decidesBound =
        this.options.reportsBound || this.hasRows
          ? inherited - estimate > tuning.lateGapShare * gap
          : isWide && inherited - estimate > tuning.inheritedGapShare * gap;
      if (!converges && this.options.warm && !decidesBound) return "stop";
      this.finalExcess = converges
        ? tuning.convergeExcess * this.size
        : Math.min(
            tuning.finalGapShare * gap,
            tuning.finalExcess * this.size * Math.min(1, this.given.coldRounds / this.rounds),
          );
      this.polishes = 0;
    }
    const beforeBranching = this.options.warm ? tuning.finalPolishes : tuning.coldFinalPolishes;
    const most = converges ? tuning.convergePolishes : beforeBranching;
    const isDone = this.polishes >= most || holdsWithin(this.finalExcess);
    return isDone ? "stop" : "polish";
  }

  /** A relaxation that ends just at the target may take hundreds of polishes to certify. */
  private isStuckAtTarget(): boolean {
    const { childPolishes, branchingFractionality } = this.tuning;
    const isSmallChild = this.options.warm !== undefined && this.largeness === 1;
    return isSmallChild && this.allPolishes >= childPolishes && this.barrier.fractionality > branchingFractionality;
  }

  private recordRound(estimate: number, target: number): void {
    this.history.push(estimate - this.barrier.cost);
    [this.polishes, this.roundEstimate, this.bias] = [0, estimate, this.given.biasDecay * this.bias];
    if (estimate < target) this.roundsUnderTarget++;
    this.retune();
  }

  private recordPolish(estimate: number): void {
    this.history[this.rounds - 1] = estimate - this.barrier.cost;
    this.polishes++;
    this.allPolishes++;
    this.bias = (estimate - this.roundEstimate) * (1 - 1 / this.largeness);
  }

  private retune(): void {
    const { given } = this;
    this.largeness = largenessOf(given, this.size, this.barrier.fractionality);
    this.tuning = this.largeness > 1 ? forLargeNode(given, this.largeness, this.roundsUnderTarget) : given;
  }

  /** The mean fall of the estimate over the last rounds. */
  private rate(rounds: number): number {
    const { history } = this;
    const span = Math.min(rounds, history.length - 1);
    return span > 0
      ? (history[history.length - 1 - span] - history[history.length - 1]) / span
      : this.tuning.firstRate * this.size;
  }

  private mayReach(estimate: number, target: number): boolean {
    const { warm, aim } = this.options;
    const { tuning } = this;
    const rate = this.rate(tuning.rateRounds);
    const gap = estimate - this.barrier.cost - target;
    this.barrier.adapt(rate, gap, tuning.minBarrier);
    if (this.failures > tuning.maxFailures || this.rounds > tuning.maxRounds) return false;
    // A large node's barrier is never given up, and its certificate needs room.
    const lasting = (1 - 1 / this.largeness) * this.barrier.cost + tuning.polishRoom;
    const least = this.barrier.fractionality < tuning.nearlyIntegral ? tuning.nearlyIntegralRounds : tuning.minRounds;
    if (this.rounds < (warm ? least : aim === "split" ? tuning.splitRounds : tuning.coldRounds)) return true;
    if (gap + lasting <= Math.max(0, (warm ? tuning.forecast : tuning.coldForecast) * rate)) return true;
    return aim !== "split" && this.roundsStillPay(gap);
  }

  /**
   * A round that is left to the children is paid for twice, and a branching gains little among many vertices. So rounds
   * go on while they gain enough: less on a larger node, and less above a larger subtree, beside which they cost nothing.
   */
  private roundsStillPay(gap: number): boolean {
    const { payingRate, payingSize, payingGap, payingRoundsShare, rateRounds } = this.tuning;
    const rate = this.rate(Math.max(rateRounds, Math.floor(payingRoundsShare * this.rounds)));
    return (
      rate >
      (payingRate * (1 + (payingSize / this.size) ** 3)) / 2 ** Math.min(this.tuning.payingLevels, gap / payingGap)
    );
  }

  private isImproving(): boolean {
    const { convergeRounds, convergeRateRounds, convergeRate, convergeBarrier } = this.tuning;
    const rate = Math.abs(this.rate(convergeRateRounds));
    this.barrier.adapt(convergeBarrier * rate, 0, this.tuning.minBarrier);
    // With nothing to dualise, one round is enough.
    return (
      (this.options.useCuts || this.hasRows) &&
      this.rounds < convergeRounds &&
      (this.rounds <= convergeRateRounds || rate > convergeRate * this.size)
    );
  }
}
