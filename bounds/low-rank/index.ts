/**
 * The low-rank bound. It writes `X = VV'` with unit rows (Burer and Monteiro) and dualises cuts by an augmented
 * Lagrangian, so that a step costs two small single-precision matrix products and no eigendecomposition. A round
 * centres the barrier, moves the multipliers, renews the cuts, adds a little noise to `V`, from which spare columns can
 * grow, and takes a few L-BFGS steps.
 */
import { type InnerResult, Lagrangian } from "../../native/lagrangian.js";
import { type Multipliers, NO_CUTS, NO_RLT_ROWS } from "../multipliers.js";
import {
  type Bound,
  type Factor,
  PAUSED,
  type Relaxation,
  type RelaxationOptions,
  type RelaxationProgress,
  type WarmStart,
} from "../relaxation.js";
import { isSparse, type Subproblem } from "../subproblem.js";
import { Barrier } from "./barrier.js";
import { Equalities } from "./equalities.js";
import { forSmallNode, type RoundTuning, withEqualities } from "./large-node.js";
import { RowPool } from "./row-pool.js";
import { typicalPartOf } from "./scale.js";
import { SparseLowRank } from "./sparse.js";
import { type NextSlice, StoppingRule } from "./stopping-rule.js";
import type { LowRankTuning } from "./tuning.js";

/** The native memory of the last relaxation to be released, so that a node allocates none. */
let spare: Lagrangian | undefined;

interface Slice {
  readonly kind: "round" | "polish";
  readonly result: InnerResult;
}

export const bound: Bound = (problem, options) =>
  isSparse(problem) ? new SparseLowRank(problem, options) : new LowRank(problem, options);

export function prefersSparse(size: number, degree: number, settings: RelaxationOptions["tuning"]): boolean {
  const { sparseSize, sparseDegree } = forSmallNode(settings);
  return size >= sparseSize && degree <= sparseDegree;
}

class LowRank implements Relaxation {
  private readonly inner = spare ?? new Lagrangian();
  /** What is left of `setUp`, which fills the next five fields. */
  private settingUp?: Generator<undefined, void>;
  private barrier!: Barrier;
  private stopping!: StoppingRule;
  private equalities?: Equalities;
  private rows?: RowPool;
  /** The inner problem sees the objective divided by this. */
  private scale = 1;
  private latest?: Multipliers;
  private next: NextSlice = "round";
  /** The slice that is under way, on a node large enough for it to pause. */
  private slice?: Generator<undefined, Slice>;
  /** Milliseconds that were left before the last slice. */
  private timeBefore = Infinity;
  /** What the last slice before the late polishes took, while they go on. */
  private lateAfter?: number;

  constructor(
    private readonly problem: Subproblem,
    private readonly options: RelaxationOptions,
  ) {
    spare = undefined;
    this.settingUp = this.setUp();
    this.settingUp.next();
  }

  /** A large node with equalities pauses here, as each pass over them takes as long as some steps. */
  private *setUp(): Generator<undefined, void> {
    const { inner, problem, options } = this;
    const { size, weights, rows } = problem;
    const { warm, random } = options;
    const tuning = forSmallNode(options.tuning);
    const equalities = rows.lower.length > 0 ? new Equalities(inner, problem, tuning) : undefined;
    if (equalities?.count) this.equalities = equalities;
    const pauses = this.equalities && size >= tuning.pausingSize;
    const typical = typicalPartOf(problem, tuning);
    if (pauses) yield;
    let share = typical.share * (this.equalities?.nullSpaceShare(typical.weights) ?? 1);
    if (pauses) yield;
    // A vertex may be dominant by terms that an equality cancels, and that it no longer would without that vertex.
    if (this.equalities && typical.share < 1) {
      share = Math.min(share, this.equalities.nullSpaceShare(weights));
      if (pauses) yield;
    }
    this.scale = inner.load(size, weights, share);
    const { rank, values } = warm?.factor ?? { rank: 0, values: new Float32Array() };
    inner.setFactor(
      values,
      rank,
      this.rankFor(tuning, warm ? rank : Math.min(tuning.maxFirstRank, tuning.rankShare * size)),
    );
    inner.perturb(warm ? 0 : 1, random.seed());
    if (warm) inner.setCuts(warm.cuts, 2 / this.scale);
    const pool =
      equalities && new RowPool(inner, problem, equalities.covered, warm?.products ?? NO_RLT_ROWS, 1 / this.scale);
    if (pool && !pool.isIdle) this.rows = pool;
    if (pauses) yield;
    this.equalities?.start(warm?.diagonal.map((y) => y / this.scale));
    this.barrier = new Barrier(inner, tuning, warm?.parameters);
    const rounds = this.equalities ? withEqualities(tuning) : tuning;
    this.stopping = new StoppingRule(this.barrier, options, rounds, size, this.rows !== undefined);
    this.settingUp = undefined;
  }

