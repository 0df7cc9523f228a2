/** Constraints, each a function with two sides. */
import { type Spins, sumAt, type Terms } from "./terms.js";

export interface Row extends Terms {
  readonly lower: number;
  readonly upper: number;
}

/** A row with too many digits for doubles. Its place in `rows` holds a rounded row that cuts off no feasible point. */
export interface LongRow {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: readonly bigint[];
  readonly lower: bigint | null;
  readonly upper: bigint | null;
}

/** Row `r` is `lower[r] <= (terms start[r] up to start[r + 1]) <= upper[r]`. A missing side is infinite. */
export interface Rows extends Terms {
  readonly start: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** So many of the last rows follow from the others. Only heuristics may rely on it. */
  readonly implied?: number;
}

export const NO_ROWS: Rows = {
  from: new Int32Array(),
  to: new Int32Array(),
  weight: new Float64Array(),
  start: new Int32Array(1),
  lower: new Float64Array(),
  upper: new Float64Array(),
};

export function isLinear({ start, from }: Rows, row: number): boolean {
  for (let t = start[row]; t < start[row + 1]; t++) if (from[t] !== 0) return false;
  return true;
}

export function meetsRows(rows: Rows, spins: Spins): boolean {
  for (let r = 0; r < rows.lower.length; r++) {
    const value = sumAt(rows, spins, rows.start[r], rows.start[r + 1]);
    if (value < rows.lower[r] || value > rows.upper[r]) return false;
  }
  return true;
}

export function stacked(rows: readonly Row[]): Rows {
  const count = rows.reduce((sum, { weight }) => sum + weight.length, 0);
  const [from, to, weight] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  const [lower, upper] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const start = new Int32Array(rows.length + 1);
  for (let r = 0, at = 0; r < rows.length; r++) {
    const row = rows[r];
    for (let t = 0, { length } = row.weight; t < length; t++, at++) {
      from[at] = row.from[t];
      to[at] = row.to[t];
      weight[at] = row.weight[t];
    }
    lower[r] = row.lower;
    upper[r] = row.upper;
    start[r + 1] = at;
  }
  return { from, to, weight, start, lower, upper };
}
