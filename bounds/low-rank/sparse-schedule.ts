/**
 * Decides what the sparse low-rank bound does next. A round's estimate is too low, as its steps are few, and its
 * multipliers certify little. So rounds come in runs of growing length, each followed by polishes. Those give an
 * estimate that can be trusted, and a bound that is worth reporting. The node is branched once a run would cost more
 * rounds than it saves in the subtree.
 */
import type { RelaxationOptions, RelaxationProgress } from "../relaxation.js";
import type { LowRankTuning } from "./tuning.js";

export class SparseSchedule {
  rounds = 0;
  /** Runs that ended under the target but did not certify. */
  failures = 0;
  barrierWeight = 0;
  /** The round with which this run ends. */
  private runEnd: number;
  private polishes = 0;
  private kind: "round" | "polish" = "round";
  /** The estimate after the last run's polishes. */
  private settled = Infinity;
  /** Milliseconds that were left at the first slice. */
  private firstTime?: number;

  constructor(
    private readonly options: RelaxationOptions,
    private readonly tuning: LowRankTuning,
    private readonly size: number,
  ) {
    // A root first settles the basic relaxation, whose certificate is cheap, so that an early stop has a bound.
    this.runEnd = options.useCuts && options.warm ? tuning.childRun : 1;
  }

  /** With those of the node's ancestors. */
  get allRounds(): number {
    return this.rounds + (this.options.warm?.parameters.rounds ?? 0);
  }

  /** For the next round. It fades, so that the multipliers can settle. */
  get noise(): number {
    const { sparseNoise, sparseNoiseRounds } = this.tuning;
    return sparseNoise / (1 + (this.allRounds / sparseNoiseRounds) ** 2);
  }

  /** Near the time limit, what has been reached is worth more made rigorous than taken further. */
  begin(): "round" | "polish" {
    const time = this.options.timeLeft();
    this.firstTime ??= time;
    const isLate =
      this.rounds > 0 &&
      time <
        (this.tuning.sparseLateShare * this.firstTime) / Math.sqrt(Math.max(1, this.rounds / this.tuning.firstRun));
    this.kind = isLate || this.rounds >= this.runEnd ? "polish" : "round";
    return this.kind;
  }

  /** All numbers are in the inner problem's units, and `barrier` is a part of the estimate. */
  after(withBarrier: number, barrier: number, target: number): Omit<RelaxationProgress, "estimate"> {
    const { tuning, options } = this;
    const estimate = withBarrier - barrier - tuning.sparsePrecision * Math.abs(withBarrier);
    const quiet = { promising: false, moved: false, exhausted: !Number.isFinite(estimate) };
    if (this.kind === "round") return { ...quiet, moved: this.rounds++ % tuning.roundingInterval === 0 };
    const promising = estimate < target;
    const polishing = { ...quiet, promising, moved: this.polishes++ === 0, polished: true };
    // Near the time limit a bound is put by now and then, in case the last one comes too late.
    if (this.rounds < this.runEnd) return { ...polishing, settled: this.polishes % tuning.sparseLatePolishes === 0 };
    if (promising && this.polishes < tuning.sparsePolishes) return polishing;
    if (!this.isWorthARun(estimate, target)) {
      const most = options.aim === "converge" ? tuning.sparseConvergePolishes : options.warm ? 1 : tuning.finalPolishes;
      return { ...polishing, exhausted: quiet.exhausted || this.polishes >= most };
    }
    if (promising) this.failures++;
    if (!promising) this.barrierWeight = 0;
    else if (this.barrierWeight === 0) this.barrierWeight = tuning.sparseBarrier;
    else if (barrier > tuning.sparseBarrierByRoom * (target - estimate)) this.barrierWeight *= tuning.sparseBarrierFall;
    [this.settled, this.polishes] = [estimate, 0];
    this.runEnd = Math.max(options.warm ? 0 : tuning.firstRun, Math.ceil(this.rounds * tuning.runGrowth));
    return { ...polishing, settled: true };
  }

  private isWorthARun(estimate: number, target: number): boolean {
    const { tuning, options } = this;
    if (!options.useCuts || this.rounds >= tuning.maxSparseRounds) return false;
    const gain = Math.abs(this.settled - estimate);
    if (options.aim === "converge") return gain > tuning.sparseConvergeGain * this.size;
    if (estimate < target) return this.failures < tuning.sparseFailures;
    // The subtree doubles with each branching's share of the gap, and the next run will gain less than the last.
    const branching = tuning.branchingGain * Math.min(1, (tuning.branchingSize / this.size) ** tuning.branchingPower);
    const nodes = 2 ** (1 + Math.min(tuning.sparseLevels, (estimate - target) / branching));
    const savedShare = 1 - 2 ** (-gain / tuning.runGrowth / branching);
    const nodeRounds = Math.max(tuning.nodeRounds, tuning.nodeRoundsShare * this.rounds);
    return nodes * nodeRounds * savedShare > (tuning.runGrowth - 1) * this.rounds;
  }
}
