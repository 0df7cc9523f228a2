import type { InterpretationOptions } from "../model/interpret.js";
import type { Progress, UserHeuristic } from "../solve/hooks.js";
import { checkOptions } from "../solve/option-kinds.js";
import { INTERPRETATION_OPTIONS, type SearchOptions, SOLVE_OPTIONS } from "../solve/options.js";
import type { Result } from "../solve/result.js";
import { type Model, modelData } from "./model.js";
import { CALLBACK_OPTIONS, SOLVE_VALUE_OPTIONS } from "./options.js";
import { inThread } from "./thread.js";

export interface SolveOptions extends SearchOptions, InterpretationOptions {
  /** A known solution, such as the `solution` of an earlier result. */
  start?: Readonly<Record<string, number>>;
  /** Stops the solve, which then resolves with the status `interrupted`. */
  signal?: AbortSignal;
  /** Called for each better solution, a few times a second between them, and at the end. */
  onProgress?: (progress: Progress) => void;
  onNotice?: (message: string) => void;
  /** Asked for a solution at the root, during bounding and at nodes. Its proposals are checked before they are used. */
  userHeuristic?: UserHeuristic;
}

/**
 * Proves the optimum of a model, in other threads than the caller's.
 *
 * @example
 * const { status, objective, solution } = await solve(await readModel("g05_100.0"), { timeLimit: 60 });
 */
export async function solve(model: Model, options: SolveOptions = {}): Promise<Result> {
  const checked = checkOptions(
    { ...SOLVE_OPTIONS, ...INTERPRETATION_OPTIONS, ...SOLVE_VALUE_OPTIONS, ...CALLBACK_OPTIONS },
    options,
  );
  const { signal, onProgress, onNotice, userHeuristic, exact, feasibilityTolerance, ...rest } = checked;
  return inThread(
    "solve",
    { model: modelData(model, checked), options: rest },
    { signal, onProgress, onNotice, userHeuristic },
  );
}
