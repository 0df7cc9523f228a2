/** Reads the samples that Python has sent for grading. */
import type { Entry } from "../evaluate/grade.js";
import { frequenciesOf } from "../formats/solutions/frequency.js";
import { readSolutions, type SolutionOptions } from "../formats/solutions/index.js";
import { Collector } from "../formats/solutions/samples.js";
import { Target } from "../formats/solutions/target.js";
import type { ModelData } from "../model/data.js";
import { InputError, printable, quote } from "../model/errors.js";
import { pathFrom } from "./options.js";
import { itemsOf, type WireSamples } from "./protocol.js";

export async function entriesIn(
  groups: readonly WireSamples[],
  doubles: Float64Array,
  folder: string,
  model: ModelData,
  options: SolutionOptions,
): Promise<Entry[]> {
  const target = new Target(model, options);
  const entries: (readonly Entry[])[] = [];
  for (const group of groups) {
    if (group.kind === "file") {
      const { samples } = await readSolutions(pathFrom(folder, group.path), model, options);
      entries.push(samples.map((sample) => ({ ...sample, file: group.path })));
      continue;
    }
    const collector = new Collector(target);
    if (group.kind === "rows") addRows(group, doubles, collector);
    else {
      for (const bits of group.strings) collector.addBits(bits);
      collector.weigh(frequenciesOf("", group.frequencies.map(String), () => undefined));
    }
    if (collector.samples.length === 0) continue;
    const { samples, notices } = collector.finish("");
    for (const notice of notices) options.onNotice?.(printable(notice));
    entries.push(samples);
  }
  if (entries.length === 0) throw new InputError("there are no samples to grade");
  return entries.flat();
}

function addRows(group: WireSamples & { kind: "rows" }, doubles: Float64Array, into: Collector): void {
  const { names, width, counts } = group;
  const values = itemsOf(group.values, doubles);
  if (names) requireAll(names, into.target);
  for (let row = 0; row < counts.length; row++) {
    const words = Array.from({ length: width }, (_, k) => String(values[row * width + k]));
    if (names) into.addNamed(names.map((name, k) => [name, words[k]]));
    else into.addBare(words);
  }
  into.weigh(counts.map((count) => ({ count })));
}

/** A file of solutions may leave out its zeros, but a dictionary that lacks a variable is of another model. */
function requireAll(names: readonly string[], { indexOf, model }: Target): void {
  const given = new Set(names.map((name) => indexOf.get(name)));
  // A name that is not known is refused later, unless all are numbered from 0 where the model's are from 1.
  if (given.has(undefined) && names.length === model.variables.length) return;
  const missing = model.variables.find((_, i) => !given.has(i));
  if (missing) throw new InputError(`a sample has no value for ${quote(missing.name)}`);
}
