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
  const start = new Int32Array(rows.length + 1);
  for (const [r, row] of rows.entries()) start[r + 1] = start[r] + row.weight.length;
  const count = start[rows.length];
  const terms = { from: new Int32Array(count), to: new Int32Array(count), weight: new Float64Array(count) };
  for (const [r, row] of rows.entries()) {
    for (const key of ["from", "to", "weight"] as const) terms[key].set(row[key], start[r]);
  }
  const side = (key: "lower" | "upper"): Float64Array => Float64Array.from(rows, (row) => row[key]);
  return { ...terms, start, lower: side("lower"), upper: side("upper") };
}
