/**
 * An exact lower bound on `s'Ts` over spins. For any integer matrix `F` and the remainder `R = T - FF'`, it is at least
 * `s'Rs`, and so at least the trace of `R` less the sizes of its other entries. `F` is a floating-point Cholesky factor,
 * rounded. It is not trusted: a poor one only makes the bound weak.
 */
import { demand } from "./error.js";
import type { ProgressMeter } from "./progress.js";
import { magnitude } from "./system.js";

/** An entry of `F` is three digits to this base, each at most 2^19 in size, so their products add up exactly. */
const DIGIT_BITS = 20;
const BASE = 2 ** DIGIT_BITS;
const FACTOR_BITS = 58;
/** What is added to the diagonal, as a share of the trace, so that a singular matrix still has a factor. */
const SHIFTS = [0, 2 ** -44];

const importMatrices = () => import("ml-matrix");
/** Imported at the first certificate, and not looked up again for each. */
let matrices: ReturnType<typeof importMatrices> | undefined;

/** `matrix` holds the lower triangle of `T`, row `i` starting at `i * size`. */
export async function leastOfForm(matrix: readonly bigint[], size: number, meter: ProgressMeter): Promise<bigint> {
  const { rows, exponent } = inDigits(await trialFactor(matrix, size));
  const [digit, scale] = [BigInt(DIGIT_BITS), BigInt(2 * exponent)];
  const sums = new Float64Array(5);
  let least = 0n;
  for (let i = 0; i < size; i++) {
    if (meter.isDue) await meter.rest();
    for (let j = 0; j <= i; j++) {
      multiplyRows(rows[i], rows[j], sums);
      let product = BigInt(sums[0]);
      for (let k = 1; k < sums.length; k++) product = (product << digit) + BigInt(sums[k]);
      const remainder = matrix[i * size + j] - (product << scale);
      least += i === j ? remainder : -2n * magnitude(remainder);
    }
  }
  return least;
}

/** The rows of a lower triangular factor, each as far as the diagonal. Every entry is finite. */
async function trialFactor(matrix: readonly bigint[], size: number): Promise<number[][]> {
  matrices ??= importMatrices();
  const { CholeskyDecomposition, Matrix } = await matrices;
  const near = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = Number(matrix[i * size + j]);
      near.set(i, j, entry).set(j, i, entry);
    }
  }
  const trace = near.trace();
  for (const shift of SHIFTS) {
    for (let i = 0; i < size; i++) near.set(i, i, near.get(i, i) + shift * trace + 1);
    const cholesky = new CholeskyDecomposition(near);
    if (!cholesky.isPositiveDefinite()) continue;
    const rows = Array.from({ length: size }, (_, i) => cholesky.lowerTriangularMatrix.getRow(i).slice(0, i + 1));
    if (rows.every((row) => row.every(Number.isFinite))) return rows;
  }
  demand(false, "the matrix of its certificate is not positive semidefinite");
}

/** The factor, rounded to whole multiples of `2^exponent`, with three digits for each entry, the highest first. */
function inDigits(factor: readonly number[][]): { rows: Float64Array[]; exponent: number } {
  let largest = 0;
  for (const row of factor) for (const entry of row) largest = Math.max(largest, Math.abs(entry));
  let exponent = 0;
  let unit = 1;
  for (; largest / unit > 2 ** FACTOR_BITS; unit *= 2) exponent++;
  const rows = factor.map((row) => {
    const digits = new Float64Array(3 * row.length);
    for (let k = 0; k < row.length; k++) {
      let rest = row[k] / unit;
      for (let d = 0, place = BASE * BASE; d < 3; d++, place /= BASE) {
        digits[3 * k + d] = Math.round(rest / place);
        rest -= digits[3 * k + d] * place;
      }
    }
    return digits;
  });
  return { rows, exponent };
}

/** The inner product of a row and one that is no longer, as five digits that are not yet carried. */
function multiplyRows(a: Float64Array, b: Float64Array, sums: Float64Array): void {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let s4 = 0;
  for (let k = 0; k < b.length; k += 3) {
    s0 += a[k] * b[k];
    s1 += a[k] * b[k + 1] + a[k + 1] * b[k];
    s2 += a[k] * b[k + 2] + a[k + 1] * b[k + 1] + a[k + 2] * b[k];
    s3 += a[k + 1] * b[k + 2] + a[k + 2] * b[k + 1];
    s4 += a[k + 2] * b[k + 2];
  }
  sums[0] = s0;
  sums[1] = s1;
  sums[2] = s2;
  sums[3] = s3;
  sums[4] = s4;
}
