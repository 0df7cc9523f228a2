/** Reads the model that a command is given. */
import { type Reading, readModelFile } from "../formats/read.js";
import { InputError } from "../model/errors.js";
import type { Given } from "../solve/option-kinds.js";
import type { Log } from "./log.js";
import type { INPUT_OPTIONS } from "./options.js";

/** The log is told how the file was read. */
export async function readInput(file: string, options: Given<typeof INPUT_OPTIONS>, log: Log): Promise<Reading> {
  const { format, problem, maximize, minimize } = options;
  if (maximize && minimize) throw new InputError("--maximize and --minimize exclude each other");
  const sense = maximize ? "max" : minimize ? "min" : undefined;
  const reading = await readModelFile(file, { format, problem, sense, onNotice: log.notice });
  log.line(`${file === "-" ? "Standard input" : file} (${reading.format}): ${reading.description}`);
  return reading;
}
