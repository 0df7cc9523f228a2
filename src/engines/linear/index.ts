/** The linear engine: branch and cut on a sparse relaxation. docs/linear.md describes it. */
import type { Engine } from "../common/engine.js";

export const linear: Engine = {
  name: "linear",
  takes: () => true,
  createNodeSolver: async (job, context) => (await import("./node-solver.js")).createLinearSolver(job, context),
  rootBound: async (job, limits) => (await import("./root-bound.js")).rootBound(job, limits),
  objectiveFloor: async () => undefined,
};
