import type { NodeSolverFactory } from "../search/node-solver.js";

/** The node solver of a module that is named by its URL, as every thread can be told. By default, our own. */
export function solverFrom(url?: string): NodeSolverFactory {
  let loaded: NodeSolverFactory | undefined;
  return async (job, surroundings) => {
    loaded ??= (await (url ? import(url) : import("../search/solve-node.js"))).createNodeSolver as NodeSolverFactory;
    return loaded(job, surroundings);
  };
}
