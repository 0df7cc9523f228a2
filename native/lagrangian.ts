/** The inner problem of the low-rank bound. `src/lagrangian.h` states it, and says more of each method. */
import { addon } from "./addon.js";
import type { CutArrays, SeparationPlan } from "./cuts.js";

type Handle = { readonly brand: unique symbol };

/** Row `r` is violated by `constant[r]` plus the sum of `coefficient * X[from, to]` over its entries. */
export interface PricedRows {
  readonly start: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly coefficient: Float64Array;
  readonly constant: Float64Array;
  readonly multiplier: Float64Array;
  readonly isEquality: Uint8Array;
}

export interface Effort {
  readonly steps: number;
  /** Pairs that L-BFGS remembers, from 1 to 4. */
  readonly memory: number;
  /** A cut's penalty is this over its number of literals. */
  readonly cutPenalty: number;
  readonly rowPenalty: number;
}

interface Part {
  lagrangianCreate(): Handle;
  lagrangianLoad(handle: Handle, size: number, weights: Float64Array, scale: number): void;
  lagrangianSetProducts(handle: Handle, a: Float64Array, b: Float64Array): number;
  lagrangianSetFactor(handle: Handle, values: Float32Array, given: number, rank: number): number;
  lagrangianSetCuts(handle: Handle, literals: Uint16Array, multipliers: Float64Array, by: number): void;
  lagrangianSetRows(handle: Handle, ...arrays: (Int32Array | Float64Array | Uint8Array)[]): void;
  lagrangianShake(handle: Handle, length: number, seed: number): void;
  lagrangianImprove(handle: Handle, ...effortTimeAndReport: (number | Float64Array)[]): void;
  lagrangianAccept(handle: Handle, share: number): void;
  lagrangianRefreshCuts(handle: Handle, plan: SeparationPlan, slack: number): number;
  lagrangianCompressed(handle: Handle, tolerance: number): Float32Array;
  lagrangianLooksDefinite(handle: Handle, shift: number): boolean;
  lagrangianTimes(handle: Handle, vectors: Float64Array): Float64Array;
  lagrangianDiagonal(handle: Handle): Float64Array;
  lagrangianFactor(handle: Handle): Float32Array;
  lagrangianGram(handle: Handle): Float32Array;
  lagrangianCuts(handle: Handle, by: number): CutArrays;
  lagrangianRowMultipliers(handle: Handle): Float32Array;
}

/** Holds one problem at a time, and keeps its memory for the next. */
export class Lagrangian {
  private readonly native = addon<Part>();
  private readonly handle = this.native.lagrangianCreate();
  private readonly report = new Float64Array(3);
  rank = 0;
  /** Over all problems so far. */
  evaluations = 0;
  /** In the pool at the last `improve`. */
  cutCount = 0;

  load(size: number, weights: Float64Array, scale: number): void {
    this.native.lagrangianLoad(this.handle, size, weights, scale);
  }

  /** Adds `a_k b_k' + b_k a_k'` to the loaded weights, in place of earlier products. Returns the sum of squares. */
  setProducts(a: Float64Array, b: Float64Array): number {
    return this.native.lagrangianSetProducts(this.handle, a, b);
  }

  /** Takes rows of `given` values, and pads them to at least `rank`. */
  setFactor(values: Float32Array, given: number, rank: number): void {
    this.rank = this.native.lagrangianSetFactor(this.handle, values, given, rank);
  }

  /** The multipliers are taken times `by`. */
  setCuts({ literals, multipliers }: CutArrays, by: number): void {
    this.native.lagrangianSetCuts(this.handle, literals, multipliers, by);
  }

  setRows({ start, from, to, coefficient, constant, multiplier, isEquality }: PricedRows): void {
    this.native.lagrangianSetRows(this.handle, start, from, to, coefficient, constant, multiplier, isEquality);
  }

  shake(length: number, seed: number): void {
    this.native.lagrangianShake(this.handle, length, seed);
  }

  /** Returns the estimate. It evaluates at least once, whatever the time. */
  improve({ steps, memory, cutPenalty, rowPenalty }: Effort, milliseconds: number): number {
    this.native.lagrangianImprove(this.handle, steps, memory, cutPenalty, rowPenalty, milliseconds, this.report);
    this.evaluations += this.report[0];
    this.cutCount = this.report[2];
    return this.report[1];
  }

  accept(share: number): void {
    this.native.lagrangianAccept(this.handle, share);
  }

  refreshCuts(plan: SeparationPlan, slack: number): number {
    return this.native.lagrangianRefreshCuts(this.handle, plan, slack);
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

  diagonal(): Float64Array {
    return this.native.lagrangianDiagonal(this.handle);
  }

  factor(): Float32Array {
    return this.native.lagrangianFactor(this.handle);
  }

  gram(): Float32Array {
    return this.native.lagrangianGram(this.handle);
  }

  /** The cuts with a positive trial multiplier, which is given times `by`. */
  activeCuts(by: number): CutArrays {
    return this.native.lagrangianCuts(this.handle, by);
  }

  rowMultipliers(): Float32Array {
    return this.native.lagrangianRowMultipliers(this.handle);
  }
}
