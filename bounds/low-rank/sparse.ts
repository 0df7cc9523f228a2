/**
 * The low-rank bound on a large sparse graph. It never forms `X`: a step reads only the rows of `V` that an edge or a
 * cut names, and cuts are sought in windows of the graph. Those see few vertices at a time, so a small rank is enough.
 * Steps are then cheap beside a certificate, and long polishes take the place of the barrier.
 */

import { tuned } from "../../core/parameters.js";
import type { Pausing } from "../../core/pausing.js";
import { type InnerResult, SparseLagrangian } from "../../native/lagrangian.js";
import { type Multipliers, NO_RLT_ROWS } from "../multipliers.js";
import {
  type Factor,
  PAUSED,
  type Relaxation,
  type RelaxationOptions,
  type RelaxationProgress,
  type WarmStart,
} from "../relaxation.js";
import type { SparseSubproblem } from "../subproblem.js";
import { SparseSchedule } from "./sparse-schedule.js";
import { type LowRankTuning, TUNING } from "./tuning.js";

/** The native memory of the last relaxation to be released. */
let spare: SparseLagrangian | undefined;

export class SparseLowRank implements Relaxation {
  private readonly inner = spare ?? new SparseLagrangian();
  private readonly tuning: LowRankTuning;
  private readonly schedule: SparseSchedule;
  /** The inner problem sees the objective divided by this. */
  private readonly scale: number;
  /** The mean of `1 - X_ij^2` over the edges. */
  private fractionality = 1;
  private latest?: Multipliers;
  private slice?: Pausing<InnerResult>;

  constructor(
    private readonly problem: SparseSubproblem,
    private readonly options: RelaxationOptions,
  ) {
    spare = undefined;
    const { inner } = this;
    const { warm, random } = options;
    this.tuning = tuned(TUNING, options.tuning);
    this.schedule = new SparseSchedule(options, this.tuning, problem.size);
    this.scale = inner.load(problem.size, problem.terms);
    const { rank, values } = warm?.factor ?? { rank: 0, values: new Float32Array() };
    inner.setFactor(values, rank, warm ? rank : Math.min(problem.size, this.tuning.sparseRank));
    inner.perturb(warm ? 0 : 1, random.seed());
    if (warm) inner.setCuts(warm.cuts, 2 / this.scale);
  }

  advance(target: number): RelaxationProgress {
    const { problem, schedule, scale } = this;
    this.slice ??= this.takeSlice();
    const step = this.slice.next();
    if (!step.done) return PAUSED;
    const { estimate, barrier, meanSquare, work } = step.value;
    [this.slice, this.latest, this.fractionality] = [undefined, undefined, Math.max(0, 1 - meanSquare) || 0];
    const progress = schedule.after(estimate, barrier, (target - problem.constant) / scale);
    return { ...progress, estimate: problem.constant + scale * estimate, work };
  }

  private *takeSlice(): Pausing<InnerResult> {
    const { inner, options, schedule, tuning } = this;
    const isRound = schedule.begin() === "round";
    // A stop during a pause takes the multipliers of the last whole slice.
    if (schedule.rounds > 0) this.multipliers();
    if (isRound && schedule.rounds > 0) {
      inner.setBarrier(schedule.barrierWeight * Math.min(1, tuning.barrierFractionality / this.fractionality));
      inner.updateMultipliers(tuning.sparseOverrelaxation);
      if (options.useCuts) this.refreshCuts();
      yield;
      this.raiseRank();
    }
    if (isRound) inner.perturb(schedule.noise, options.random.seed());
    const penalties = { memory: tuning.memory, cutPenalty: tuning.sparsePenalty, rowPenalty: 0 };
    const steps = isRound ? tuning.sparseSteps : tuning.sparsePolishSteps;
    for (let result = inner.begin(steps, penalties, options.timeLeft()); ; result = inner.resume(options.timeLeft())) {
      if (result) return result;
      yield;
    }
  }

  private refreshCuts(): void {
    const { tuning, problem, options } = this;
    // A root's first rounds are fractional only for want of triangles.
    const undecided = options.warm
      ? this.fractionality
      : Math.min(this.fractionality, this.schedule.rounds / (2 * tuning.firstRun));
    this.inner.refreshCuts({
      most: Math.ceil(tuning.sparseNewCuts * problem.size),
      triangles: Math.ceil(tuning.sparseTriangles * problem.size),
      searches: Math.ceil(Math.min(tuning.maxSparseSearches, tuning.sparseSearches * undecided * problem.size)),
      moves: tuning.sparseSearchMoves,
      maxSize: tuning.largeCutSize,
      growth: tuning.largeGrowthShare,
      violation: Math.max(tuning.minViolation, tuning.sparseViolation * this.fractionality),
      sizePower: tuning.largeSizePower,
      seed: options.random.seed(),
      window: tuning.window,
      parallel: tuning.windowParallel,
    });
  }

  /** Clusters that do not meet each take a direction of their own, so `V` does not show what rank it needs. */
  private raiseRank(): void {
    const { inner, schedule, tuning } = this;
    if (schedule.rounds < tuning.sparseRankRounds) return;
    const wanted = Math.max(
      tuning.rankPerFractionality * this.fractionality,
      tuning.sparseRank + tuning.rankPerFailure * schedule.failures,
    );
    const rank = Math.floor(Math.min(this.problem.size, tuning.maxSparseRank, wanted));
    if (rank > inner.rank) inner.setFactor(inner.factor(), inner.rank, rank);
  }

  multipliers(): Multipliers {
    const { inner, scale } = this;
    this.latest ??= {
      diagonal: inner.diagonal().map((y) => y * scale),
      cuts: inner.activeCuts(scale / 2),
      products: NO_RLT_ROWS,
      equalities: [],
    };
    return this.latest;
  }

  factor(): Factor {
    return { rank: this.inner.rank, values: this.inner.factor() };
  }

  warmStart(): WarmStart {
    const { diagonal, cuts, products } = this.multipliers();
    const { rank, values } = this.factor();
    return {
      factor: { rank, values: values.slice() },
      diagonal,
      cuts,
      products,
      parameters: { rounds: this.schedule.allRounds },
    };
  }

  release(): void {
    spare = this.inner;
  }
}
