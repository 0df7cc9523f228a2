import type { Entry, Evaluation } from "../evaluate/grade.js";
import { EVALUATE_OPTIONS } from "../evaluate/options.js";
import { type DataValue, Group } from "../formats/parsing/literal.js";
import { Collector, type Solutions } from "../formats/solutions/samples.js";
import { Target } from "../formats/solutions/target.js";
import { readValues } from "../formats/solutions/values.js";
import { InputError, printable } from "../model/errors.js";
import type { InterpretationOptions } from "../model/interpret.js";
import type { Progress } from "../solve/hooks.js";
import { checkOptions, type Given } from "../solve/option-kinds.js";
import { INTERPRETATION_OPTIONS } from "../solve/options.js";
import { type Model, modelData } from "./model.js";
import { CALLBACK_OPTIONS, pathOf } from "./options.js";
import { inThread } from "./thread.js";

/** Values by name; values in order; counts or probabilities by bit string; or a file of any number of solutions. */
export type Sample = Readonly<Record<string, number>> | ArrayLike<number> | string | URL;

export interface EvaluateOptions extends Given<typeof EVALUATE_OPTIONS>, InterpretationOptions {
  /** Stops the solve for the optimum. The samples are still graded, as far as they can be without it. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onNotice?: (message: string) => void;
}

/** Deeper than any sample set, so that an object that holds itself is refused. */
const MAX_DEPTH = 6;

/** Grades other solvers' solutions against the optimum, which it proves unless the options give it. */
export async function evaluate(
  model: Model,
  samples: readonly Sample[],
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const { signal, onProgress, onNotice, layout, indexBase, order, reverseBits, exact, feasibilityTolerance, ...rest } =
    checkOptions({ ...EVALUATE_OPTIONS, ...INTERPRETATION_OPTIONS, ...CALLBACK_OPTIONS }, options);
  const data = modelData(model, { exact, feasibilityTolerance, onNotice });
  if (!Array.isArray(samples) || samples.length === 0)
    throw new InputError("the samples must be an array of at least one");
  const target = new Target(data, { order, reverseBits });
  const notices = new Set<string>();
  const entries: Entry[] = [];
  for (const [index, sample] of samples.entries()) {
    if (typeof sample !== "string" && !(sample instanceof URL)) {
      const read = solutionsIn(sample, index, target);
      for (const entry of read.samples) entries.push(entry);
      for (const notice of read.notices) notices.add(printable(notice));
      continue;
    }
    const [{ readSolutions }, file] = [await import("../formats/solutions/index.js"), pathOf(sample)];
    for (const read of (await readSolutions(file, data, { layout, indexBase, order, reverseBits, onNotice })).samples)
      entries.push({ ...read, file });
  }
  for (const notice of notices) onNotice?.(notice);
  return inThread("evaluate", { model: data, entries, options: rest }, { signal, onProgress, onNotice });
}

function solutionsIn(sample: unknown, index: number, target: Target): Solutions {
  try {
    if (typeof sample !== "object" || sample === null)
      throw new InputError("it is not an object, an array or a file name");
    const collector = new Collector(target);
    if (Array.isArray(sample) || ArrayBuffer.isView(sample)) collector.addBare(Array.from(sample as number[], String));
    else if (entriesOf(sample).length === 0) collector.addNamed([]);
    else return readValues(literalOf(sample, 0), target);
    return collector.finish("");
  } catch (error) {
    throw error instanceof InputError ? new InputError(`samples[${index}]: ${error.reason}`) : error;
  }
}

function entriesOf(object: object): [unknown, unknown][] {
  return object instanceof Map ? [...object] : Object.entries(object);
}

/** A value as the readers of files would have it. */
function literalOf(value: unknown, depth: number): DataValue {
  if (typeof value === "boolean") return Number(value);
  if (typeof value === "number" && Number.isSafeInteger(value)) return value;
  if (typeof value !== "object" || depth > MAX_DEPTH) return String(value);
  if (value === null) return null;
  const inner = (item: unknown): DataValue => literalOf(item, depth + 1);
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return new Group("list", Array.from(value as unknown[], inner));
  const entries = entriesOf(value);
  return new Group(
    "dict",
    entries.map(([, item]) => inner(item)),
    undefined,
    entries.map(([key]) => String(key)),
  );
}