  private get tuning(): RoundTuning {
    return this.stopping.tuning;
  }

  advance(target: number): RelaxationProgress {
    if (this.settingUp) {
      this.settingUp.next();
      return PAUSED;
    }
    const { inner, barrier, stopping, problem, options, scale } = this;
    this.slice ??= this.takeSlice();
    let step = this.slice.next();
    // A small node's slice is too short to be worth a pause.
    while (!step.done && problem.size < this.tuning.pausingSize) step = this.slice.next();
    if (!step.done) return PAUSED;
    const { kind, result } = step.value;
    [this.slice, this.latest] = [undefined, undefined];
    if (kind === "round") barrier.observe(result, stopping.rounds > 1);
    barrier.cost = result.barrier;
    const holdsWithin = (excess: number): boolean => inner.looksDefinite(excess / problem.size);
    const estimate = result.estimate + (this.equalities?.offset() ?? 0);
    const inherited = ((options.inheritedBound ?? Infinity) - problem.constant) / scale;
    const scaledTarget = (target - problem.constant) / scale;
    this.next = stopping.after(kind, { estimate, target: scaledTarget, inherited, holdsWithin });
    return {
      estimate: problem.constant + scale * estimate,
      promising: estimate < scaledTarget && holdsWithin(scaledTarget - estimate),
      moved: kind === "round",
      exhausted: this.next === "stop",
      polished: kind === "polish" || stopping.isFinishing,
      rough:
        kind === "round" &&
        !stopping.isFinishing &&
        inherited - estimate < this.tuning.roughExcess * problem.size * barrier.fractionality,
    };
  }

  /** A round or a polish, with a pause after each call that is long on a large node. */
  private *takeSlice(): Generator<undefined, Slice> {
    const { inner, stopping, options, tuning } = this;
    const kind = this.isLate() || this.next !== "round" ? "polish" : "round";
    // A stop during a pause takes the multipliers of the last whole slice.
    if (stopping.rounds > 0 && this.problem.size >= tuning.pausingSize) this.multipliers();
    const recentres = kind === "round" || stopping.polishes % tuning.equalityPolishes === 0;
    if (stopping.rounds > 0 && recentres) this.equalities?.recentre(inner.diagonal());
    if (kind === "round") yield* this.beginRound();
    else if (this.barrier.hasDrifted(tuning.maxBarrierDrift)) this.barrier.recentre();
    const isFirst = stopping.rounds === 0 && options.warm;
    const steps = kind === "polish" ? tuning.polishSteps : isFirst ? tuning.firstSteps : tuning.steps;
    // The barrier's margin hides the errors of 16 bits, until it is small or polishes have long failed to certify.
    const hasMargin = this.barrier.cost > tuning.coarseBarrier * this.problem.size;
    const isCoarse = hasMargin && (kind === "round" || stopping.polishes < tuning.coarsePolishes);
    for (
      let result = inner.begin(steps, tuning, options.timeLeft(), isCoarse);
      ;
      result = inner.resume(options.timeLeft())
    ) {
      if (result) return { kind, result };
      yield;
    }
  }

  /**
   * Near the time limit, what has been reached is worth more made rigorous than taken further. Rounds go on again if
   * polishes turn out so much quicker that there is time for both.
   */
  private isLate(): boolean {
    const { lateSlices, maxPolishes, lateShare } = this.tuning;
    const { rounds } = this.stopping;
    const time = this.options.timeLeft();
    const spent = this.timeBefore - time;
    const needed =
      this.lateAfter === undefined
        ? Math.max(lateSlices, Math.min(maxPolishes, lateShare * rounds)) * spent
        : this.lateAfter + Math.max(lateSlices, maxPolishes) * spent;
    this.timeBefore = time;
    this.lateAfter = rounds > 0 && time < needed ? (this.lateAfter ?? spent) : undefined;
    return this.lateAfter !== undefined;
  }

