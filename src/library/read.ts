import { FORMAT_NAMES, type FormatName } from "../formats/common/names.js";
import { readModelFile } from "../formats/read.js";
import type { InterpretationOptions } from "../model/interpret.js";
import { checkOptions, choice, whole } from "../solve/option-kinds.js";
import { INTERPRETATION_OPTIONS } from "../solve/options.js";
import { type Model, modelFrom } from "./model.js";
import { CALLBACK_OPTIONS, pathOf } from "./options.js";

/** `exact` and `feasibilityTolerance` stay with the model, for every call that does not give its own. */
export interface ReadOptions extends InterpretationOptions {
  /** By default it is detected from the file's name and content. */
  format?: FormatName;
  /** Which of a file's several problems to read, from 1. */
  problem?: number;
  /** Replaces the sense that the file or its format gives. */
  sense?: "min" | "max";
  onNotice?: (message: string) => void;
}

export const READ_OPTIONS = {
  format: { ...choice(FORMAT_NAMES), help: "as --format" },
  problem: { ...whole("K", 1), help: "as --problem" },
  sense: { ...choice(["min", "max"]), help: "as --minimize and --maximize" },
  ...INTERPRETATION_OPTIONS,
  onNotice: CALLBACK_OPTIONS.onNotice,
};

/** Reads a file of any format, which may be gzipped. Rejects with an `InputError` that names the line and the cause. */
export async function readModel(path: string | URL, options: ReadOptions = {}): Promise<Model> {
  const checked = checkOptions(READ_OPTIONS, options);
  const { exact, feasibilityTolerance } = checked;
  return modelFrom((await readModelFile(pathOf(path), checked)).model, { exact, feasibilityTolerance });
}
