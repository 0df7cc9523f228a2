/** The long linear equalities of a problem, in bits, as meeting in the middle needs them. */
import type { Subproblem } from "../../bounds/subproblem.js";
import { gcd } from "../../core/lattice.js";
import { isLinear } from "../../core/rows.js";

/** Two words hold a point of `SplitSums`. */
export const MOST_SPLIT_BITS = 128;

/** A shorter row is left to propagation. It would make the sums crowd into few values. */
const LEAST_SHARE = 0.25;

/** `sum coefficients[i] * z_i = side`, where `z_i` is 1 if vertex `i + 1` differs from vertex 0. */
export interface DenseEquality {
  readonly coefficients: readonly number[];
  readonly side: number;
}

export function denseEqualities({ size, rows }: Pick<Subproblem, "size" | "rows">): DenseEquality[] {
  const equalities: DenseEquality[] = [];
  for (let r = 0; r < rows.lower.length; r++) {
    const [begin, end] = [rows.start[r], rows.start[r + 1]];
    const isLong = end - begin >= Math.max(1, LEAST_SHARE * (size - 1));
    if (rows.lower[r] !== rows.upper[r] || !isLong || !isLinear(rows, r)) continue;
    const row = new Array<number>(size - 1).fill(0);
    for (let t = begin; t < end; t++) row[rows.to[t] - 1] = rows.weight[t];
    // In bits the row is `sum 2 w z = sum w - side`. One that no whole numbers meet may be rounded: no point is lost.
    const step = row.reduce(gcd);
    const side = Math.round((row.reduce((sum, w) => sum + w) - rows.lower[r]) / (2 * step));
    equalities.push({ coefficients: row.map((w) => w / step), side });
  }
  return equalities;
}

/** Over how many values the rows range together, if they are normal and independent. */
export function pointsPerSolution(equalities: readonly DenseEquality[]): number {
  return equalities.reduce(
    (points, { coefficients }) => points * Math.max(1, (Math.sqrt(2 * Math.PI) * Math.hypot(...coefficients)) / 2),
    1,
  );
}
