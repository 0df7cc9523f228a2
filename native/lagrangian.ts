/** The inner problem of the low-rank bound. `src/low_rank/lagrangian.h` states it, and says more of each method. */
import { now } from "../core/clock.js";
import type { Rows } from "../core/rows.js";
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";
import type { CutArrays, SeparationPlan } from "./cuts.js";

type Handle = { readonly brand: unique symbol };

export interface InnerOptions {
  /** Pairs that L-BFGS remembers, from 1 to 4. */
  readonly memory: number;
  /** A cut's penalty is this over the squared norm of its gradient, which is about its number of literals. */
  readonly cutPenalty: number;
  readonly rowPenalty: number;
}

export interface InnerResult {
  readonly evaluations: number;
  /** With the barrier. */
  readonly estimate: number;
  /** The barrier's part of the estimate. */
  readonly barrier: number;
  /** Of the entries of `X` off its diagonal, or on the edges of a sparse problem: 1 at a point of the problem. */
  readonly meanSquare: number;
  /** Of the evaluations, in nanoseconds, about. */
  readonly work: number;
}

export interface WindowedPlan extends SeparationPlan {
  /** Places in a window. `src/low_rank/windows.h` describes them. */
  readonly window: number;
  /** The `|X_ij|` over which a neighbour stands for a vertex. */
  readonly parallel: number;
}

interface Part {
  lagrangianCreate(): Handle;
  lagrangianLoad(handle: Handle, size: number, weights: Float64Array, shrink: number): number;
  lagrangianSetLowRankTerm(handle: Handle, a: Float64Array, b: Float64Array): number;
  lagrangianSetFactor(handle: Handle, values: Float32Array, given: number, rank: number): number;
  lagrangianSetCuts(handle: Handle, literals: Uint16Array, multipliers: Float64Array, by: number): void;
  lagrangianSetRows(handle: Handle, rows: Rows, keys: Int32Array, multipliers: Float64Array): void;
  lagrangianSetBarrier(handle: Handle, weight: number, shift: number): number;
  lagrangianPerturb(handle: Handle, length: number, seed: number): void;
  lagrangianImprove(handle: Handle, ...optionsTimeAndReport: (number | Float64Array | boolean)[]): boolean;
  lagrangianResume(handle: Handle, milliseconds: number, report: Float64Array): boolean;
  lagrangianUpdateMultipliers(handle: Handle, share: number): void;
  lagrangianRefreshCuts(handle: Handle, plan: SeparationPlan): void;
  lagrangianCompressed(handle: Handle, tolerance: number): Float32Array;
  lagrangianLooksDefinite(handle: Handle, shift: number): boolean;
  lagrangianTimes(handle: Handle, vectors: Float64Array): Float64Array;
  lagrangianDiagonal(handle: Handle): Float64Array;
  lagrangianFactor(handle: Handle, out: Float32Array): Float32Array;
  lagrangianGram(handle: Handle, out: Float32Array): Float32Array;
  lagrangianCuts(handle: Handle, by: number): CutArrays;
  lagrangianRowMultipliers(handle: Handle, by: number): Float64Array;
  sparseLagrangianCreate(): Handle;
  sparseLagrangianLoad(handle: Handle, size: number, objective: Terms): number;
  sparseLagrangianSetBarrier(handle: Handle, weight: number): void;
  sparseLagrangianRefreshCuts(handle: Handle, plan: WindowedPlan): void;
}

/** Holds one problem at a time, and keeps its memory for the next. */
abstract class InnerProblem {
  protected readonly native = addon<Part>();
  protected abstract readonly handle: Handle;
  private readonly report = new Float64Array(5);
  private scratch = new Float32Array();
  protected size = 0;
  rank = 0;

  /** Takes rows of `given` values, and pads them to at least `rank`. */
  setFactor(values: Float32Array, given: number, rank: number): void {
    this.rank = this.native.lagrangianSetFactor(this.handle, values, given, rank);
  }

  /** The multipliers are taken times `by`. */
  setCuts({ literals, multipliers }: CutArrays, by: number): void {
    this.native.lagrangianSetCuts(this.handle, literals, multipliers, by);
  }

  /** Adds noise of about this length to each row of `V`, and normalises it. */
  perturb(length: number, seed: number): void {
    this.native.lagrangianPerturb(this.handle, length, seed);
  }

  /** Takes about so many L-BFGS steps, without a pause. It evaluates at least once, whatever the time. */
  improve(steps: number, options: InnerOptions, milliseconds: number): InnerResult {
    const end = milliseconds < Infinity ? now() + milliseconds : Infinity;
    let result = this.begin(steps, options, milliseconds);
    while (!result) result = this.resume(end - now());
    return result;
  }

