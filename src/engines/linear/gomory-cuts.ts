/**
 * Gomory's mixed-integer cuts (1960). A row of the basis inverse says how to add up the inequalities so that a single
 * basic column is left. Those weights are made whole, and the cut is exact for whatever sum they then give.
 */
import type { Inequality } from "./inequalities.js";
import type { LinearProgram } from "./linear-program.js";
import { LARGEST_SUM, roundingCut, sizeOf } from "./mixed-integer-rounding.js";
import type { SparseSum } from "./sparse-sum.js";

const PARAMETERS = {
  /** A column nearer than this to 0 or 1 gives a cut that is weak or unstable. */
  leastDistance: 0.01,
  mostTried: 100,
  /** Every number up to 16 divides it, so the weights of a basis with a small determinant become whole exactly. */
  commonDenominator: 720_720,
};

export function gomoryCuts(program: LinearProgram, sum: SparseSum): Inequality[] {
  const { x } = program;
  const distance = (column: number): number => Math.min(x[column], 1 - x[column]);
  const candidates = program
    .basicColumns()
    .filter(({ column }) => distance(column) > PARAMETERS.leastDistance)
    .sort((a, b) => distance(b.column) - distance(a.column));
  return candidates.slice(0, PARAMETERS.mostTried).flatMap(({ position }) => {
    const { parts, weights } = program.basisInverseRow(position);
    const size = parts.reduce((total, part, p) => total + Math.abs(weights[p]) * sizeOf(part), 1);
    const room = LARGEST_SUM / (2 * size * PARAMETERS.commonDenominator);
    if (!(room >= 1)) return [];
    const divisor = PARAMETERS.commonDenominator * 2 ** Math.min(16, Math.floor(Math.log2(room)));
    const factors = weights.map((weight) => Math.round(weight * divisor));
    const isUsed = (_: unknown, p: number): boolean => factors[p] !== 0;
    const rule = { parts: parts.filter(isUsed), factors: factors.filter(isUsed), divisor };
    return roundingCut(rule, (column) => x[column] > 1 - 1e-9, sum) ?? [];
  });
}
