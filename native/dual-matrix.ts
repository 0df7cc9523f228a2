/** The matrix `M` and constant `K` of a set of multipliers, formed in double precision with bounds on the errors. */
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";
import type { CutArrays } from "./cuts.js";

type Handle = { readonly brand: unique symbol };

export interface Formed {
  readonly constant: number;
  readonly constantError: number;
  /** For each row of `M`, a bound on the sum of its entries' errors. */
  readonly rowError: Float64Array;
}

interface SparseObjective {
  readonly size: number;
  readonly constant: number;
  readonly terms: Terms;
}

interface Part {
  dualCreate(): Handle;
  dualForm(handle: Handle, problem: object, multipliers: object): Formed;
  dualFactors(handle: Handle, diagonal: Float64Array): boolean;
  dualLeastEigenvalue(handle: Handle, diagonal: Float64Array, steps: number): number;
  dualLeastForms(handle: Handle, diagonal: Float64Array, literals: Int32Array): Float64Array;
  dualEntries(handle: Handle): Float64Array;
  dualTimes(handle: Handle, vector: Float64Array): Float64Array;
  sparseDualCreate(): Handle;
  sparseDualForm(handle: Handle, problem: SparseObjective, cuts: CutArrays): Formed;
  sparseDualErrors(handle: Handle): Float64Array;
  sparseDualBegin(handle: Handle, diagonal: Float64Array): void;
  sparseDualAdvance(handle: Handle, work: number): boolean | undefined;
  sparseDualLeastEigenvalue(handle: Handle, diagonal: Float64Array, steps: number): number;
  sparseDualTimes(handle: Handle, vector: Float64Array): Float64Array;
}

/** Holds one matrix at a time, and keeps its memory for the next. */
export class DualMatrix {
  private readonly native = addon<Part>();
  private readonly handle = this.native.dualCreate();

  /** Takes a `Subproblem` and its `Multipliers`, with those of the cuts on a grid of 17 bits. */
  form(problem: object, multipliers: object): Formed {
    return this.native.dualForm(this.handle, problem, multipliers);
  }

  /** Whether floating-point Cholesky succeeds on `Diag(diagonal) - M`. */
  factors(diagonal: Float64Array): boolean {
    return this.native.dualFactors(this.handle, diagonal);
  }

  /** For each literal, a lower bound on `s'Ss` where it differs from `s_0`, if `S = Diag(diagonal) - M` is semidefinite. */
  leastForms(diagonal: Float64Array, literals: Int32Array): Float64Array {
    return this.native.dualLeastForms(this.handle, diagonal, literals);
  }

  /** `M` in full, row by row. */
  entries(): Float64Array {
    return this.native.dualEntries(this.handle);
  }

  /** An estimate, from above, for `Diag(diagonal) - M`. */
  leastEigenvalue(diagonal: Float64Array, steps: number): number {
    return this.native.dualLeastEigenvalue(this.handle, diagonal, steps);
  }

  times(vector: Float64Array): Float64Array {
    return this.native.dualTimes(this.handle, vector);
  }
}

/** The same for multipliers on cuts alone, with only the entries that those and the objective touch. */
export class SparseDualMatrix {
  private readonly native = addon<Part>();
  private readonly handle = this.native.sparseDualCreate();

  form(problem: SparseObjective, cuts: CutArrays): Formed {
    return this.native.sparseDualForm(this.handle, problem, cuts);
  }

  /** Starts Cholesky's method on `Diag(diagonal) - M`. */
  begin(diagonal: Float64Array): void {
    this.native.sparseDualBegin(this.handle, diagonal);
  }

  /** Goes on for about so many multiplications. Returns whether the method succeeds, or nothing if it is not over. */
  advance(work: number): boolean | undefined {
    return this.native.sparseDualAdvance(this.handle, work);
  }

  /** Once it has succeeded: amounts by which to raise the diagonal, so that the matrix is surely semidefinite. */
  errors(): Float64Array {
    return this.native.sparseDualErrors(this.handle);
  }

  leastEigenvalue(diagonal: Float64Array, steps: number): number {
    return this.native.sparseDualLeastEigenvalue(this.handle, diagonal, steps);
  }

  times(vector: Float64Array): Float64Array {
    return this.native.sparseDualTimes(this.handle, vector);
  }
}
