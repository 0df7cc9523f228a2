/**
 * The best rounding of a single inequality, by the heuristic of Marchand and Wolsey (2001): try the coefficients of the
 * fractional columns as divisors, and then other complements. On a knapsack row that gives lifted covers, and the
 * divisor that passes every coefficient tightens a big-M row.
 */
import { type Inequality, slackAt } from "./inequalities.js";
import { modulo, roundedCoefficient, roundingCut } from "./mixed-integer-rounding.js";
import type { SparseSum } from "./sparse-sum.js";

const PARAMETERS = {
  /** A column nearer than this to 0 or 1 is not fractional. */
  tolerance: 1e-6,
  /** Only so many fractional columns give a divisor, or are tried with the other complement. */
  mostTried: 12,
  leastEfficacy: 1e-4,
};

interface Choice {
  readonly divisor: number;
  readonly isComplemented: readonly boolean[];
  readonly efficacy: number;
}

export function rowCuts(row: Inequality, x: Float64Array, sum: SparseSum): Inequality[] {
  const { columns, coefficients } = row;
  const distance = (k: number): number => Math.min(x[columns[k]], 1 - x[columns[k]]);
  const all: number[] = [];
  let [largest, movable] = [0, 0];
  for (let k = 0; k < columns.length; k++) {
    largest = Math.max(largest, Math.abs(coefficients[k]));
    if (distance(k) <= PARAMETERS.tolerance) continue;
    all.push(k);
    movable += Math.abs(coefficients[k]) * (coefficients[k] > 0 ? x[columns[k]] : 1 - x[columns[k]]);
  }
  // If the row holds with each fractional column at its worse end, the point is a mean of feasible ones.
  if (largest <= 1 || all.length === 0 || slackAt(row, x) >= movable) return [];
  const fractional = all.sort((a, b) => distance(b) - distance(a)).slice(0, PARAMETERS.mostTried);

  const tried = (divisor: number, isComplemented: readonly boolean[]): Choice => ({
    divisor,
    isComplemented,
    efficacy: efficacyOf(row, x, divisor, isComplemented),
  });
  const better = (a: Choice, b: Choice): Choice => (b.efficacy > a.efficacy + 1e-9 ? b : a);
  const divisors = [...new Set([largest, ...fractional.map((k) => Math.abs(coefficients[k]))])];
  const bestFor = (isComplemented: readonly boolean[]): Choice =>
    divisors.map((divisor) => tried(divisor, isComplemented)).reduce(better);
  let best = bestFor(Array.from(columns, (column) => x[column] > 0.5));
  for (const k of fractional) {
    const flipped = best.isComplemented.with(k, !best.isComplemented[k]);
    // Earlier cuts are many and dense, so only the model's rows have every divisor tried again.
    best = better(best, row.origin.kind === "row" ? bestFor(flipped) : tried(best.divisor, flipped));
  }
  const whole = best.divisor;
  for (const parts of [2, 4, 8]) best = better(best, tried(Math.ceil(whole / parts), best.isComplemented));

  const isNegative = Array.from(coefficients, (a) => a < 0);
  return [best, tried(largest + 1, isNegative)].flatMap(({ divisor, isComplemented, efficacy }) => {
    if (!(efficacy > PARAMETERS.leastEfficacy)) return [];
    const complemented = new Set(columns.filter((_, k) => isComplemented[k]));
    return roundingCut({ parts: [row], factors: [1], divisor }, (column) => complemented.has(column), sum) ?? [];
  });
}

/** The distance by which the cut would miss the point. */
function efficacyOf(
  { columns, coefficients, side }: Inequality,
  x: Float64Array,
  divisor: number,
  isComplemented: readonly boolean[],
): number {
  for (let k = 0; k < columns.length; k++) if (isComplemented[k]) side -= coefficients[k];
  const r = modulo(side, divisor);
  if (r === 0) return -Infinity;
  let violation = roundedCoefficient(side, divisor, r);
  let squares = 0;
  for (let k = 0; k < columns.length; k++) {
    // As `roundedCoefficient`, without its slow remainder: this is only an estimate.
    const signed = isComplemented[k] ? -coefficients[k] : coefficients[k];
    const quotient = Math.floor(signed / divisor);
    const a = r * quotient + Math.min(signed - quotient * divisor, r);
    violation -= a * (isComplemented[k] ? 1 - x[columns[k]] : x[columns[k]]);
    squares += a * a;
  }
  return violation / Math.sqrt(squares || 1);
}
