/**
 * Inequalities over the columns. Each has whole coefficients, holds at every feasible point of the root, and says where
 * it comes from, so that a proof can derive it again.
 */
import type { Rows } from "../../../core/rows.js";
import type { Cycles } from "../../../native/cycles.js";
import type { InequalityMatrix } from "../../../native/linear.js";
import type { PairColumns } from "./columns.js";

/** `sum coefficients[k] * x[columns[k]] >= side`. */
export interface Inequality {
  readonly columns: Int32Array;
  readonly coefficients: Float64Array;
  readonly side: number;
  readonly origin: RowSide | OddCycle | Clique | MixedIntegerRounding;
}

export interface RowSide {
  readonly kind: "row";
  readonly row: number;
  readonly isUpper: boolean;
}

/** The columns are in the order of the cycle. */
interface OddCycle {
  readonly kind: "cycle";
}

/** See `conflicts.ts`. */
interface Clique {
  readonly kind: "clique";
}

/** See `mixed-integer-rounding.ts`. */
export interface MixedIntegerRounding {
  readonly kind: "rounding";
  readonly parts: readonly Inequality[];
  readonly factors: readonly number[];
  readonly complemented: readonly number[];
  readonly divisor: number;
  readonly scale: number;
}

/** The lower and the upper side of a row, where some point could miss it. */
export type RowSides = readonly [Inequality | undefined, Inequality | undefined];

const ODD_CYCLE: OddCycle = { kind: "cycle" };

/** A row's value is the sum of its weights, less twice that of the weights of the columns that are 1. */
export function sidesOf({ start, weight, lower, upper }: Rows, { ofRowTerm }: PairColumns): RowSides[] {
  return Array.from(lower, (_, row): RowSides => {
    const columns = ofRowTerm.subarray(start[row], start[row + 1]);
    const weights = weight.subarray(start[row], start[row + 1]);
    const total = weights.reduce((sum, w) => sum + w, 0);
    const sideOf = (isUpper: boolean): Inequality | undefined => {
      const side = Math.ceil((isUpper ? total - upper[row] : lower[row] - total) / 2);
      if (side === -Infinity) return undefined;
      const coefficients = isUpper ? weights : weights.map((w) => -w);
      if (coefficients.reduce((least, a) => least + Math.min(0, a), 0) >= side) return undefined;
      return { columns, coefficients, side, origin: { kind: "row", row, isUpper } };
    };
    return [sideOf(false), sideOf(true)];
  });
}

/** That the literals add up to at least 1. */
export function oddCycle(literals: ArrayLike<number>): Inequality {
  const { column, coefficient, side } = cycleMatrix({
    start: Int32Array.of(0, literals.length),
    literals: Int32Array.from(literals),
  });
  return { columns: column, coefficients: coefficient, side: side[0], origin: ODD_CYCLE };
}

export function cycleMatrix({ start, literals }: Cycles): InequalityMatrix {
  const [column, coefficient] = [new Int32Array(literals.length), new Float64Array(literals.length)];
  const side = new Float64Array(start.length - 1).fill(1);
  for (let c = 0; c < side.length; c++) {
    for (let k = start[c]; k < start[c + 1]; k++) {
      column[k] = literals[k] >> 1;
      coefficient[k] = 1 - 2 * (literals[k] & 1);
      side[c] -= literals[k] & 1;
    }
  }
  return { start, column, coefficient, side };
}

export function matrixOf(inequalities: readonly Inequality[]): InequalityMatrix {
  const start = new Int32Array(inequalities.length + 1);
  const side = new Float64Array(inequalities.length);
  for (let i = 0; i < side.length; i++) start[i + 1] = start[i] + inequalities[i].columns.length;
  const [column, coefficient] = [new Int32Array(start[side.length]), new Float64Array(start[side.length])];
  for (let i = 0; i < side.length; i++) {
    const { columns, coefficients } = inequalities[i];
    side[i] = inequalities[i].side;
    for (let k = 0, at = start[i]; k < columns.length; k++, at++) {
      column[at] = columns[k];
      coefficient[at] = coefficients[k];
    }
  }
  return { start, column, coefficient, side };
}

/** Negative where the point violates it. */
export function slackAt({ columns, coefficients, side }: Inequality, x: ArrayLike<number>): number {
  let slack = -side;
  for (let k = 0; k < columns.length; k++) slack += coefficients[k] * x[columns[k]];
  return slack;
}

export function normOf({ coefficients }: Pick<Inequality, "coefficients">): number {
  let squares = 0;
  for (let k = 0; k < coefficients.length; k++) squares += coefficients[k] ** 2;
  return Math.sqrt(squares);
}
