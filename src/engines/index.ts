/** The engines, and the choice of one for each part. */
import type { MaxCut } from "../../core/maxcut.js";
import type { NodeSolverFactory } from "../search/node-solver.js";
import type { Demands, Engine } from "./common/engine.js";
import type { EngineJob, EngineName } from "./common/options.js";
import { semidefinite } from "./semidefinite/index.js";

/** In the order of preference. */
const ENGINES: Readonly<Record<EngineName, Engine>> = { semidefinite };

/** Some engine takes every part of at most so many bits. */
export const MAX_PART_BITS: number = Math.max(...Object.values(ENGINES).map(({ maxBits }) => maxBits));

/** Undefined if the part is too large for all of them. */
export function engineFor(part: MaxCut, demands: Demands): Engine | undefined {
  return Object.values(ENGINES).find((engine) => engine.takes(part, demands));
}

/** The node solver of the engine that the job names. */
export const createNodeSolver: NodeSolverFactory = async (job, context) => {
  const engineJob = job as EngineJob;
  const solver = await ENGINES[engineJob.engine].createNodeSolver(engineJob, context);
  if (!job.debugSolution) return solver;
  return (await import("../search/debug-solution.js")).withDebugSolution(solver, job, job.debugSolution);
};
