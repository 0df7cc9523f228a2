/** The options that only the library has: values that cannot be written on a command line. */
import { fileURLToPath } from "node:url";
import { InputError } from "../model/errors.js";
import type { HeuristicQuestion, UserHeuristic } from "../solve/hooks.js";
import { isRecordOfNumbers, type OptionKind, type OptionTable, text } from "../solve/option-kinds.js";

function callback<Argument, Answer = void>(): OptionKind<(argument: Argument) => Answer> {
  return {
    expects: "a function",
    accepts: (value): value is (argument: Argument) => Answer => typeof value === "function",
  };
}

export const CALLBACK_OPTIONS = {
  signal: {
    expects: "an AbortSignal",
    accepts: (value): value is AbortSignal => typeof (value as AbortSignal | null)?.addEventListener === "function",
    help: "stops the work when it is aborted",
  },
  onProgress: { ...callback<unknown>(), help: "is told of each better solution, and the state a few times a second" },
  onNotice: { ...callback<string>(), help: "is given the notices that the command prints" },
} as const satisfies OptionTable;

export const SOLVE_VALUE_OPTIONS = {
  start: {
    expects: "an object with a number for each variable",
    accepts: isRecordOfNumbers,
    help: "begin with this solution, such as the `solution` of an earlier result",
  },
  userHeuristic: {
    ...callback<HeuristicQuestion, ReturnType<UserHeuristic>>(),
    help: "your own heuristic; turns presolve off",
  },
} as const satisfies OptionTable;

export function pathOf(path: unknown): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (text("FILE").accepts(path)) return path;
  throw new InputError("the path must be a file name or a file URL");
}
