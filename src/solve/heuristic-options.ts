/** The options of a heuristic run, for the command and the library alike. */

import { METHOD_NAMES } from "../heuristics/names.js";
import { choice, exactValue, type Given, type OptionTable, real, whole } from "./option-kinds.js";
import { SOLVE_OPTIONS } from "./options.js";

export const DEFAULT_SECONDS = 10;
/** For each variable. With no limit given, this ends the run on a small model well before the time does. */
export const DEFAULT_MOVES = 50_000;

export const HEURISTIC_OPTIONS = {
  method: { ...choice(METHOD_NAMES), default: "auto", help: "the heuristic" },
  timeLimit: { ...real("SECONDS", 0), help: `stop after this time (with no limit given: at most ${DEFAULT_SECONDS})` },
  moveLimit: { ...whole("N", 1), help: "stop after this many moves over all threads; the run then repeats exactly" },
  target: { ...exactValue, help: "stop at a solution this good or better" },
  recovery: SOLVE_OPTIONS.recovery,
  seed: SOLVE_OPTIONS.seed,
  threads: SOLVE_OPTIONS.threads,
} as const satisfies OptionTable;

export interface HeuristicSettings extends Given<typeof HEURISTIC_OPTIONS> {
  /** A known solution, with a value for each variable by name. */
  start?: Readonly<Record<string, number>>;
}
