/** Linear equalities as vectors: with `w = side * e_0 - coefficients`, a row says `w's = 0`, and so `X w = 0`. */
import { isLinear } from "../../core/rows.js";
import type { Subproblem } from "../subproblem.js";

export interface Normal {
  readonly row: number;
  readonly w: Float64Array;
}

/** All of them but `0 = 0`. */
export function normalsOf({ size, rows }: Subproblem): Normal[] {
  const normals: Normal[] = [];
  for (let row = 0; row < rows.lower.length; row++) {
    if (rows.lower[row] !== rows.upper[row] || !isLinear(rows, row)) continue;
    const w = new Float64Array(size);
    w[0] = rows.upper[row];
    for (let t = rows.start[row]; t < rows.start[row + 1]; t++) w[rows.to[t]] -= rows.weight[t];
    if (w.some((entry) => entry !== 0)) normals.push({ row, w });
  }
  return normals;
}
