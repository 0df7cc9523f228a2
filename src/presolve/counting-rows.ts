/**
 * A knapsack holds at most as many items as the lightest ones that fit. The relaxation does not know that, and mixes
 * points of one item more with points of one fewer, so the count is added as a row (Helmberg, Rendl and Weismantel, 2000).
 */

import type { Row } from "../../core/rows.js";
import { l1Norm, type Terms } from "../../core/terms.js";

const PARAMETERS = {
  /** Propagation already finds what the count would say of a shorter row. */
  shortestRow: 8,
  /** With more knapsack rows than this, pricing their counts costs more than it gains. */
  mostRows: 16,
};

/** Rows that follow from the linear inequalities, and cut off no point that meets them. */
export function countingRows(rows: readonly Row[]): Row[] {
  const knapsacks = rows.filter(
    ({ from, lower, upper }) => lower !== upper && from.length >= PARAMETERS.shortestRow && from.every((v) => v === 0),
  );
  if (knapsacks.length > PARAMETERS.mostRows) return [];
  return knapsacks.flatMap((row) => {
    const [lower, upper] = [-mostOfSigns(row, -row.lower), mostOfSigns(row, row.upper)];
    return lower > -Infinity || upper < Infinity ? [{ ...row, weight: row.weight.map(Math.sign), lower, upper }] : [];
  });
}

/** The largest sum of the terms' signs at which their sum is at most `side`; Infinity if the side says no less. */
function mostOfSigns(terms: Terms, side: number): number {
  let slack = side + l1Norm(terms);
  for (const [count, size] of terms.weight.map(Math.abs).sort().entries()) {
    if (2 * size > slack) return slack > 0 ? 2 * count - terms.weight.length : Infinity;
    slack -= 2 * size;
  }
  return Infinity;
}
