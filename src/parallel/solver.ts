/** A thread cannot be sent a function, so a node solver other than our own is named by the URL of its module. */

import { createNodeSolver } from "../engines/index.js";
import type { NodeSolverFactory } from "../search/node-solver.js";

export function solverFrom(url?: string): NodeSolverFactory {
  if (!url) return createNodeSolver;
  return async (job, context) => ((await import(url)).createNodeSolver as NodeSolverFactory)(job, context);
}
