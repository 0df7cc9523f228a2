/** The library's options under their names in Python. python/src/biqsolve/_options.py is made from the same tables. */
import { isAbsolute } from "node:path";
import { EVALUATE_OPTIONS } from "../evaluate/options.js";
import { SOLVE_VALUE_OPTIONS } from "../library/options.js";
import { READ_OPTIONS } from "../library/read.js";
import { HEURISTIC_OPTIONS } from "../solve/heuristic-options.js";
import { checkOptions, type Filled, type OptionTable, pick } from "../solve/option-kinds.js";
import { SOLVE_OPTIONS } from "../solve/options.js";

const { onNotice: _, ...MODEL_OPTIONS } = READ_OPTIONS;
const START = pick(SOLVE_VALUE_OPTIONS, "start");

/** Every task takes those of `model` too. Callbacks stay in Python. */
export const BRIDGE_OPTIONS = {
  model: MODEL_OPTIONS,
  solve: { ...SOLVE_OPTIONS, ...START },
  heuristic: { ...HEURISTIC_OPTIONS, ...START },
  verify: {},
  evaluate: EVALUATE_OPTIONS,
} as const satisfies Record<string, OptionTable>;

export type ModelSettings = Filled<typeof MODEL_OPTIONS>;

export function snakeCase(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** `..` is left for the system to follow, as it may come after a link. */
export function pathFrom(folder: string, path: string): string {
  return isAbsolute(path) ? path : `${folder}/${path}`;
}

/** Checks those of Python's options that are in the table, and gives them the library's names. */
export function optionsIn<T extends OptionTable>(
  table: T,
  given: Readonly<Record<string, unknown>>,
  folder: string,
): Filled<T> {
  const options: Record<string, unknown> = {};
  for (const [key, option] of Object.entries(table)) {
    const name = snakeCase(key);
    if (!Object.hasOwn(given, name)) continue;
    const value = given[name] === "Infinity" && option.accepts(Infinity) ? Infinity : given[name];
    checkOptions({ [name]: option }, { [name]: value });
    options[key] = option.placeholder === "FILE" ? pathFrom(folder, value as string) : value;
  }
  return checkOptions(table, options);
}
