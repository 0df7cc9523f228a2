/**
 * Chooses the pair of vertices to merge. The papers' rules pair a vertex with one fixed reference. Ours takes any pair,
 * by how undecided it is and how much of the objective rests on its two ends, which needs under half the nodes.
 */
import type { Subproblem } from "../../bounds/problem.js";
import type { BranchingName } from "./job.js";

/** Two vertices of the node, the first the lower. */
export type Pair = readonly [number, number];

/** The higher the score of `x = X[reference, v]`, the sooner `v` is taken. A bit is 1 where `x` is -1. */
const SCORES: Record<Exclude<BranchingName, "pair">, (x: number) => number> = {
  "most-fractional": (x) => -Math.abs(x),
  "least-fractional": (x) => Math.abs(x),
  "closest-to-one": (x) => -x,
};

export function choosePair(
  rule: BranchingName,
  problem: Subproblem,
  X: Float32Array,
  diagonal: Float64Array,
  tuning: Record<string, number>,
): Pair {
  const { size } = problem;
  if (rule === "pair") return heaviestUndecided(problem, X, diagonal, tuning);
  const [reference, ...others] = usedVertices(problem);
  const score = (v: number): number => SCORES[rule](X[reference * size + v]);
  return [reference, others.reduce((best, v) => (score(v) > score(best) ? v : best))];
}

function heaviestUndecided(
  { size, weights, rows }: Subproblem,
  X: Float32Array,
  diagonal: Float64Array,
  tuning: Record<string, number>,
): Pair {
  const weight = new Float64Array(size);
  let mean = 0;
  for (let i = 0; i < size; i++) {
    let share = 0;
    for (let at = i * size; at < (i + 1) * size; at++) share += weights[at] * X[at];
    weight[i] = Math.max(0, diagonal[i] + (tuning.share ?? 0.5) * share) ** (tuning.power ?? 1);
    mean += weight[i] / size;
  }
  for (let i = 0; i < size; i++) weight[i] += 1e-6 * mean + 1e-9;
  let [best, first, second] = [-1, 0, 1];
  for (let i = 0; i < (rows.lower.length > 0 && tuning.zero ? 1 : size); i++) {
    for (let j = i + 1; j < size; j++) {
      const score = (1.0001 - Math.abs(X[i * size + j])) * weight[i] * weight[j];
      if (score <= best) continue;
      best = score;
      first = i;
      second = j;
    }
  }
  return [first, second];
}

/** The vertices that have a term, since merging any other changes nothing; or all, if there is no such pair. */
function usedVertices({ size, weights, rows }: Subproblem): number[] {
  const all = Array.from({ length: size }, (_, v) => v);
  const inRows = new Set([...rows.from, ...rows.to]);
  const used = all.filter((v) => inRows.has(v) || weights.subarray(v * size, (v + 1) * size).some((w) => w !== 0));
  return used.length >= 2 ? used : all;
}
