/**
 * Chooses the pair of vertices to merge. The papers' rules pair a vertex with one fixed reference. Ours takes any pair,
 * by how undecided it is and how much of the objective rests on its two ends, which needs under half the nodes.
 */
import { gramOf, gramRow } from "../../../bounds/gram.js";
import type { Relaxation } from "../../../bounds/relaxation.js";
import { absoluteRowSums, isSparse, type Subproblem } from "../../../bounds/subproblem.js";
import { type RowSums, scans } from "../../../native/scans.js";
import type { BranchingName } from "../common/options.js";
import { heavyUndecided, sparseRowSums } from "./sparse-branching.js";

/** Two vertices of the node, the first the lower. */
export type Pair = readonly [number, number];

/** The higher the score of `x = X[reference, v]`, the sooner `v` is taken. A bit is 1 where `x` is -1. */
const SCORES: Record<Exclude<BranchingName, "pair">, (x: number) => number> = {
  "most-fractional": (x) => -Math.abs(x),
  "least-fractional": (x) => Math.abs(x),
  "closest-to-one": (x) => -x,
};

/** Added to the weight of every vertex, so that among weightless ones the most undecided pair still wins. */
const LEAST_WEIGHT = { absolute: 1e-9, relative: 1e-6 };

export function choosePair(
  rule: BranchingName,
  problem: Subproblem,
  relaxation: Relaxation,
  diagonal: Float64Array,
): Pair {
  const { size } = problem;
  if (rule !== "pair") {
    const [reference, ...others] = usedVertices(problem);
    const row = gramRow(relaxation.factor(), size, reference);
    return [reference, others.reduce((best, v) => (SCORES[rule](row[v]) > SCORES[rule](row[best]) ? v : best))];
  }
  if (isSparse(problem)) {
    const factor = relaxation.factor();
    return heavyUndecided(size, factor, vertexWeights(sparseRowSums(problem, factor), diagonal));
  }
  const X = gramOf(relaxation, size);
  const weight = vertexWeights(scans().rowSums(size, problem.weights, X), diagonal);
  const [first, second] = scans().heaviestUndecided(size, X, weight);
  return [first, second];
}

/** A vertex weighs more for its share of the bound and of the objective, and for how many others follow it. */
function vertexWeights({ weighted, absolute }: RowSums, diagonal: Float64Array): Float64Array {
  const weight = diagonal.map((y, v) => Math.max(0, y + 2 * weighted[v]) * Math.sqrt(absolute[v]));
  const least = LEAST_WEIGHT.absolute + LEAST_WEIGHT.relative * Math.max(...weight);
  return weight.map((value) => value + least);
}

/** The vertices that have a term, since merging any other changes nothing; or all, if there is no such pair. */
function usedVertices(problem: Subproblem): number[] {
  const { size, rows } = problem;
  const sums = absoluteRowSums(problem);
  const all = Array.from({ length: size }, (_, v) => v);
  const inRows = new Set([...rows.from, ...rows.to]);
  const used = all.filter((v) => inRows.has(v) || sums[v] > 0);
  return used.length >= 2 ? used : all;
}
