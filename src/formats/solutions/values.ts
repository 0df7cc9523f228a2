/**
 * Solutions among a program's values, as JSON, as Python prints them or in NumPy's files: our results, values by name,
 * arrays, counts by bit string, records that carry their counts, and the outputs of BiqBin and bqpjson.
 */
import { InputError } from "../../model/errors.js";
import { type DataValue, Group, isGroup, isSequence, wordOf } from "../parsing/literal.js";
import { readSheet } from "./choose.js";
import { describeFrequencies, frequenciesOf, frequencyAmong, namesFrequency, numberIn } from "./frequency.js";
import type { LayoutName } from "./layouts.js";
import { addSample, isAssignment, isFields } from "./record.js";
import { readSampleSet } from "./sample-set.js";
import { Collector, isBitString, type Solutions } from "./samples.js";
import type { Target } from "./target.js";

/** Keys under which other programs keep their solutions, best first. */
const HOLDERS = ["bqp", "qubo", "maxcut", "x", "solution", "solutions", "samples", "sample", "initial_estimate"];
const MORE_HOLDERS =
  /^(assignment|bit_?strings?|bits|states?|counts|probabilities|quasi_dists|results|data|memory|arr_0)$/i;

export function readValues(document: DataValue, target: Target, layout?: LayoutName, indexBase?: number): Solutions {
  const sampleSet = readSampleSet(document, target);
  if (sampleSet) return sampleSet;
  const { content, frequency } = unwrapped(document, target);
  const items = isSequence(content) ? content.items : [content];
  const into = new Collector(target);
  if (items.length > 0 && items.every((item) => isCounts(item, target))) {
    const counts = items as Group[];
    return readCounts(
      counts.flatMap(({ keys }) => keys),
      counts.flatMap((count) => count.items),
      into,
    );
  }
  const isCounted = (item: DataValue): item is Group =>
    isSequence(item) &&
    item.items.length === 2 &&
    typeof item.items[0] === "string" &&
    typeof item.items[1] !== "string" &&
    bitsIn(item.items[0], target) !== undefined;
  if (items.length > 0 && items.every(isCounted)) {
    return readCounts(
      items.map((item) => item.items[0]),
      items.map((item) => item.items[1]),
      into,
    );
  }
  if (isFields(items[0])) return readRecords(isAssignment(content) ? [content] : items, into, frequency);
  const several =
    items.length > 0 && (items.every(isSequence) || items.every((item) => isBitString(wordOf(item), target)));
  const rows = (several ? items : [new Group("list", items)]).map((item, k) => ({
    line: k + 1,
    cells: (isSequence(item) ? item.items : [item]).map(wordOf),
  }));
  const fromBiqBin = isFields(document) && document.keys.includes("maxcut");
  try {
    const sheet = { text: "", rows, indexBase: indexBase ?? (fromBiqBin ? 1 : undefined) };
    const read = readSheet(sheet, target, layout);
    for (const { values, count } of read.samples) into.samples.push({ values, count });
    into.notices.push(...read.notices);
    return {
      ...into.finish(`an array, ${read.description}${weigh(into, frequency)}`),
      hasBitStrings: read.hasBitStrings,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${several && error.line ? `array ${error.line}: ` : ""}${error.reason}`);
  }
}

/** The name of some frequencies, and a word for each. */
type Frequencies = readonly [name: string, words: readonly string[]];

/** What is inside any holders, and the count or the list of counts that stands beside it. */
function unwrapped(document: DataValue, target: Target): { content: DataValue; frequency?: Frequencies } {
  let content = document;
  let frequency: Frequencies | undefined;
  while (isFields(content)) {
    const { keys, items } = content;
    const holds = (item: DataValue | undefined, key: string): boolean =>
      item === null || item instanceof Group || (typeof item === "string" && !target.knows(key));
    const fields: Group = content;
    const others = keys.filter((key): key is string => typeof key === "string" && MORE_HOLDERS.test(key));
    const key = [...HOLDERS, ...others.sort((a, b) => +namesFrequency(a) - +namesFrequency(b))].find((holder) =>
      holds(fields.get(holder), holder),
    );
    const names = keys.map((other) => (other === key || target.knows(wordOf(other)) ? "" : wordOf(other)));
    const column = frequencyAmong(names);
    const [counts, inner] = [items[column], key === undefined ? content : (fields.get(key) as DataValue)];
    if (column >= 0 && !isFields(counts))
      frequency = [names[column], (isSequence(counts) ? counts.items : [counts]).map(wordOf)];
    if (key === undefined) break;
    content = inner;
  }
  if (content === null) throw new InputError("the file holds no solution");
  return { content, frequency };
}

/** Applies the frequencies if there is one for each sample. A lone `"shots": 1024` beside many samples is their total. */
function weigh(into: Collector, frequency?: Frequencies): string {
  if (!frequency || (frequency[1].length === 1 && into.samples.length > 1)) return "";
  const [name, words] = frequency;
  if (words.length !== into.samples.length) {
    throw new InputError(`there are ${into.samples.length} samples, but "${name}" has ${words.length} entries`);
  }
  const frequencies = frequenciesOf(name, words, () => undefined);
  into.weigh(frequencies);
  return `, ${describeFrequencies(name, frequencies)}`;
}

function readRecords(records: readonly DataValue[], into: Collector, beside?: Frequencies): Solutions {
  const frequencies = records.map((record) => {
    if (!(record instanceof Group)) throw new InputError("each solution must be an object of values by name");
    const { content, frequency } = unwrapped(record, into.target);
    addSample(content, into);
    return frequency;
  });
  const name = frequencies.find(Boolean)?.[0];
  const own: Frequencies | undefined =
    name === undefined ? undefined : [name, frequencies.map((frequency) => frequency?.[1][0] ?? "None")];
  const counted = weigh(into, own ?? beside);
  const form = into.isBare ? "records with their values in order" : "values by name";
  return into.finish(`${form}${into.partial ? ", with 0 for the variables not named" : ""}${counted}`);
}

/** Whether the keys of a dictionary are whole samples, and not names. */
function isCounts(value: DataValue, target: Target): boolean {
  if (!isGroup(value, "dict") || value.keys.length === 0) return false;
  const { keys, items } = value;
  if (keys.every((key) => target.indexOf.has(wordOf(key)))) {
    // Qiskit's distributions number their states, which only fractions tell from the values of numbered variables.
    const isFraction = (item: DataValue): boolean => Math.abs(numberIn(wordOf(item)) - 0.5) < 0.499;
    return target.options.reverseBits === true && items.some(isFraction) && keys.every((key) => bitsIn(key, target));
  }
  const isSample = (key: DataValue): boolean =>
    isSequence(key)
      ? key.items.length === target.size
      : typeof key === "string" && /^(0[xb][\da-f]+|[01][01 ]+|[([].*)$/.test(key);
  const isState = (key: DataValue): boolean => target.options.reverseBits === true && /^\d+$/.test(wordOf(key));
  const areNames = keys.some((key) => /[2-9]/.test(wordOf(key)) && target.indexOf.has(wordOf(key)));
  return (
    keys.every((key) => isState(key) || isSample(key) || bitsIn(key, target)) && (!areNames || keys.every(isState))
  );
}

function readCounts(keys: readonly DataValue[], items: readonly DataValue[], into: Collector): Solutions {
  const { target } = into;
  for (const key of keys) {
    const word = wordOf(key);
    if (/^[([]/.test(word))
      into.addBare(
        word
          .slice(1, -1)
          .split(/[\s,]+/)
          .filter(Boolean),
      );
    else into.addBits(bitsIn(key, target) ?? word.replaceAll(" ", ""));
  }
  const frequencies = frequenciesOf("", items.map(wordOf), () => undefined);
  into.weigh(frequencies);
  return into.finish(
    `${frequencies[0].weight === undefined ? "counts" : "probabilities"} by ${into.hasBitStrings ? "bit string" : "sample"}`,
  );
}

/** The bit string that a key is. Qiskit puts spaces between registers, and may give the string as a number. */
function bitsIn(key: DataValue, target: Target): string | undefined {
  const word = wordOf(key).replaceAll(" ", "");
  if (typeof key === "string" && word.length === target.size && /^([01]+|[+-]+)$/.test(word)) return word;
  const isNumber =
    /^0(x[\da-f]+|b[01]+)$/.test(word) || (target.options.reverseBits && /^(0|[1-9]\d{0,399})$/.test(word));
  return isNumber ? BigInt(word).toString(2).padStart(target.size, "0") : undefined;
}
