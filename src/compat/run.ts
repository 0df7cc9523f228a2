/** A solve as both originals report it: each better solution as it is found, and the root's bound beside the result. */
import type { ModelData } from "../model/data.js";
import { toNumber } from "../model/exact.js";
import { collected } from "../model/polynomial.js";
import { sumRange } from "../reformulate/penalty.js";
import type { Hooks } from "../solve/hooks.js";
import type { RunOptions } from "../solve/options.js";
import type { Result } from "../solve/result.js";
import { runSolve } from "../solve/run.js";
import type { ParameterFile } from "./parameters.js";

export interface Run {
  readonly result: Result;
  /** Finite even for an infeasible model, for the sake of parsers: there it is worse than every value of the objective. */
  readonly rootBound: number;
  /** The best value that was known by the end of the root. */
  readonly rootObjective?: number;
  readonly rootOnly: boolean;
  /** How many threads or ranks solved a node. */
  readonly workers: number;
}

export interface RunHooks extends Hooks {
  readonly onSolution: (objective: number, nodes: number) => void;
}

export async function runLikeOriginal(
  model: ModelData,
  parameters: ParameterFile,
  extra: RunOptions,
  hooks: RunHooks,
): Promise<Run> {
  const { rootOnly, promised } = parameters;
  const sign = model.sense === "max" ? 1 : -1;
  let [best, workers] = [-Infinity, 1];
  let rootObjective: number | undefined;
  const solve = (options: RunOptions): Promise<Result> =>
    runSolve(
      model,
      { ...parameters.options, ...extra, ...options },
      {
        ...hooks,
        onProgress: (progress) => {
          hooks.onProgress?.(progress);
          if (progress.objective === null || sign * progress.objective <= best) return;
          best = sign * progress.objective;
          if (progress.nodes <= 1) rootObjective = progress.objective;
          hooks.onSolution(progress.objective, Math.max(0, progress.nodes - 1));
        },
        onWorkers: (shares) => {
          workers = Math.max(1, shares.filter(({ nodes }) => nodes > 0).length);
        },
      },
    );

  // The promised value only prunes. The cutoff lets a solution of that value through, so that there is one to print.
  let result = await solve(
    rootOnly ? { nodeLimit: 1 } : { cutoff: promised === undefined ? undefined : promised - sign },
  );
  if (result.status === "cutoff") {
    hooks.onNotice?.(`no solution reaches soln_value = ${promised}, so the search starts again without it`);
    result = await solve({ start: result.solution ?? undefined });
  }
  const rootBound =
    result.rootBound ?? toNumber(sumRange(collected(model.objective))[sign > 0 ? "lower" : "upper"]) - sign;
  return { result, rootBound, rootObjective, rootOnly, workers };
}
