/** The work that the library does in another thread. Inputs and outputs are plain data. */

import type { Entry } from "../evaluate/grade.js";
import type { ModelData } from "../model/data.js";
import type { HeuristicSettings } from "../solve/heuristic-options.js";
import type { UserHeuristic } from "../solve/hooks.js";
import type { RunOptions } from "../solve/options.js";
import type { StopSignal } from "../threads/polled-signal.js";

export interface TaskHooks {
  readonly signal: StopSignal;
  readonly started: number;
  readonly onProgress: (progress: unknown) => void;
  readonly onNotice: (message: string) => void;
  readonly heuristic?: UserHeuristic;
}

interface Grading {
  readonly model: ModelData;
  readonly entries: readonly Entry[];
  readonly options: RunOptions & { optimum?: number | string; solve: boolean };
}

export const TASKS = {
  solve: async ({ model, options }: { model: ModelData; options: RunOptions }, hooks: TaskHooks) =>
    (await import("../solve/run.js")).runSolve(model, options, hooks),
  heuristic: async ({ model, options }: { model: ModelData; options: HeuristicSettings }, hooks: TaskHooks) =>
    (await import("../solve/heuristic.js")).runHeuristic(model, options, hooks),
  verify: async ({ model, path }: { model: ModelData; path: string }, hooks: TaskHooks) =>
    (await import("../proof/checker/index.js")).verifyProof(model, path, hooks),
  evaluate: async ({ model, entries, options: { optimum, solve, ...limits } }: Grading, hooks: TaskHooks) =>
    (await import("../evaluate/grade.js")).gradeSamples(model, entries, {
      optimum,
      solve: solve
        ? async (start) => (await import("../solve/run.js")).runSolve(model, { ...limits, start }, hooks)
        : undefined,
    }),
};

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
