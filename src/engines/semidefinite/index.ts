/** The semidefinite engine: each node is bounded by one of the relaxations in `bounds/`. */
import type { MaxCut } from "../../../core/maxcut.js";
import type { Demands, Engine } from "../common/engine.js";
import { semidefiniteBound } from "../common/options.js";
import { PARAMETERS } from "./parameters.js";

const { maxBits, maxSparseDegree } = PARAMETERS;

/** Only the low-rank bound has a sparse form, and proofs have none. */
function isSparseEnough({ size, objective, rows }: MaxCut, { bound, proof }: Demands): boolean {
  const isSparse = rows.lower.length === 0 && 2 * objective.weight.length <= maxSparseDegree * size;
  return isSparse && size - 1 <= maxBits.sparse && semidefiniteBound(bound) === "low-rank" && !proof;
}

/** It takes every part of at most `maxBits` bits, which are vertices less one. */
export const semidefinite: Engine & { readonly maxBits: number } = {
  name: "semidefinite",
  maxBits: maxBits.dense,
  takes: (part, demands) => part.size - 1 <= maxBits.dense || isSparseEnough(part, demands),
  createNodeSolver: async (job, context) => (await import("./node-solver.js")).createSemidefiniteSolver(job, context),
  rootBound: async (job, limits) => (await import("./root-bound.js")).rootBound(job, limits),
  objectiveFloor: async (problem) =>
    problem.size > PARAMETERS.largestFloored ? undefined : (await import("./root-bound.js")).basicRange(problem).lower,
};
