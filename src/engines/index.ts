/** The engines, and the choice of one for each part. */
import type { MaxCut } from "../../core/maxcut.js";
import type { NodeSolverFactory } from "../search/node-solver.js";
import type { Demands, Engine } from "./common/engine.js";
import type { EngineJob, EngineName } from "./common/options.js";
import { linear } from "./linear/index.js";
import { race } from "./race/index.js";
import { semidefinite } from "./semidefinite/index.js";

const ENGINES: Readonly<Record<EngineName, Engine>> = { semidefinite, linear, race };

/** The semidefinite engine takes every part of at most so many bits, however dense. */
export const MAX_DENSE_BITS: number = semidefinite.maxBits;

export function engineFor(part: MaxCut, demands: Demands): Engine {
  if (demands.bound === "linear") return linear;
  if (demands.bound === "auto" && race.takes(part, demands)) return race;
  return semidefinite.takes(part, demands) ? semidefinite : linear;
}

/** The node solver of the engine that the job names. */
export const createNodeSolver: NodeSolverFactory = async (job, context) => {
  const engineJob = job as EngineJob;
  const solver = await ENGINES[engineJob.engine].createNodeSolver(engineJob, context);
  if (!job.debugSolution) return solver;
  return (await import("../search/debug-solution.js")).withDebugSolution(solver, job, job.debugSolution);
};