  /** Starts the same steps, but returns nothing after about 0.1 s of work. `resume` then goes on, to the same result. */
  begin(
    steps: number,
    { memory, cutPenalty, rowPenalty }: InnerOptions,
    milliseconds: number,
    /** Whether products in 16 bits will do. */
    isCoarse = false,
  ): InnerResult | undefined {
    const { native, handle, report } = this;
    return this.resultIf(
      native.lagrangianImprove(handle, steps, memory, cutPenalty, rowPenalty, milliseconds, report, isCoarse),
    );
  }

  resume(milliseconds: number): InnerResult | undefined {
    return this.resultIf(this.native.lagrangianResume(this.handle, milliseconds, this.report));
  }

  private resultIf(isOver: boolean): InnerResult | undefined {
    const { report } = this;
    return isOver
      ? { evaluations: report[0], estimate: report[1], barrier: report[2], meanSquare: report[3], work: report[4] }
      : undefined;
  }

  /** Moves the multipliers by this share of the way to their mean trial values. */
  updateMultipliers(share: number): void {
    this.native.lagrangianUpdateMultipliers(this.handle, share);
  }

  diagonal(): Float64Array {
    return this.native.lagrangianDiagonal(this.handle);
  }

  /** Valid until the next call of `factor` or `gram`. */
  factor(): Float32Array {
    return this.native.lagrangianFactor(this.handle, this.scratchOf(this.size * this.rank));
  }

  protected scratchOf(length: number): Float32Array {
    if (this.scratch.length < length) this.scratch = new Float32Array(length);
    return this.scratch.subarray(0, length);
  }

  /** The cuts with a positive multiplier, which is given times `by`. */
  activeCuts(by: number): CutArrays {
    return this.native.lagrangianCuts(this.handle, by);
  }
}

/** Works on `X` in full. */
export class Lagrangian extends InnerProblem {
  protected readonly handle = this.native.lagrangianCreate();

  /** Returns the scale that the weights are divided by: `shrink` times the one that gives rows of norm 2. */
  load(size: number, weights: Float64Array, shrink = 1): number {
    this.size = size;
    return this.native.lagrangianLoad(this.handle, size, weights, shrink);
  }

  /** Adds `a_k b_k' + b_k a_k'` to the loaded weights, in place of an earlier such term. Returns the sum of squares. */
  setLowRankTerm(a: Float64Array, b: Float64Array): number {
    return this.native.lagrangianSetLowRankTerm(this.handle, a, b);
  }

  /** Takes a subproblem's `Rows`, and three numbers for each RLT row: its row, its literal, and -1 for a lower side. */
  setRows(rows: Rows, keys: Int32Array, multipliers: Float64Array): void {
    this.native.lagrangianSetRows(this.handle, rows, keys, multipliers);
  }

  /** Adds `<B, X>` to the objective, for `B = weight * (X + shift * I)^-1` at the present `X`. Returns its value. */
  setBarrier(weight: number, shift: number): number {
    return this.native.lagrangianSetBarrier(this.handle, weight, shift);
  }

  refreshCuts(plan: SeparationPlan): void {
    this.native.lagrangianRefreshCuts(this.handle, plan);
  }

  compressed(tolerance: number): Float32Array {
    return this.native.lagrangianCompressed(this.handle, tolerance);
  }

  /** Whether `Diag(y + shift) - M` passes Cholesky's method in single precision. */
  looksDefinite(shift: number): boolean {
    return this.native.lagrangianLooksDefinite(this.handle, shift);
  }

  /** `M` times each of the vectors, which lie one after another. */
  times(vectors: Float64Array): Float64Array {
    return this.native.lagrangianTimes(this.handle, vectors);
  }

  /** Valid until the next call of `factor` or `gram`. */
  gram(): Float32Array {
    return this.native.lagrangianGram(this.handle, this.scratchOf(this.size * this.size));
  }

  /** One for each RLT row, times `by`. */
  rowMultipliers(by: number): Float64Array {
    return this.native.lagrangianRowMultipliers(this.handle, by);
  }
}

/** Works on the rows of `V`, whose rank is at most 128. It takes no rows. */
export class SparseLagrangian extends InnerProblem {
  protected readonly handle = this.native.sparseLagrangianCreate();

  /** Returns the scale that the weights are divided by, which gives rows of norm 2. */
  load(size: number, objective: Terms): number {
    this.size = size;
    return this.native.sparseLagrangianLoad(this.handle, size, objective);
  }

  /** Adds `weight * (1 - X_ij^2) / 2` to the objective for each edge. It costs the estimate twice that. */
  setBarrier(weight: number): void {
    this.native.sparseLagrangianSetBarrier(this.handle, weight);
  }

  refreshCuts(plan: WindowedPlan): void {
    this.native.sparseLagrangianRefreshCuts(this.handle, plan);
  }
}