  private *beginRound(): Generator<undefined, void> {
    const { inner, barrier, options, tuning } = this;
    const { size } = this.problem;
    const { rounds, failures } = this.stopping;
    if (rounds > 0 || options.warm) barrier.recentre();
    if (rounds > 0) {
      yield;
      inner.updateMultipliers(tuning.overrelaxation);
      this.rows?.refresh({
        terms: tuning.rltTerms * size * size,
        violation: tuning.rltViolation,
        shortRow: tuning.rltShortRow,
      });
      yield;
      if (options.useCuts) this.refreshCuts();
      yield;
      const isDue = rounds % tuning.rankInterval === 0 && (options.warm || rounds >= tuning.coldRankRounds);
      if (failures > 0 || isDue) this.adjustRank();
    }
    const noise = tuning.noise + (options.warm ? 0 : tuning.coldNoise / (1 + rounds / tuning.coldNoiseRounds));
    inner.perturb(noise * Math.sqrt(barrier.fractionality), options.random.seed());
  }

  /** Near a point of the problem, few cuts matter. */
  private refreshCuts(): void {
    const { tuning } = this;
    const size = this.problem.size * this.barrier.fractionality ** tuning.fractionalityPower;
    this.inner.refreshCuts({
      most: Math.ceil((this.problem.rows.lower.length > 0 ? tuning.newCutsWithRows : tuning.newCuts) * size),
      triangles: Math.ceil(tuning.triangles * size),
      searches: Math.ceil(tuning.searches * size),
      moves: tuning.searchMoves,
      maxSize: tuning.maxCutSize,
      growth: tuning.growthShare,
      violation: Math.max(tuning.minViolation, tuning.violation * this.barrier.fractionality),
      sizePower: tuning.sizePower,
      seed: this.options.random.seed(),
    });
  }

  private adjustRank(): void {
    const { inner, tuning } = this;
    const needed = this.factorNeeded();
    const rank = this.rankFor(tuning, needed.rank);
    if (rank > inner.rank || rank < tuning.shrinkShare * inner.rank - tuning.shrinkColumns)
      inner.setFactor(needed.values, needed.rank, rank);
  }

  private factorNeeded(): Factor {
    const values = this.inner.compressed(this.tuning.rankTolerance * this.barrier.fractionality);
    return { rank: values.length / this.problem.size, values };
  }

  private rankFor({ minRank, spareRank, spareRankRatio }: LowRankTuning, needed: number): number {
    const wanted = Math.max(minRank, needed + Math.max(spareRank, needed / spareRankRatio));
    return Math.ceil(Math.max(needed, Math.min(this.problem.size, wanted)));
  }

  multipliers(): Multipliers {
    const { inner, scale } = this;
    if (this.settingUp)
      return { diagonal: new Float64Array(this.problem.size), cuts: NO_CUTS, products: NO_RLT_ROWS, equalities: [] };
    this.latest ??= {
      diagonal: inner.diagonal().map((y) => y * scale),
      cuts: inner.activeCuts(scale / 2),
      products: this.rows?.active(scale) ?? NO_RLT_ROWS,
      equalities: this.equalities?.multipliers(scale) ?? [],
    };
    return this.latest;
  }

  factor(): Factor {
    return { rank: this.inner.rank, values: this.inner.factor() };
  }

  gram(): Float32Array {
    return this.inner.gram();
  }

  warmStart(): WarmStart {
    const { cuts, products, ...latest } = this.multipliers();
    const hidden = this.equalities?.diagonal();
    const diagonal = hidden ? latest.diagonal.map((y, v) => y + this.scale * hidden[v]) : latest.diagonal;
    return { factor: this.factorNeeded(), diagonal, cuts, products, parameters: this.barrier.parameters() };
  }

  release(): void {
    spare = this.inner;
  }
}
