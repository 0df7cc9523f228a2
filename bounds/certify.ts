/**
 * Turns any bound's multipliers into a rigorous number. Nothing else may prune.
 *
 * The multipliers are first put on a binary grid, so that a proof stores the very numbers that were checked. The matrix
 * `M` is then formed with a bound on each row's rounding errors, and one Cholesky factorisation decides. If that runs to
 * its end on `A` in floating point, then `A + cI` is positive definite for `c = (n + 2) u trace(A)` and a little more,
 * where `u` is the unit roundoff (Rump, 2006; one rounding is added for multiplying by the pivot's reciprocal).
 */
import { DualMatrix, type Formed } from "../native/dual-matrix.js";
import { scans } from "../native/scans.js";
import { cutSum, filterCuts } from "./cuts.js";
import { type Certificate, type Multipliers, NO_CUTS, NO_RLT_ROWS } from "./multipliers.js";
import type { Subproblem } from "./subproblem.js";

const ROUNDOFF = 2 ** -53;
/** Bits of the grids: few for cuts, whose sums must be exact, and many for equalities, whose terms must cancel. */
const CUT_BITS = 16;
const EQUALITY_BITS = 44;
/** Grids are no finer than this and values no larger than its reciprocal, far from underflow and overflow. */
const TINY = 2 ** -200;

/** The search for a shift of the diagonal. It decides how tight a bound is, and never whether it holds. */
const SHIFT = {
  /** Enough to find the least eigenvalue to a few percent, for less than a factorisation costs. */
  lanczosSteps: 24,
  /** The first excess over the estimate, as a share of it, so that the first factorisation mostly succeeds. */
  byEigenvalue: 0.1,
  /** A further share of the diagonal's mean size, for an estimate near zero. */
  byDiagonal: 2e-3,
  /** And this much, for a zero matrix. */
  least: 1e-9,
  /** The factor on the excess after a failure. */
  growth: 3,
  /** After so many failures the multipliers are useless. */
  attempts: 40,
};

let workspace: DualMatrix | undefined;

/** Multipliers on their grid, whose matrix is the one in the workspace until the next `Dual` is made. */
class Dual {
  readonly matrix: DualMatrix;
  private readonly formed: Formed;
  private readonly multipliers: Omit<Multipliers, "diagonal">;

  constructor(problem: Subproblem, { cuts, products, equalities }: Multipliers) {
    this.multipliers = {
      cuts: { literals: cuts.literals, multipliers: onGrid(cuts.multipliers, CUT_BITS, 0) },
      products: { ...products, multipliers: products.multipliers.map(inSingle) },
      equalities: equalities.map(({ row, vector }) => ({ row, vector: onGrid(vector, EQUALITY_BITS) })),
    };
    workspace ??= new DualMatrix();
    this.matrix = workspace;
    this.formed = workspace.form(problem, this.multipliers);
  }

  /** The certificate with the largest common shift of the diagonal that keeps it under `target`, if that holds. */
  below(diagonal: Float64Array, target: number): Certificate | undefined {
    const room = target - this.formed.constant;
    const even = shifted(diagonal, (room - sumOf(diagonal)) / diagonal.length);
    const overshoot = this.padded(even).bound - target;
    const roundings = 8 * ROUNDOFF * (Math.abs(target) + diagonal.length * Math.abs(room));
    const certificate = this.at(shifted(even, (-2 * Math.abs(overshoot) - roundings) / diagonal.length));
    return certificate && certificate.bound < target ? certificate : undefined;
  }

  at(diagonal: Float64Array): Certificate | undefined {
    if (!(sumOf(diagonal) < 1 / TINY) || !this.matrix.factors(diagonal)) return undefined;
    const certificate = this.padded(diagonal);
    return Number.isFinite(certificate.bound) ? certificate : undefined;
  }

