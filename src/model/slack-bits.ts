/** The bits that only make a squared row an inequality. Leaving any bits out of a row, and widening it by their range, is safe. */
import { LINEAR, type Polynomial } from "./polynomial.js";

interface WeightedRow {
  readonly bits: readonly number[];
  readonly coefficients: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

/**
 * For each row, from the smallest up, the places of the bits that are used nowhere else and whose sums fill a range. A
 * row has none if its coefficients are all of one size, or if nothing else would be left of it.
 */
export function slacksOf(rows: readonly WeightedRow[], remainder: Polynomial, others: readonly number[]): number[][] {
  const uses = new Map<number, number>();
  for (const list of [remainder.first, remainder.second, others, ...rows.map(({ bits }) => bits)])
    for (const bit of list) if (bit !== LINEAR) uses.set(bit, (uses.get(bit) ?? 0) + 1);
  return rows.map(({ bits, coefficients, lower, upper }) => {
    const sizeOf = (k: number): number => Math.abs(coefficients[k]);
    const unused = [...bits.keys()].filter((k) => uses.get(bits[k]) === 1).sort((k, l) => sizeOf(k) - sizeOf(l));
    if (unused.length === bits.length || coefficients.every((a) => Math.abs(a) === 1)) return [];
    let width = upper - lower;
    return unused.filter((k) => {
      const fits = sizeOf(k) <= width + 1;
      if (fits) width += sizeOf(k);
      return fits;
    });
  });
}

/** The row without the bits at these places, and with sides that admit whatever they could add. */
export function withoutSlack({ bits, coefficients, lower, upper }: WeightedRow, slack: readonly number[]): WeightedRow {
  const isKept = (_: number, k: number): boolean => !slack.includes(k);
  return {
    bits: bits.filter(isKept),
    coefficients: coefficients.filter(isKept),
    lower: slack.reduce((side, k) => side - Math.max(0, coefficients[k]), lower),
    upper: slack.reduce((side, k) => side - Math.min(0, coefficients[k]), upper),
  };
}

/** Sets the slack bits of a point so that it misses the row by as little as they allow. */
export function fillSlack(point: number[], { bits, coefficients, upper }: WeightedRow, slack: readonly number[]): void {
  for (const k of slack) point[bits[k]] = coefficients[k] < 0 ? 1 : 0;
  let room = bits.reduce((left, bit, k) => left - coefficients[k] * point[bit], upper);
  for (const k of slack.toReversed()) {
    if (Math.abs(coefficients[k]) > room) continue;
    point[bits[k]] ^= 1;
    room -= Math.abs(coefficients[k]);
  }
}
