/** Samples in a table under a header: a column for each variable, or one column of whole samples, and perhaps a frequency. */
import { InputError, quote } from "../../model/errors.js";
import { parseLiteral } from "../parsing/literal.js";
import type { TableRow } from "../parsing/table.js";
import { describeFrequencies, frequenciesOf, frequencyAmong, isNumber, namesFrequency, numberIn } from "./frequency.js";
import { addSample } from "./record.js";
import { type Collector, isBitString } from "./samples.js";
import type { Target } from "./target.js";

const MAX_TOP = 20;
const SAMPLE_COLUMN = /bit|state|sample|solution|outcome|config|^[xz]$/i;

interface Columns {
  /** That of each variable. */
  readonly columns: number[];
  /** Where the header's names are not quite the model's. */
  readonly notice?: string;
}

/** By name, or in order where both the header and the model merely number the variables. */
export function columnsOf(cells: readonly string[], target: Target): Columns | undefined {
  const { size, indexOf } = target;
  if (cells.length < size || size === 0) return undefined;
  const names = indexOf.list;
  const found = cells.map((cell) => indexOf.get(cell));
  const places = new Map(found.map((i, column) => [i, column]));
  if (found.filter((i) => i !== undefined).length === size && names.every((_, i) => places.has(i))) {
    const [pattern] = numbering(names[0]);
    const stray = cells.some((cell) => !target.knows(cell) && /\d/.test(cell) && numbering(cell)[0] === pattern);
    return stray ? undefined : { columns: names.map((_, i) => places.get(i) as number) };
  }
  const matched = (columns: number[]): Columns => {
    const i = names.findIndex((name, v) => name !== cells[columns[v]]);
    return {
      columns,
      notice: `the column ${quote(cells[columns[i]])} is taken for the variable ${quote(names[i])}, and so on`,
    };
  };
  const keyOf = (name: string): string => name.normalize().toLowerCase();
  const lowered = new Map(cells.map((cell, column) => [keyOf(cell), column]));
  const caseless = names.map((name) => lowered.get(keyOf(name)) ?? -1);
  if (lowered.size === cells.length && new Set([-1, ...caseless]).size === size + 1) return matched(caseless);
  const numbered = cells.flatMap((cell, column) => (/\d/.test(cell) && !/^unnamed/i.test(cell) ? [column] : []));
  const header = numbered.map((column) => cells[column]);
  if (header.length !== size || (size <= 2 && cells.every(isNumber)) || !isNumberedInOrder(header)) return undefined;
  if (!isNumberedInOrder(target.natural.map((i) => names[i]))) return undefined;
  const columns = new Array<number>(size);
  for (const [place, column] of numbered.entries())
    columns[target.options.order === "model" ? place : target.natural[place]] = column;
  return matched(columns);
}

/** Returns what to call the layout. */
export function readTable(rows: readonly TableRow[], into: Collector): string {
  const { target } = into;
  const isSample = (cell: string): boolean => isBitString(cell, target) || /^[[{(].*[\]})]$/.test(cell);
  const isHeader = ({ cells }: TableRow, k: number): boolean =>
    columnsOf(cells, target) !== undefined ||
    (cells.length > 1 && !cells.some((cell) => isNumber(cell) || isSample(cell)) && rows[k + 1]?.cells.some(isSample));
  const at = rows.slice(0, MAX_TOP).findIndex(isHeader);
  if (at < 0) {
    const reason = `no header names every variable and no other, or stands above bit strings of length ${target.size}`;
    throw new InputError(reason, { line: rows[0]?.line });
  }
  const above = rows[at - 1]?.cells;
  if (above?.length === rows[at].cells.length && above.some(namesFrequency) && !rows[at].cells.some(namesFrequency)) {
    throw new InputError("there are two rows of headings; remove the second", { line: rows[at].line });
  }
  const named = columnsOf(rows[at].cells, target);
  const body = rows.slice(at + 1);
  // R and pandas print a label before each row, and nothing above the labels.
  const labelled = body.every(({ cells }) => cells.length === rows[at].cells.length + 1);
  const header = labelled ? ["", ...rows[at].cells] : rows[at].cells;
  const columns = named?.columns.map((column) => column + Number(labelled));
  const used = new Set(columns ?? [sampleColumn(header, body, isSample, rows[at].line)]);
  const [whole] = used;
  for (const { cells, line } of body) {
    if (cells.length > header.length) throw new InputError("there are more cells than the header has", { line });
    const cell = cells[whole] ?? "";
    if (columns)
      into.addVector(
        columns.map((column) => cells[column] ?? ""),
        line,
      );
    else addSample(/^[[{(]/.test(cell) ? parseLiteral(cell, line) : cell, into, line);
  }
  if (named?.notice) into.notices.push(named.notice);
  const form = `a table ${columns ? "with a column for each variable" : into.hasBitStrings ? "of bit strings" : "of samples"}`;
  const wordsIn = (column: number): string[] => body.map(({ cells }) => cells[column] ?? "");
  const others = header.map((name, column) => (used.has(column) || target.knows(name) ? "" : name));
  const column = frequencyAmong(others);
  if (column < 0) {
    const likely = others.find((name, k) => name !== "" && areProbabilities(wordsIn(k)));
    if (likely)
      into.notices.push(
        `the column ${quote(likely)} adds up to 1, but is not used; to weigh by it, name it "probability"`,
      );
    return form;
  }
  const frequencies = frequenciesOf(header[column], wordsIn(column), (k) => body[k].line);
  if (/^w/i.test(header[column]))
    into.notices.push(`the column ${quote(header[column])} weighs the samples; if it is their value, rename it`);
  into.weigh(frequencies);
  return `${form}, ${describeFrequencies(header[column], frequencies)}`;
}

/** A count or an index such as 101 can look like a bit string, so the names and all the rows decide. */
function sampleColumn(
  header: readonly string[],
  body: readonly TableRow[],
  isSample: (cell: string) => boolean,
  line: number,
): number {
  let columns = [...header.keys()].filter((column) => isSample(body[0].cells[column] ?? ""));
  for (const test of [
    (column: number) => !namesFrequency(header[column]) && !/^(energy|cost|value|objective)/i.test(header[column]),
    (column: number) => SAMPLE_COLUMN.test(header[column]),
    (column: number) => body.every(({ cells }) => isSample(cells[column] ?? "")),
  ]) {
    if (columns.some(test)) columns = columns.filter(test);
  }
  if (columns.length === 1) return columns[0];
  const [one, other] = columns.map((column) => quote(header[column]));
  throw new InputError(`the samples may be in the column ${one} or in ${other}; name the right one "sample"`, { line });
}

function areProbabilities(words: readonly string[]): boolean {
  const values = words.map(numberIn);
  return (
    values.every((value) => value >= 0 && value < 1) && Math.abs(values.reduce((sum, value) => sum + value, -1)) < 1e-3
  );
}

/** `x7` gives "x#", and 7. */
function numbering(name: string): [pattern: string, number: number] {
  return [name.replace(/\d+/, "#"), Number(/\d+/.exec(name)?.[0])];
}

function isNumberedInOrder(names: readonly string[]): boolean {
  const [pattern, first] = numbering(names[0]);
  return first <= 1 && names.every((name, k) => numbering(name)[0] === pattern && numbering(name)[1] === first + k);
}
