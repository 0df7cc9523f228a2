/**
 * A knapsack holds at most as many items as the lightest ones that fit. The relaxation does not know that, and mixes
 * points of one item more with points of one fewer, so the count is added as a row (Helmberg, Rendl and Weismantel, 2000).
 */

import type { Row } from "../../core/rows.js";
import type { Terms } from "../../core/terms.js";
import { l1Norm } from "../../core/terms.js";

/** Propagation sees through shorter rows, and with more rows than this their pricing costs more than it gains. */
const SHORTEST = 8;
const MOST_ROWS = 16;

/** Rows that follow from the linear inequalities, and cut off no point that meets them. */
export function countingRows(rows: readonly Row[]): Row[] {
  const knapsacks = rows.filter(
    ({ from, lower, upper }) => lower !== upper && from.length >= SHORTEST && from.every((v) => v === 0),
  );
  if (knapsacks.length > MOST_ROWS) return [];
  return knapsacks.flatMap((row) => {
    const [lower, upper] = [-mostOfSigns(row, -row.lower), mostOfSigns(row, row.upper)];
    return lower > -Infinity || upper < Infinity ? [{ ...row, weight: row.weight.map(Math.sign), lower, upper }] : [];
  });
}

/** The largest sum of the terms' signs at which their sum is at most `side`; Infinity if the side says no less. */
function mostOfSigns(terms: Terms, side: number): number {
  let room = side + l1Norm(terms);
  for (const [count, size] of terms.weight.map(Math.abs).sort().entries()) {
    if (2 * size > room) return room > 0 ? 2 * count - terms.weight.length : Infinity;
    room -= 2 * size;
  }
  return Infinity;
}
