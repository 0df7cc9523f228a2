/**
 * Turns any bound's multipliers into a rigorous number. Nothing else may prune.
 *
 * The multipliers are first put on a binary grid, so that a proof stores the very numbers that were checked. The matrix
 * `M` is then formed with a bound on each row's rounding errors, and one Cholesky factorisation decides. If that runs to
 * its end on `A` in floating point, then `A + cI` is positive definite for `c = (n + 2) u trace(A)` and a little more,
 * where `u` is the unit roundoff (Rump, 2006; one rounding is added for multiplying by the pivot's reciprocal).
 *
 * On a sparse node that would be too much for an objective with many digits, so there the errors are bounded row by row
 * from the factor itself. Such a certificate leaves no room for a checker, and is never put in a proof.
 */
import { type Pausing, withoutPauses } from "../core/pausing.js";
import { tightCuts } from "../native/cuts.js";
import { scans } from "../native/scans.js";
import { type FormedMatrix, formMatrix } from "./dual-matrix.js";
import { type Certificate, type Cuts, type Multipliers, NO_CUTS, NO_RLT_ROWS } from "./multipliers.js";
import { absoluteRowSums, isSparse, type Subproblem } from "./subproblem.js";
import { sum } from "./vectors.js";

const ROUNDOFF = 2 ** -53;
/** Bits of the grids: few for cuts, whose sums must be exact, and many for equalities, whose terms must cancel. */
const CUT_BITS = 16;
const SPARSE_CUT_BITS = 24;
const EQUALITY_BITS = 44;
/** Grids are no finer than this and values no larger than its reciprocal, far from underflow and overflow. */
const TINY = 2 ** -200;

/** The search for a shift of the diagonal. It decides how tight a bound is, and never whether it holds. */
const SHIFT = {
  /** The first excess over the estimate, as a share of it, so that the first factorisation mostly succeeds. */
  byEigenvalue: 0.1,
  /** To that comes the estimate's resolution, and this much for a zero matrix. */
  least: 1e-9,
  /** The factor on the excess after a failure. */
  growth: 3,
  /** After so many failures the multipliers are useless. */
  attempts: 40,
};

const UNLIMITED = (): number => Infinity;

/** Multipliers on their grid, and their matrix. */
class Dual {
  readonly matrix: FormedMatrix;
  isOutOfTime = false;
  private readonly multipliers: Omit<Multipliers, "diagonal">;

  constructor(problem: Subproblem, { cuts, products, equalities }: Multipliers, timeLeft: () => number) {
    this.multipliers = {
      cuts: { literals: cuts.literals, multipliers: onGrid(cuts.multipliers, cutBitsFor(problem, cuts), 0) },
      products: { ...products, multipliers: products.multipliers.map(inSingle) },
      equalities: equalities.map(({ row, vector }) => ({ row, vector: onGrid(vector, EQUALITY_BITS) })),
    };
    this.matrix = formMatrix(problem, this.multipliers, timeLeft);
  }

  /** The certificate with the largest common shift of the diagonal that keeps it under `target`, if that holds. */
  *below(diagonal: Float64Array, target: number): Pausing<Certificate | undefined> {
    const room = target - this.matrix.constant;
    const even = shifted(diagonal, (room - sum(diagonal)) / diagonal.length);
    let overshoot = Math.abs(this.padded(even).bound - target);
    const roundings = 8 * ROUNDOFF * (Math.abs(target) + diagonal.length * Math.abs(room));
    // A sparse matrix's errors are known only once it has been factored.
    for (let attempt = 0; attempt < 2; attempt++) {
      const certificate = yield* this.at(shifted(even, (-2 * overshoot - roundings) / diagonal.length));
      if (!certificate || certificate.bound < target) return certificate;
      overshoot += certificate.bound - target + overshoot;
    }
    return undefined;
  }

  *at(diagonal: Float64Array): Pausing<Certificate | undefined> {
    if (!(sum(diagonal) < 1 / TINY)) return undefined;
    const succeeds = yield* this.matrix.factors(diagonal);
    this.isOutOfTime = succeeds === undefined;
    const certificate = succeeds ? this.padded(diagonal, this.matrix.factoringErrors?.()) : undefined;
    return Number.isFinite(certificate?.bound) ? certificate : undefined;
  }

  /**
   * Raises a diagonal that passed Cholesky's method by the errors of forming and of factoring, and a dense one by as much
   * again so that a checker's factorisation passes too. The raised entries are on a grid on which their sum is exact.
   */
  private padded(tested: Float64Array, factoringErrors?: Float64Array): Certificate {
    const { constant, constantError, rowError } = this.matrix;
    const n = tested.length;
    const error = factoringErrors ? rowError.map((forming, i) => forming + factoringErrors[i]) : rowError;
    const trace = Math.abs(sum(tested)) + sum(error);
    const denseRoundoff = this.matrix.factoringErrors ? 0 : ROUNDOFF;
    const margin = 5 * (n + 3) * denseRoundoff * trace + TINY;
    const grid = gridFor(trace);
    const diagonal = new Float64Array(n);
    for (let i = 0; i < n; i++) diagonal[i] = Math.ceil((tested[i] + (error[i] + margin)) / grid) * grid;
    const total = sum(diagonal);
    const allowance =
      constantError + 5 * n * (n + 1) * denseRoundoff * total + 4 * ROUNDOFF * (Math.abs(constant) + total);
    return { ...this.multipliers, diagonal, bound: constant + total + allowance };
  }
}

