/**
 * The variables of the linear relaxation. Each is a pair of vertices, with `x = (1 - s_i s_j) / 2`, which is 1 if the
 * pair is cut. There is one for each pair that the objective or a row holds, so the size follows the nonzeros.
 */
import type { MaxCut } from "../../../core/maxcut.js";
import type { Spins, Terms } from "../../../core/terms.js";

/** The weights are the objective's, and may be zero. With rows, column `v - 1` is the bit of vertex `v`. */
export interface PairColumns extends Terms {
  /** The number of vertices. */
  readonly size: number;
  /** The column of each term of the rows. */
  readonly ofRowTerm: Int32Array;
}

export function columnsOf({ size, objective, rows }: MaxCut): PairColumns {
  if (rows.lower.length === 0) return { ...objective, size, ofRowTerm: new Int32Array() };
  const most = size - 1 + objective.weight.length + rows.from.reduce((count, vertex) => count + Math.sign(vertex), 0);
  const [from, to] = [new Int32Array(most), new Int32Array(most)];
  let count = 0;
  for (; count < size - 1; count++) to[count] = count + 1;
  const weight = new Float64Array(most);
  const products = new Map<number, number>();
  const columnOf = (i: number, j: number, isShared: boolean): number => {
    if (i === 0) return j - 1;
    const known = products.get(i * size + j);
    if (known !== undefined) return known;
    if (isShared) products.set(i * size + j, count);
    [from[count], to[count]] = [i, j];
    return count++;
  };
  const ofRowTerm = rows.from.map((i, t) => columnOf(i, rows.to[t], true));
  for (let t = 0; t < objective.weight.length; t++)
    weight[columnOf(objective.from[t], objective.to[t], false)] = objective.weight[t];
  return { size, from: from.slice(0, count), to: to.slice(0, count), weight: weight.slice(0, count), ofRowTerm };
}

/** The columns' values at a point. */
export function columnsAt({ from, to }: PairColumns, spins: Spins): Float64Array {
  return Float64Array.from(from, (i, column) => (spins[i] === spins[to[column]] ? 0 : 1));
}
