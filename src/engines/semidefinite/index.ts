/** The semidefinite engine: each node is a dense matrix, bounded by one of the relaxations in `bounds/`. */
import type { Engine } from "../common/engine.js";
import { PARAMETERS } from "./parameters.js";

/** A node holds several dense matrices of this order, and one certificate takes a third of a second. */
const MAX_BITS = 2_000;

export const semidefinite: Engine = {
  name: "semidefinite",
  maxBits: MAX_BITS,
  takes: ({ size }) => size - 1 <= MAX_BITS,
  createNodeSolver: async (job, context) => (await import("./node-solver.js")).createSemidefiniteSolver(job, context),
  rootBound: async (job, limits) => (await import("./root-bound.js")).rootBound(job, limits),
  objectiveFloor: async (problem) =>
    problem.size > PARAMETERS.largestFloored ? undefined : (await import("./root-bound.js")).basicRange(problem).lower,
  leafFormat: async () => (await import("./leaves.js")).LEAF_FORMAT,
};
