/** The choice of a pair on a sparse node, by the rules of `branching.ts`, from a few rows of `X`. */
import { gramRow } from "../../../bounds/gram.js";
import type { Factor } from "../../../bounds/relaxation.js";
import type { SparseSubproblem } from "../../../bounds/subproblem.js";
import type { RowSums } from "../../../native/scans.js";

const PARAMETERS = {
  /** Rows of `X` from which each vertex's followers are counted. */
  samples: 48,
  /** The heaviest vertices that are tried as a pair's first. */
  trials: 12,
  /** Keeps the scores positive, and so ordered by weight, where `X` is integral. */
  aboveOne: 1.0001,
};

/** For each row, the sum of `weights_ij * X_ij`, and an estimate of the sum of `|X_ij|`. */
export function sparseRowSums({ size, terms }: SparseSubproblem, factor: Factor): RowSums {
  const { rank, values } = factor;
  const weighted = new Float64Array(size);
  for (const [t, weight] of terms.weight.entries()) {
    const [i, j] = [terms.from[t], terms.to[t]];
    let x = 0;
    for (let q = 0; q < rank; q++) x += values[i * rank + q] * values[j * rank + q];
    weighted[i] += weight * x;
    weighted[j] += weight * x;
  }
  const absolute = new Float64Array(size).fill(1);
  const spacing = Math.ceil(size / PARAMETERS.samples);
  for (let u = 0; u < size; u += spacing) {
    for (const [v, x] of gramRow(factor, size, u).entries()) if (v !== u) absolute[v] += spacing * Math.abs(x);
  }
  return { weighted, absolute };
}

/** Nearly the pair with the largest `(1 - X_ij^2) * weight_i * weight_j`. Each trial is unlike those before it. */
export function heavyUndecided(size: number, factor: Factor, weight: Float64Array): [number, number] {
  const promise = weight.slice();
  let best = { score: -1, first: 0, second: 1 };
  for (let trial = 0; trial < PARAMETERS.trials; trial++) {
    const first = promise.reduce((heaviest, value, v) => (value > promise[heaviest] ? v : heaviest), 0);
    for (const [second, x] of gramRow(factor, size, first).entries()) {
      const open = weight[second] * (PARAMETERS.aboveOne - x * x);
      promise[second] = Math.min(promise[second], open);
      if (second !== first && open * weight[first] > best.score) best = { score: open * weight[first], first, second };
    }
  }
  return [Math.min(best.first, best.second), Math.max(best.first, best.second)];
}
