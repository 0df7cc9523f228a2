/** Reads the answers of other solvers. The model settles what a file means; a file that it leaves in doubt is refused. */
import type { ModelData } from "../../model/data.js";
import { InputError, printable } from "../../model/errors.js";
import { readArrays } from "../binary/npy.js";
import { type DataValue, Group, parseStatements } from "../parsing/literal.js";
import { untypeset } from "../parsing/spelling.js";
import { Table, type TableRow } from "../parsing/table.js";
import { cleanText, labelOf, readContent } from "../parsing/text.js";
import { readSheet } from "./choose.js";
import type { LayoutName } from "./layouts.js";
import { printedTable } from "./sample-set.js";
import type { Solutions } from "./samples.js";
import { type OrderOptions, Target } from "./target.js";
import { readValues } from "./values.js";

export type { ParsedSample, Solutions } from "./samples.js";

export interface SolutionOptions extends OrderOptions {
  readonly layout?: LayoutName;
  /** The number that a list gives the first variable. */
  readonly indexBase?: number;
  readonly onNotice?: (message: string) => void;
}

/** The answer of a pseudo-Boolean solver: `v x1 -x2 x3`. */
const LITERALS = /^v (.*)$/gm;
/** Brackets, perhaps in a constructor such as `Counter(`, and perhaps assigned to a name. */
const OPENS_VALUE =
  /^\s*([A-Za-z_]\w* ?= ?(?=[[{]|[\w.]+\())?([[{(]|(\w+\.)?(array|tensor|Counter|Counts|\w*[dD]ict|Sample|SampleSet)\()/;
/** The closing line of BiqCrunch and BiqBin. */
const CLOSING_LINE = /^Solution = [({](.*)[)}]\s*$/gm;

/** Reads a file, which may be gzipped, or standard input for "-". It yields at least one sample. */
export async function readSolutions(path: string, model: ModelData, options: SolutionOptions = {}): Promise<Solutions> {
  return parseSolutions(await readContent(path, options.onNotice), model, { ...options, file: labelOf(path) });
}

/** Reads a text, or the bytes of a file of NumPy's. */
export function parseSolutions(
  content: string | Buffer,
  model: ModelData,
  { file, ...options }: SolutionOptions & { file?: string } = {},
): Solutions {
  const notify = (message: string): void => options.onNotice?.(printable(new InputError(message, { file }).message));
  try {
    const target = new Target(model, options);
    const solutions =
      typeof content === "string"
        ? parse(untypeset(cleanText(content)), target, options)
        : readValues(arraysIn(content), target, options.layout, options.indexBase);
    for (const notice of solutions.notices) notify(notice);
    if (options.reverseBits && !solutions.hasBitStrings) notify("there are no bit strings, so nothing is reversed");
    return solutions;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { file, line: error.line }) : error;
  }
}

function arraysIn(bytes: Buffer): DataValue {
  const arrays = readArrays(bytes);
  const values = Array.from(arrays.values(), (array) => array.toValue());
  return values.length === 1 ? values[0] : new Group("dict", values, undefined, [...arrays.keys()]);
}

function parse(text: string, target: Target, { layout, indexBase }: SolutionOptions): Solutions {
  if (!/\S/.test(text)) throw new InputError("the file is empty");
  const sheetOf = (content: string): Solutions =>
    readSheet({ text: content, rows: rowsOf(content), indexBase }, target, layout);
  const closing = Array.from(text.matchAll(CLOSING_LINE)).at(-1);
  if (closing) return readSheet({ text: "", rows: rowsOf(closing[1]), indexBase: indexBase ?? 1 }, target, layout);
  const literals = Array.from(text.matchAll(LITERALS), ([, line]) => line.trim().split(/\s+/)).flat();
  if (
    literals.length > 0 &&
    !target.knows("v") &&
    literals.every((word) => /^-?[A-Za-z]/.test(word)) &&
    literals.some((word) => target.knows(word.replace("-", "")))
  ) {
    return sheetOf(literals.map((word) => (word[0] === "-" ? `${word.slice(1)} 0` : `${word} 1`)).join("\n"));
  }
  const printed = printedTable(text);
  if (printed !== undefined)
    return readSheet({ text: printed, rows: rowsOf(printed), indexBase }, target, layout ?? "table");
  // A name may open with a bracket too, as a tuple does.
  const [word, tuple] = [/^\s*(\S*)/, /^\s*(\([^\n]{0,200}?\))[\s,;=]/].map((start) => start.exec(text)?.[1] ?? "");
  if (
    !OPENS_VALUE.test(text.slice(0, 4096).replace(/^(#|\/\/).*/gm, "")) ||
    (/^[[{(]/.test(word) && (target.indexOf.has(word) || target.indexOf.has(tuple)))
  )
    return sheetOf(text);
  let values: DataValue[];
  try {
    values = parseStatements(text).map(({ value }) => value);
  } catch (error) {
    // Names such as x[1] or a-b may stand in a list without quotes.
    if (/[:'"]|\.\.\./.test(text) || !/^[[{(].*[\])}]$/s.test(text.trim())) throw error;
    return sheetOf(text.trim().slice(1, -1).replaceAll("\n", " "));
  }
  return readValues(values.length === 1 ? values[0] : new Group("list", values), target, layout, indexBase);
}

/** Without the empty columns that a spreadsheet leaves on either side. */
function rowsOf(text: string): TableRow[] {
  const rows = Array.from(new Table({ text, guessed: true, notice: () => {} }, { brackets: true }).rows());
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(margin, cells.findLastIndex(Boolean) + 1) }));
}
