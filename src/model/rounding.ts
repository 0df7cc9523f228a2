/**
 * Writers round: a third becomes 0.333333333333, and arithmetic in doubles turns 3 into 2.9999999999999996. A long
 * decimal is taken for a simple number only if a random one would next to never lie as near to one as simple.
 * Proofs rest on this reading, so a change here needs a new version of the proof format.
 */

import type { Constraint } from "./data.js";
import {
  absolute,
  commonStep,
  compare,
  type Decimal,
  decimal,
  type Exact,
  formatExact,
  multiply,
  parseExact,
  powerOfTen,
  quotient,
  subtract,
  toNumber,
} from "./exact.js";
import { entriesIn } from "./exact-list.js";
import { addProduct, monomialsOf, polynomial } from "./polynomial.js";

/** `written` stands for `numerator / denominator`. The denominator is 1 for a number that has a last digit. */
export interface Rounding {
  readonly written: Exact;
  readonly numerator: Exact;
  readonly denominator: number;
  /** The chance that a random number comes as near, as a share of the most that is allowed. */
  readonly doubt: number;
}

/** From here on a number has all the digits of a double. */
const FULL_DIGITS = 15;
/** What a few operations in doubles lose, as a share of the number. */
const NOISE = 2 ** -49;
const MOST_CHANCE = { full: 1e-7, shortened: 1e-5 };
const MOST_FACTOR = decimal(10n ** 100n);

function digitsOf({ units }: Decimal): number {
  return (units < 0n ? -units : units).toString().length;
}

function isLong(value: Exact | null): value is Decimal {
  if (value === null || typeof value === "number" || value.places === 0) return false;
  return digitsOf(value) >= (value.places >= 6 ? 9 : FULL_DIGITS);
}

/** The simple number that a long decimal plainly is a rounding of, if there is one. */
export function roundingOf(written: Exact | null): Rounding | undefined {
  if (!isLong(written)) return undefined;
  const [digits, double] = [digitsOf(written), toNumber(written)];
  const error = Math.max(10 ** -written.places, NOISE * Math.abs(double));
  if (!(error > 0 && error < 1)) return undefined;
  const allowed = digits >= FULL_DIGITS ? MOST_CHANCE.full : MOST_CHANCE.shortened;
  const isNear = (numerator: Exact, denominator: number): boolean =>
    toNumber(absolute(subtract(multiply(written, denominator), numerator))) <= 1.001 * error * denominator;

  // Printing leaves a short decimal as it is, so 0.999999999 is meant. Only a double can be a short decimal with noise.
  const isDouble =
    digits <= 17 || (digits <= 100 && compare(parseExact(double.toPrecision(digits)) ?? 0, written) === 0);
  const short = digits >= FULL_DIGITS && isDouble ? parseExact(double.toPrecision(8)) : undefined;
  if (short !== undefined && isNear(short, 1)) {
    const doubt = (2 * error * 10 ** (typeof short === "number" ? 0 : short.places)) / allowed;
    if (doubt <= 1) return { written, numerator: short, denominator: 1, doubt };
  }

  // Any fraction that comes this near is a convergent of the continued fraction.
  const sign = written.units < 0n ? -1n : 1n;
  let [top, bottom] = [sign * written.units, powerOfTen(written.places)];
  for (let [p, q, lastP, lastQ] = [1n, 0n, 0n, 1n]; bottom !== 0n; [top, bottom] = [bottom, top % bottom]) {
    [p, q, lastP, lastQ] = [(top / bottom) * p + lastP, (top / bottom) * q + lastQ, p, q];
    const [numerator, denominator] = [decimal(sign * p), Number(q)];
    const doubt = (error * denominator * denominator) / allowed;
    if (doubt > 1) return undefined;
    if (!isNear(numerator, denominator)) continue;
    return quotient(1, denominator) === undefined ? { written, numerator, denominator, doubt } : undefined;
  }
  return undefined;
}

export interface RoundedRow {
  /** With the simple numbers, and multiplied through by `factor` to clear their denominators. */
  readonly row: Constraint;
  readonly factor: Exact;
  readonly example: Rounding;
}

/**
 * The rows in which every long decimal is a rounding, by their places. The more long decimals the other rows hold, the
 * more chances there were for an accident, and the plainer a rounding must be.
 */
export function roundedRows(constraints: readonly Constraint[]): Map<number, RoundedRow> {
  const candidates = new Map<number, Rounding[]>();
  let chances = 1;
  for (const [r, { body, lower, upper }] of constraints.entries()) {
    const higher = body.higher?.map(({ coefficient }) => coefficient) ?? [];
    const long = entriesIn(body.coefficients)
      .filter(isLong)
      .concat([...higher, body.constant, lower, upper].filter(isLong));
    const roundings: Rounding[] = [];
    for (let next = roundingOf(long[0] ?? null); next; next = roundingOf(long[roundings.length] ?? null)) {
      roundings.push(next);
    }
    if (roundings.length < long.length) chances += long.length;
    else if (long.length > 0) candidates.set(r, roundings);
  }
  const rounded = new Map<number, RoundedRow>();
  for (const [r, roundings] of candidates) {
    const factor = roundings.every(({ doubt }) => doubt * chances <= 1) ? commonDenominator(roundings) : undefined;
    if (factor) rounded.set(r, { row: cleared(constraints[r], roundings, factor), factor, example: roundings[0] });
  }
  return rounded;
}

function commonDenominator(roundings: readonly Rounding[]): Exact | undefined {
  let factor: Exact = 1;
  for (const { denominator } of roundings) {
    factor = multiply(factor, denominator / toNumber(commonStep(factor, denominator)));
    if (compare(factor, MOST_FACTOR) > 0) return undefined;
  }
  return factor;
}

function cleared(row: Constraint, roundings: readonly Rounding[], factor: Exact): Constraint {
  const byNumber = new Map(roundings.map((rounding) => [formatExact(rounding.written), rounding]));
  const read = (value: Exact): Exact => {
    const { numerator = value, denominator = 1 } = byNumber.get(formatExact(value)) ?? {};
    return multiply(numerator, quotient(factor, denominator) as Exact);
  };
  const body = polynomial(read(row.body.constant));
  for (const { coefficient, factors } of monomialsOf(row.body)) addProduct(body, read(coefficient), factors);
  const [lower, upper] = [row.lower, row.upper].map((side) => (side === null ? null : read(side)));
  return { ...row, body, lower, upper };
}
