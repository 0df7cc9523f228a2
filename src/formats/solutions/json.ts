/** Solutions in JSON: our results, values by name, arrays, BiqBin's output and starts, and dimod's sample sets. */
import { InputError } from "../../model/errors.js";
import { readSheet } from "./choose.js";
import type { LayoutName } from "./layouts.js";
import { Collector, countIn, type Solutions, type Target } from "./samples.js";

type Fields = Readonly<Record<string, unknown>>;

/** Keys under which other programs keep their solutions, best first. */
const HOLDERS = ["bqp", "qubo", "maxcut", "x", "solution", "solutions", "samples", "sample", "initial_estimate"];

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const wordOf = (value: unknown): string => (typeof value === "object" ? JSON.stringify(value) : String(value));

export function readJson(document: unknown, target: Target, layout?: LayoutName, indexBase?: number): Solutions {
  if (isFields(document) && document.type === "SampleSet") return readSampleSet(document, target);
  const content = unwrapped(document);
  const items: unknown[] = Array.isArray(content) ? content : [content];
  if (isFields(items[0])) {
    const collector = new Collector(target);
    for (const item of items.map(unwrapped)) {
      if (!isFields(item)) throw new InputError("each solution must be an object of values by name");
      collector.addNamed(Object.entries(item).map(([name, value]) => [name, wordOf(value)]));
    }
    return collector.finish(`JSON values by name${collector.partial ? ", with 0 for the variables not named" : ""}`);
  }
  const isBitString = (item: unknown): boolean =>
    typeof item === "string" && /^[01]{2,}$/.test(item) && item.length === target.size;
  const several = items.length > 0 && (items.every(Array.isArray) || items.every(isBitString));
  const rows = (several ? items : [items]).map((item, k) => ({ line: k + 1, cells: [item].flat().map(wordOf) }));
  const fromBiqBin = isFields(document) && "maxcut" in document;
  const sheet = { text: "", rows, indexBase: indexBase ?? (fromBiqBin ? 1 : undefined) };
  try {
    const { samples, description } = readSheet(sheet, target, layout);
    return { samples: samples.map(({ values, count }) => ({ values, count })), description: `JSON, ${description}` };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${several && error.line ? `array ${error.line}: ` : ""}${error.reason}`);
  }
}

function unwrapped(document: unknown): unknown {
  let value = document;
  while (isFields(value)) {
    const fields = value;
    const key = HOLDERS.find((holder) => typeof fields[holder] === "object");
    if (key === undefined) break;
    value = fields[key];
  }
  if (value === null) throw new InputError("the file holds no solution");
  return value;
}

function readSampleSet({ sample_data, sample_packed, variable_labels, vectors }: Fields, target: Target): Solutions {
  const dataOf = (array: unknown): unknown => (isFields(array) ? array.data : undefined);
  const [rows, counts] = [dataOf(sample_data), dataOf(isFields(vectors) && vectors.num_occurrences)];
  if (sample_packed || !Array.isArray(rows) || !Array.isArray(variable_labels)) {
    throw new InputError("save the sample set with to_serializable(pack_samples=False)");
  }
  const collector = new Collector(target);
  for (const [k, row] of rows.entries()) {
    collector.addNamed(variable_labels.map((label, column) => [wordOf(label), wordOf(row?.[column])]));
    if (Array.isArray(counts)) collector.samples[k] = { ...collector.samples[k], count: countIn(wordOf(counts[k])) };
  }
  return collector.finish(`a dimod sample set${collector.partial ? ", with 0 for the variables not named" : ""}`);
}
