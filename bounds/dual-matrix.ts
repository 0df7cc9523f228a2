/** The matrix `M` of a set of multipliers, dense or sparse as its node is, behind one face for `certify.ts`. */
import type { Pausing } from "../core/pausing.js";
import { DualMatrix, type Formed, SparseDualMatrix } from "../native/dual-matrix.js";
import type { Multipliers } from "./multipliers.js";
import { isSparse, type SparseSubproblem, type Subproblem } from "./subproblem.js";

export interface FormedMatrix extends Formed {
  /** Whether floating-point Cholesky succeeds on `Diag(diagonal) - M`. Nothing, if time ran out first. */
  factors(diagonal: Float64Array): Pausing<boolean | undefined>;
  /** Of a sparse matrix that has just succeeded: for each row, a bound on the sum of the factorisation's errors. */
  factoringErrors?(): Float64Array;
  /** An estimate, from above, for `Diag(diagonal) - M`. */
  leastEigenvalue(diagonal: Float64Array): number;
  /** The error to expect of that estimate near zero, as a share of the diagonal's mean size. */
  readonly resolution: number;
  times(vector: Float64Array): Float64Array;
  /** The last call, which lets the next matrix have the memory. */
  release(): void;
}

/** Lanczos's steps find the least eigenvalue to a few percent, for less than a factorisation costs. */
const DENSE = { lanczosSteps: 24, resolution: 2e-3 };
const SPARSE = {
  lanczosSteps: 200,
  /** But no more than this over the number of cuts, which is about 0.1 s. */
  lanczosWork: 1.5e7,
  resolution: 3e-5,
  /** Multiplications between pauses, a few hundredths of a second. */
  slice: 1e9,
  /** Slices that may still begin once time is up. */
  lateSlices: 3,
};

const spare: { dense?: DualMatrix; sparse?: SparseDualMatrix } = {};

/** The cuts' multipliers must be on a grid on which their sums are exact. */
export function formMatrix(
  problem: Subproblem,
  multipliers: Omit<Multipliers, "diagonal">,
  timeLeft: () => number,
): FormedMatrix {
  if (isSparse(problem)) return formSparse(problem, multipliers, timeLeft);
  const matrix = spare.dense ?? new DualMatrix();
  spare.dense = undefined;
  return {
    ...matrix.form(problem, multipliers),
    // biome-ignore lint/correctness/useYield: a dense matrix is small enough to be factored at once.
    *factors(diagonal) {
      return matrix.factors(diagonal);
    },
    leastEigenvalue: (diagonal) => matrix.leastEigenvalue(diagonal, DENSE.lanczosSteps),
    resolution: DENSE.resolution,
    times: (vector) => matrix.times(vector),
    release: () => {
      spare.dense = matrix;
    },
  };
}

/** A sparse node has no rows, and so no multipliers but those of its cuts. */
function formSparse(
  problem: SparseSubproblem,
  { cuts }: Pick<Multipliers, "cuts">,
  timeLeft: () => number,
): FormedMatrix {
  const matrix = spare.sparse ?? new SparseDualMatrix();
  spare.sparse = undefined;
  const steps = Math.min(SPARSE.lanczosSteps, Math.ceil(SPARSE.lanczosWork / cuts.multipliers.length));
  let lateSlices = 0;
  return {
    ...matrix.form(problem, cuts),
    *factors(diagonal) {
      for (let isBegun = false; ; isBegun = true) {
        yield;
        if (timeLeft() <= 0 && ++lateSlices > SPARSE.lateSlices) return undefined;
        if (!isBegun) matrix.begin(diagonal);
        const succeeds = matrix.advance(SPARSE.slice);
        if (succeeds !== undefined) return succeeds;
      }
    },
    factoringErrors: () => matrix.errors(),
    leastEigenvalue: (diagonal) => matrix.leastEigenvalue(diagonal, steps),
    resolution: SPARSE.resolution,
    times: (vector) => matrix.times(vector),
    release: () => {
      spare.sparse = matrix;
    },
  };
}
