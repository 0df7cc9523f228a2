/** A thread cannot be sent a function, so a node solver other than our own is named by the URL of its module. */
import type { NodeSolverFactory } from "../search/node-solver.js";
import { createNodeSolver } from "../search/solve-node.js";

export function solverFrom(url?: string): NodeSolverFactory {
  if (!url) return createNodeSolver;
  return async (job, surroundings) => ((await import(url)).createNodeSolver as NodeSolverFactory)(job, surroundings);
}
