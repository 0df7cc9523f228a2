/** The work that the library does in another thread. Inputs and outputs are plain data. */
import type { ModelData } from "../model/data.js";
import type { UserHeuristic } from "../solve/hooks.js";
import type { RunOptions } from "../solve/options.js";

export interface TaskHooks {
  readonly signal: AbortSignal;
  readonly started: number;
  readonly onProgress: (progress: unknown) => void;
  readonly onNotice: (message: string) => void;
  readonly heuristic?: UserHeuristic;
}

export const TASKS = {
  solve: async ({ model, options }: { model: ModelData; options: RunOptions }, hooks: TaskHooks) =>
    (await import("../solve/run.js")).runSolve(model, options, hooks),
  verify: async ({ model, path }: { model: ModelData; path: string }, hooks: TaskHooks) =>
    (await import("../proof/checker/index.js")).verifyProof(model, path, hooks),
};

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
