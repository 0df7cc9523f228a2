/** dimod's sample sets in their three forms: `to_serializable()`, `repr()`, and the table that `print` shows. */
import { InputError, quote } from "../../model/errors.js";
import { type DataValue, isGroup, isSequence, wordOf } from "../parsing/literal.js";
import { frequenciesOf } from "./frequency.js";
import { Collector, type Solutions } from "./samples.js";
import type { Target } from "./target.js";

const FOOTER = /^[ \t"]*\['[A-Z]+',[ \t]*(\d+) rows,[ \t]*\d+ samples,[ \t]*\d+ variables\].*$/m;
const SAVE = "save the sample set's to_serializable() as JSON";
const BITS_PER_WORD = 32;

const itemsOf = (value: DataValue | undefined): DataValue[] | undefined =>
  isSequence(value) ? value.items : undefined;
const memberOf = (value: DataValue | undefined, key: string): DataValue | undefined =>
  isGroup(value, "dict") ? value.get(key) : undefined;

/** Nothing, if the value is no sample set. */
export function readSampleSet(document: DataValue, target: Target): Solutions | undefined {
  if (isGroup(document, "call") && document.name === "SampleSet") {
    // A record holds the sample, its energy and its count, in this order.
    const records = itemsOf(document.items[0])?.map((record) => itemsOf(record) ?? []);
    const rows = records?.map(([sample]) => itemsOf(sample)?.map(wordOf));
    return collect(
      target,
      itemsOf(document.items[1]),
      rows,
      records?.map((record) => record[2]),
    );
  }
  if (memberOf(document, "type") !== "SampleSet") return undefined;
  const [data, labels] = [memberOf(document, "sample_data"), itemsOf(memberOf(document, "variable_labels"))];
  const isPacked = memberOf(document, "sample_packed") ?? memberOf(data, "data_type") === "uint32";
  const type = wordOf(memberOf(document, "variable_type"));
  if (isPacked && /^(INTEGER|DISCRETE|REAL)$/.test(type)) {
    throw new InputError("packing has cut its integers down to bits; save it with to_serializable(pack_samples=False)");
  }
  const rows = itemsOf(memberOf(data, "data"))?.map((row) =>
    isPacked ? unpacked(itemsOf(row), labels?.length ?? 0, type === "SPIN" ? "-1" : "0") : itemsOf(row)?.map(wordOf),
  );
  const counts = memberOf(memberOf(memberOf(document, "vectors"), "num_occurrences"), "data");
  return collect(target, labels, rows, itemsOf(counts));
}

/** A printed sample set as a plain table. To fit a terminal dimod leaves out rows and columns, and then it will not do. */
export function printedTable(text: string): string | undefined {
  const footer = FOOTER.exec(text);
  if (!footer && !/^.* energy num_oc\./m.test(text.slice(0, 4096))) return undefined;
  const table = footer ? text.replace(footer[0], "") : text;
  if (/(^|\s)\.\.\.(\s|$)/.test(table))
    throw new InputError(`dimod left out part of the table in printing it; ${SAVE}`);
  const rows = table.match(/^[ \t]*\d+[ \t]+[+-]?\d.*$/gm)?.filter((row) => !row.includes("energy")).length ?? 0;
  if (footer && rows !== Number(footer[1])) {
    throw new InputError(`the last line counts ${footer[1]} rows, but the table has ${rows}; ${SAVE}`);
  }
  return table;
}

/** The first variable is the lowest bit of the first word. */
function unpacked(words: DataValue[] | undefined, size: number, low: string): string[] | undefined {
  const isWord = (word: DataValue): word is number =>
    typeof word === "number" && word >= 0 && word < 2 ** BITS_PER_WORD;
  if (words?.length !== Math.ceil(size / BITS_PER_WORD) || !words.every(isWord)) return undefined;
  return Array.from({ length: size }, (_, v) =>
    (words[Math.floor(v / BITS_PER_WORD)] >>> (v % BITS_PER_WORD)) & 1 ? "1" : low,
  );
}

function collect(
  target: Target,
  labels?: DataValue[],
  rows?: (string[] | undefined)[],
  counts?: DataValue[],
): Solutions {
  const damaged = (part: string): InputError => new InputError(`the sample set is damaged: ${part}`);
  if (!labels || !rows) throw damaged(`it has no list of ${quote(labels ? "sample_data" : "variable_labels")}`);
  if (counts && counts.length !== rows.length) throw damaged("it has not one count for each row");
  const names = labels.map(wordOf);
  const into = new Collector(target);
  for (const [k, row] of rows.entries()) {
    if (row?.length !== names.length) throw damaged(`row ${k + 1} has not one value for each label`);
    into.addNamed(names.map((name, column) => [name, row[column]]));
  }
  if (counts) into.weigh(frequenciesOf("num_occurrences", counts.map(wordOf), () => undefined));
  return into.finish(`a dimod sample set${into.partial ? ", with 0 for the variables not named" : ""}`);
}
