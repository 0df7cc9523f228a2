/** How far a point misses the rows that were found. */
import type { SquaredRow } from "../model/penalty-form.js";

export function activityOf({ bits, coefficients }: SquaredRow, point: ArrayLike<number>): number {
  return bits.reduce((sum, bit, k) => sum + coefficients[k] * point[bit], 0);
}

/** Under the lower side, and over the upper. */
export function missesOf(row: SquaredRow, point: ArrayLike<number>): [number, number] {
  const activity = activityOf(row, point);
  return [Math.max(0, row.lower - activity), Math.max(0, activity - row.upper)];
}
