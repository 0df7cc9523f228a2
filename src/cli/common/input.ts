/** Reads the files that a command is given. */

import { type Reading, readModelFile } from "../../formats/read.js";
import type { OrderOptions } from "../../formats/solutions/target.js";
import { isFeasible, type ModelData } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { compare } from "../../model/exact.js";
import { valueAt } from "../../model/polynomial.js";
import type { Given } from "../../solve/option-kinds.js";
import { solutionOf } from "../../solve/result.js";
import type { Log } from "./log.js";
import type { INPUT_OPTIONS } from "./options.js";

type InputOptions = Given<typeof INPUT_OPTIONS>;

/** The options that `readInput` leaves for others. */
export function withoutInput<Options extends InputOptions>(options: Options): Omit<Options, keyof InputOptions> {
  const { format, problem, maximize, minimize, exact, feasibilityTolerance, ...others } = options;
  return others;
}

/** The log is told how the file was read. */
export async function readInput(
  file: string,
  options: InputOptions & { asWritten?: boolean },
  log: Log,
): Promise<Reading> {
  const { format, problem, maximize, minimize, exact, feasibilityTolerance, asWritten } = options;
  if (maximize && minimize) throw new InputError("--maximize and --minimize exclude each other");
  const sense = maximize ? "max" : minimize ? "min" : undefined;
  const reading = await readModelFile(file, {
    format,
    problem,
    sense,
    exact,
    feasibilityTolerance,
    asWritten,
    onNotice: log.notice,
  });
  log.line(`${file === "-" ? "Standard input" : file} (${reading.format}): ${reading.description}`);
  return reading;
}

/** Refuses options of `solve` and `heuristic` that do not fit their start. */
export function checkStart(file: string, { start, order, reverseBits }: OrderOptions & { start?: string }): void {
  if (file === "-" && start === "-") throw new InputError("the model and the start cannot both be standard input");
  if (start === undefined && (order || reverseBits)) {
    throw new InputError(`${order ? "--order" : "--reverse-bits"} has no effect without --start`);
  }
}

/** The solution in a file, by name. Of several samples it is the best that is feasible, or else the first. */
export async function readStart(
  file: string,
  model: ModelData,
  { order, reverseBits }: OrderOptions,
  log: Log,
): Promise<Record<string, number>> {
  const { readSolutions } = await import("../../formats/solutions/index.js");
  const { samples, description } = await readSolutions(file, model, { order, reverseBits, onNotice: log.notice });
  log.line(`Start from ${file}: ${description}`);
  const [best = samples[0]] = samples
    .filter(({ values }) => isFeasible(model, values))
    .map(({ values }) => ({ values, value: valueAt(model.objective, values) }))
    .sort((a, b) => compare(a.value, b.value) * (model.sense === "max" ? -1 : 1));
  return solutionOf(model, best.values);
}
