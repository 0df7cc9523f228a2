/** Reads the answers of other solvers. The model settles what a file means; a file that it leaves in doubt is refused. */
import type { ModelData } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { Table, type TableRow } from "../parsing/table.js";
import { cleanText, labelOf, readText } from "../parsing/text.js";
import { readSheet } from "./choose.js";
import { readJson } from "./json.js";
import type { LayoutName } from "./layouts.js";
import { type Solutions, Target } from "./samples.js";

export type { ParsedSample, Solutions } from "./samples.js";

export interface SolutionOptions {
  readonly layout?: LayoutName;
  /** The number that a list gives the first variable. */
  readonly indexBase?: number;
  readonly onNotice?: (message: string) => void;
}

/** The closing line of BiqCrunch and BiqBin. */
const CLOSING_LINE = /^Solution = [({](.*)[)}]\s*$/gm;

/** Reads a file, which may be gzipped, or standard input for "-". It yields at least one sample. */
export async function readSolutions(path: string, model: ModelData, options: SolutionOptions = {}): Promise<Solutions> {
  return parseSolutions(await readText(path, options.onNotice), model, { ...options, file: labelOf(path) });
}

export function parseSolutions(
  text: string,
  model: ModelData,
  { file, ...options }: SolutionOptions & { file?: string } = {},
): Solutions {
  try {
    const plain = cleanText(text)
      .replace(/^```.*$/gm, "")
      .replace(/[\xa0\u2000-\u200a\u202f\u3000]/g, " ")
      .replaceAll("\u2212", "-");
    return parse(plain, new Target(model), options);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { file, line: error.line }) : error;
  }
}

function parse(text: string, target: Target, { layout, indexBase }: SolutionOptions): Solutions {
  if (!/\S/.test(text)) throw new InputError("the file is empty");
  const closing = Array.from(text.matchAll(CLOSING_LINE)).at(-1);
  if (closing) return readSheet({ text: "", rows: rowsOf(closing[1]), indexBase: indexBase ?? 1 }, target, layout);
  if (!/^\s*(array)?[[{(]/.test(text) || target.indexOf.has(text.trimStart().split(/\s/, 1)[0])) {
    return readSheet({ text, rows: rowsOf(text), indexBase }, target, layout);
  }
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    // As Python, NumPy or Julia print it.
    if (/^\s*[[\s]*\{\s*"/.test(text) || !/[\])}]\s*$/.test(text))
      throw new InputError("the JSON is damaged or cut short");
    const bare = text
      .replace(/\]\s*,?\s*\[/g, "\0")
      .replace(/array|[[\]{}()\n]/g, " ")
      .replaceAll("\0", "\n");
    return readSheet({ text: bare, rows: rowsOf(bare), indexBase }, target, layout);
  }
  return readJson(document, target, layout, indexBase);
}

/** Without the empty columns that a spreadsheet leaves on either side. */
function rowsOf(text: string): TableRow[] {
  const rows = Array.from(new Table({ text, guessed: true, notice: () => {} }).rows());
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(margin, cells.findLastIndex(Boolean) + 1) }));
}