  /**
   * Raises a diagonal that passed Cholesky's method by the errors of forming and of factoring, and by as much again so
   * that a checker's factorisation passes too. The raised entries are on a grid on which their sum is exact.
   */
  private padded(tested: Float64Array): Certificate {
    const { constant, constantError, rowError } = this.formed;
    const n = tested.length;
    const trace = Math.abs(sumOf(tested)) + sumOf(rowError);
    const margin = 5 * (n + 3) * ROUNDOFF * trace + TINY;
    const grid = gridFor(trace, 51);
    const diagonal = new Float64Array(n);
    for (let i = 0; i < n; i++) diagonal[i] = Math.ceil((tested[i] + (rowError[i] + margin)) / grid) * grid;
    const total = sumOf(diagonal);
    const allowance = constantError + 5 * n * (n + 1) * ROUNDOFF * total + 4 * ROUNDOFF * (Math.abs(constant) + total);
    return { ...this.multipliers, diagonal, bound: constant + total + allowance };
  }
}

/** A certificate whose bound is under `target`, if the multipliers give one. */
export function certifyBelow(problem: Subproblem, multipliers: Multipliers, target: number): Certificate | undefined {
  return new Dual(problem, multipliers).below(multipliers.diagonal, target);
}

/**
 * The same, where `spins` is thought to be the node's best point. Only the cuts that are tight there are kept, and the
 * diagonal is read off the point in double precision, so the bound can come as close to its value as the target asks.
 */
export function certifyAt(
  problem: Subproblem,
  multipliers: Multipliers,
  spins: Int8Array,
  target: number,
): Certificate | undefined {
  const cuts = filterCuts(multipliers.cuts, (cut) => Math.abs(cutSum(multipliers.cuts, cut, spins)) === 1);
  const dual = new Dual(problem, { ...multipliers, cuts });
  const diagonal = dual.matrix.times(Float64Array.from(spins));
  for (let i = 0; i < diagonal.length; i++) diagonal[i] *= spins[i];
  return dual.below(diagonal, target);
}

/**
 * A certificate with about the best bound that the multipliers give. Lanczos's method estimates the shift from below,
 * and the shift is raised until Cholesky's confirms it. Each of `refinements` more factorisations halves the excess.
 */
export function safeBound(problem: Subproblem, multipliers: Multipliers, refinements = 0): Certificate {
  const { diagonal } = multipliers;
  const dual = new Dual(problem, multipliers);
  let low = -dual.matrix.leastEigenvalue(diagonal, SHIFT.lanczosSteps);
  let size = 0;
  for (let i = 0; i < diagonal.length; i++) size += Math.abs(diagonal[i] + low) / diagonal.length;
  let excess = SHIFT.byEigenvalue * Math.min(Math.abs(low), size) + SHIFT.byDiagonal * size + SHIFT.least;
  for (
    let attempt = 0;
    attempt < SHIFT.attempts && Number.isFinite(low + excess);
    attempt++, low += excess, excess *= SHIFT.growth
  ) {
    let certificate = dual.at(shifted(diagonal, low + excess));
    if (!certificate) continue;
    for (let k = 0; k < refinements; k++) {
      excess /= 2;
      const tighter = dual.at(shifted(diagonal, low + excess));
      if (tighter) certificate = tighter;
      else low += excess;
    }
    return certificate;
  }
  return dominantBound(problem);
}

/** For multipliers that are not even finite: no multipliers, and a diagonal that dominates its row. */
function dominantBound(problem: Subproblem): Certificate {
  const { size, weights } = problem;
  const diagonal = new Float64Array(size).map(
    (_, i) => 1 + 0.501 * sumOf(weights.slice(i * size, (i + 1) * size).map(Math.abs)),
  );
  const certificate = new Dual(problem, { diagonal, cuts: NO_CUTS, products: NO_RLT_ROWS, equalities: [] }).at(
    diagonal,
  );
  if (!certificate) throw new Error("a diagonally dominant matrix failed Cholesky's method");
  return certificate;
}

/** The power of two of which `value` is at most 2^bits times. */
function gridFor(value: number, bits: number): number {
  return Math.max(TINY, powerOfTwo(Math.ceil(Math.log2(value)) - bits));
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
  for (let i = 0; i < values.length; i++) result[i] = values[i] + by;
  return result;
}

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Built from its bits, since the language does not promise that `2 ** exponent` is exact. */
function powerOfTwo(exponent: number): number {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setUint16(0, Math.min(2046, Math.max(1, exponent + 1023)) << 4);
  return bits.getFloat64(0);
}