/** A certificate whose bound is under `target`, if the multipliers give one. */
export function* certifyBelow(
  problem: Subproblem,
  multipliers: Multipliers,
  target: number,
  timeLeft = UNLIMITED,
): Pausing<Certificate | undefined> {
  const dual = new Dual(problem, multipliers, timeLeft);
  const certificate = yield* dual.below(multipliers.diagonal, target);
  dual.matrix.release();
  return certificate;
}

/**
 * The same, where `spins` is thought to be the node's best point. Only the cuts that are tight there are kept, and the
 * diagonal is read off the point in double precision, so the bound can come as close to its value as the target asks.
 */
export function* certifyAt(
  problem: Subproblem,
  multipliers: Multipliers,
  spins: Int8Array,
  target: number,
  timeLeft = UNLIMITED,
): Pausing<Certificate | undefined> {
  const cuts = tightCuts(multipliers.cuts, spins);
  const dual = new Dual(problem, { ...multipliers, cuts }, timeLeft);
  const diagonal = dual.matrix.times(Float64Array.from(spins));
  for (let i = 0; i < diagonal.length; i++) diagonal[i] *= spins[i];
  const certificate = yield* dual.below(diagonal, target);
  dual.matrix.release();
  return certificate;
}

/**
 * A certificate with about the best bound that the multipliers give. Lanczos's method estimates the shift from below,
 * and the shift is raised until Cholesky's confirms it. Each of `refinements` more factorisations halves the excess.
 * Only a sparse node can run out of time, and so be left without one.
 */
export function* findSafeBound(
  problem: Subproblem,
  multipliers: Multipliers,
  refinements: number,
  timeLeft: () => number,
): Pausing<Certificate | undefined> {
  const { diagonal } = multipliers;
  const dual = new Dual(problem, multipliers, timeLeft);
  let low = -dual.matrix.leastEigenvalue(diagonal);
  let size = 0;
  for (let i = 0; i < diagonal.length; i++) size += Math.abs(diagonal[i] + low) / diagonal.length;
  let excess = SHIFT.byEigenvalue * Math.min(Math.abs(low), size) + dual.matrix.resolution * size + SHIFT.least;
  let certificate: Certificate | undefined;
  for (let attempt = 0; attempt < SHIFT.attempts && Number.isFinite(low + excess) && !dual.isOutOfTime; attempt++) {
    certificate = yield* dual.at(shifted(diagonal, low + excess));
    if (certificate) break;
    [low, excess] = [low + excess, excess * SHIFT.growth];
  }
  for (let k = 0; certificate && k < refinements && !dual.isOutOfTime; k++) {
    excess /= 2;
    const tighter: Certificate | undefined = yield* dual.at(shifted(diagonal, low + excess));
    if (tighter) certificate = tighter;
    else low += excess;
  }
  dual.matrix.release();
  return certificate || dual.isOutOfTime ? certificate : yield* dominantBound(problem, timeLeft);
}

/** The same, with no pause and no limit. */
export function safeBound(problem: Subproblem, multipliers: Multipliers, refinements = 0): Certificate {
  const certificate = withoutPauses(findSafeBound(problem, multipliers, refinements, UNLIMITED));
  if (!certificate) throw new Error("a diagonally dominant matrix failed Cholesky's method");
  return certificate;
}

/** For multipliers that are not even finite: no multipliers, and a diagonal that dominates its row. */
function* dominantBound(problem: Subproblem, timeLeft: () => number): Pausing<Certificate | undefined> {
  const diagonal = absoluteRowSums(problem).map((row) => 1 + 0.501 * row);
  const dual = new Dual(problem, { diagonal, cuts: NO_CUTS, products: NO_RLT_ROWS, equalities: [] }, timeLeft);
  const certificate = yield* dual.at(diagonal);
  dual.matrix.release();
  return certificate;
}

/**
 * On thousands of vertices the coarse grid would cost more than a step of the objective. A cut adds at most 121 times
 * its multiplier to a sum, so all sums stay under 2^53 steps of the grid.
 */
function cutBitsFor(problem: Subproblem, { multipliers }: Cuts): number {
  return isSparse(problem) ? Math.min(SPARSE_CUT_BITS, 45 - (32 - Math.clz32(multipliers.length))) : CUT_BITS;
}

/** The power of two of which `value` is at most 2^51 times. */
function gridFor(value: number): number {
  return Math.max(TINY, powerOfTwo(Math.ceil(Math.log2(value)) - 51));
}

/** Values under `least`, and wild ones, become zero, which is always valid. */
function onGrid(values: Float64Array, bits: number, least = -1 / TINY): Float64Array {
  return scans().onGrid(values, bits, least, 1 / TINY);
}

/** Rows may differ vastly in weight, so each RLT row's multiplier keeps its own exponent. A wild one becomes zero. */
function inSingle(value: number): number {
  const single = Math.fround(value);
  return Number.isFinite(single) ? single : 0;
}

function shifted(values: Float64Array, by: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0, { length } = values; i < length; i++) result[i] = values[i] + by;
  return result;
}

/** Built from its bits, since the language does not promise that `2 ** exponent` is exact. */
function powerOfTwo(exponent: number): number {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setUint16(0, Math.min(2046, Math.max(1, exponent + 1023)) << 4);
  return bits.getFloat64(0);
}
