import type { InterpretationOptions } from "../model/interpret.js";
import type { HeuristicResult } from "../solve/heuristic.js";
import { HEURISTIC_OPTIONS, type HeuristicSettings } from "../solve/heuristic-options.js";
import type { Progress } from "../solve/hooks.js";
import { checkOptions, pick } from "../solve/option-kinds.js";
import { INTERPRETATION_OPTIONS } from "../solve/options.js";
import { type Model, modelData } from "./model.js";
import { CALLBACK_OPTIONS, SOLVE_VALUE_OPTIONS } from "./options.js";
import { inThread } from "./thread.js";

export interface HeuristicOptions extends HeuristicSettings, InterpretationOptions {
  /** Stops the search, which then resolves with the status `interrupted`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onNotice?: (message: string) => void;
}

/** Looks for a good solution, without a proof, in other threads than the caller's. The result's bound is rigorous. */
export async function heuristic(model: Model, options: HeuristicOptions = {}): Promise<HeuristicResult> {
  const table = {
    ...HEURISTIC_OPTIONS,
    ...INTERPRETATION_OPTIONS,
    ...pick(SOLVE_VALUE_OPTIONS, "start"),
    ...CALLBACK_OPTIONS,
  };
  const checked = checkOptions(table, options);
  const { signal, onProgress, onNotice, exact, feasibilityTolerance, ...rest } = checked;
  return inThread("heuristic", { model: modelData(model, checked), options: rest }, { signal, onProgress, onNotice });
}
