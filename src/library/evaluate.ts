import type { Entry, Evaluation } from "../evaluate/grade.js";
import { EVALUATE_OPTIONS } from "../evaluate/options.js";
import { Collector, Target } from "../formats/solutions/samples.js";
import { InputError } from "../model/errors.js";
import type { Progress } from "../solve/hooks.js";
import { checkOptions, type Given } from "../solve/option-kinds.js";
import { type Model, modelData } from "./model.js";
import { CALLBACK_OPTIONS, pathOf } from "./options.js";
import { inThread } from "./thread.js";

/** Values by name; values in the order of the model's variables; or a file of any number of solutions. */
export type Sample = Readonly<Record<string, number>> | ArrayLike<number> | string | URL;

export interface EvaluateOptions extends Given<typeof EVALUATE_OPTIONS> {
  /** Stops the solve for the optimum. The samples are still graded, as far as they can be without it. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onNotice?: (message: string) => void;
}

/** Grades other solvers' solutions against the optimum, which it proves unless the options give it. */
export async function evaluate(
  model: Model,
  samples: readonly Sample[],
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const { signal, onProgress, onNotice, layout, indexBase, ...rest } = checkOptions(
    { ...EVALUATE_OPTIONS, ...CALLBACK_OPTIONS },
    options,
  );
  const data = modelData(model);
  if (!Array.isArray(samples) || samples.length === 0)
    throw new InputError("the samples must be an array of at least one");
  const target = new Target(data);
  const entries: Entry[] = [];
  for (const [index, sample] of samples.entries()) {
    if (typeof sample !== "string" && !(sample instanceof URL)) {
      entries.push(entryOf(sample, index, target));
      continue;
    }
    const [{ readSolutions }, file] = [await import("../formats/solutions/index.js"), pathOf(sample)];
    for (const read of (await readSolutions(file, data, { layout, indexBase, onNotice })).samples)
      entries.push({ ...read, file });
  }
  return inThread("evaluate", { model: data, entries, options: rest }, { signal, onProgress, onNotice });
}

function entryOf(sample: unknown, index: number, target: Target): Entry {
  const collector = new Collector(target);
  try {
    if (typeof sample !== "object" || sample === null)
      throw new InputError("it is not an object, an array or a file name");
    if (Array.isArray(sample) || ArrayBuffer.isView(sample))
      collector.addVector(Array.from(sample as number[], String));
    else {
      const pairs = sample instanceof Map ? [...sample] : Object.entries(sample);
      collector.addNamed(pairs.map(([name, value]) => [String(name), String(value)]));
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`samples[${index}]: ${error.reason}`) : error;
  }
  return collector.samples[0];
}
