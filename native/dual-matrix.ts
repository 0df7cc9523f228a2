/** The matrix `M` and constant `K` of a set of multipliers, formed in double precision with bounds on the errors. */
import { addon } from "./addon.js";

type Handle = { readonly brand: unique symbol };

export interface Formed {
  readonly constant: number;
  readonly constantError: number;
  /** For each row of `M`, a bound on the sum of its entries' errors. */
  readonly rowError: Float64Array;
}

interface Part {
  dualCreate(): Handle;
  dualForm(handle: Handle, problem: object, multipliers: object): Formed;
  dualFactors(handle: Handle, diagonal: Float64Array): boolean;
  dualLeastEigenvalue(handle: Handle, diagonal: Float64Array, steps: number): number;
  dualTimes(handle: Handle, vector: Float64Array): Float64Array;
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

  /** An estimate, from above, for `Diag(diagonal) - M`. */
  leastEigenvalue(diagonal: Float64Array, steps: number): number {
    return this.native.dualLeastEigenvalue(this.handle, diagonal, steps);
  }

  times(vector: Float64Array): Float64Array {
    return this.native.dualTimes(this.handle, vector);
  }
}
