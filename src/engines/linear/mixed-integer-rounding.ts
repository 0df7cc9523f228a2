/**
 * Mixed-integer rounding (Nemhauser and Wolsey, 1990), in whole numbers, so that every cut is exactly valid. It is the
 * one rule behind Gomory's cuts, those of single rows, and tightened coefficients.
 *
 * Each part, less its slack, is an equation. These are added up with whole factors, and some columns are replaced by
 * their complements. With `r` the side modulo the divisor, rounding turns each coefficient `a` of a column or a slack
 * into `r * floor(a / divisor) + min(a mod divisor, r)`. Then the slacks and the complements are put back. Last, the cut is
 * divided by a scale, with its coefficients rounded to the nearest and its side weakened to make up for that.
 */
import { gcd } from "../../../core/lattice.js";
import type { Inequality, MixedIntegerRounding } from "./inequalities.js";
import type { SparseSum } from "./sparse-sum.js";

/** With the parts' sizes under this, no number on the way passes 2^53. */
export const LARGEST_SUM = 2 ** 49;
/** Larger coefficients would make the simplex method unstable, and further cuts inexact. */
const LARGEST_COEFFICIENT = 2 ** 17;

export function sizeOf({ coefficients, side }: Inequality): number {
  let size = Math.abs(side) + 1;
  for (let k = 0; k < coefficients.length; k++) size += Math.abs(coefficients[k]);
  return size;
}

/** For whole numbers, and a positive divisor. */
export function modulo(value: number, divisor: number): number {
  const rest = value % divisor;
  return rest < 0 ? rest + divisor : rest + 0;
}

export function roundedCoefficient(a: number, divisor: number, r: number): number {
  const rest = modulo(a, divisor);
  return r * ((a - rest) / divisor) + Math.min(rest, r);
}

/** Undefined if the divisor divides the side, or the numbers are too large. `sum` is scratch. */
export function roundingCut(
  { parts, factors, divisor }: Pick<MixedIntegerRounding, "parts" | "factors" | "divisor">,
  isComplemented: (column: number) => boolean,
  sum: SparseSum,
): Inequality | undefined {
  const size = parts.reduce((total, part, p) => total + Math.abs(factors[p]) * sizeOf(part), 0);
  if (!(size <= LARGEST_SUM && divisor >= 1 && divisor <= LARGEST_SUM)) return undefined;
  sum.clear();
  const { columns, values } = sum;
  let side = 0;
  for (const [p, part] of parts.entries()) {
    sum.add(part, factors[p]);
    side += factors[p] * part.side;
  }
  const complemented = columns.filter((column) => values[column] !== 0 && isComplemented(column));
  for (const column of complemented) [side, values[column]] = [side - values[column], -values[column]];
  const r = modulo(side, divisor);
  if (r === 0) return undefined;

  side = roundedCoefficient(side, divisor, r);
  for (const column of columns) values[column] = roundedCoefficient(values[column], divisor, r);
  for (const column of complemented) [side, values[column]] = [side - values[column], -values[column]];
  for (const [p, part] of parts.entries()) {
    const ofSlack = roundedCoefficient(-factors[p], divisor, r);
    if (ofSlack !== 0) sum.add(part, ofSlack);
    side += ofSlack * part.side;
  }

  const scale = scaleFor(sum);
  for (const column of columns) {
    const raised = values[column] + Math.floor(scale / 2);
    const nearest = (raised - modulo(raised, scale)) / scale;
    side -= Math.max(0, values[column] - scale * nearest);
    values[column] = nearest;
  }
  const kept = Int32Array.from(columns.filter((column) => values[column] !== 0));
  return {
    columns: kept,
    coefficients: Float64Array.from(kept, (column) => values[column]),
    side: (side + modulo(-side, scale)) / scale,
    origin: { kind: "rounding", parts, factors, complemented, divisor, scale },
  };
}

/** The common divisor, which loses nothing, if that leaves the coefficients small. */
function scaleFor({ columns, values }: SparseSum): number {
  let [common, largest] = [0, 0];
  for (const column of columns) {
    if (common !== 1) common = gcd(values[column], common);
    largest = Math.max(largest, Math.abs(values[column]));
  }
  return largest <= LARGEST_COEFFICIENT * common ? common || 1 : Math.ceil(largest / LARGEST_COEFFICIENT);
}
