/**
 * Tables as spreadsheets save them: cells between commas, semicolons, tabs or spaces, perhaps quoted, perhaps with
 * decimal commas. The separator is found once, from the first rows that hold data.
 */
import { InputError, quote } from "../../model/errors.js";
import type { Exact } from "../../model/exact.js";
import type { Source } from "../common/source.js";
import { COMMENTS, notANumber, numeral, Scanner } from "./scanner.js";

export interface TableRow {
  readonly line: number;
  /** Trimmed and unquoted. At least one is not empty. */
  readonly cells: string[];
}

const SAMPLE_ROWS = 12;
/** A lone `c` is a likely label, and `#N/A` or `#REF!` is a spreadsheet's error, so neither opens a comment. */
const TABLE_COMMENT = /^\s*(#(?![A-Z/0]+[!?]|N\/A)|%|\/\/|sep=.$)/;
/** What follows a line break in a quoted cell: the rest of the cell, and the rest of the line on which it ends. */
const REST_OF_CELL = /((?:[^"]|""){0,2000})"(?=[,;\t\n]|$)(.*)/y;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(e[+-]?\d+)?$/i;
/** Could be a thousand and more, or a little over one. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[,.]\d{3}$/;

export class Table {
  readonly separator: string;
  /** Whether some number shows that the comma, or the point, is the decimal mark. */
  private readonly shown: Partial<Record<"," | ".", boolean>> = {};
  private readonly comments: RegExp;
  private readonly brackets: boolean;

  /** With `brackets`, a separator inside them does not count, so that `(0, 1)` and `{'a': 1}` are one cell each. */
  constructor(
    private readonly source: Source,
    { comments = TABLE_COMMENT, brackets = false } = {},
  ) {
    this.comments = comments;
    this.brackets = brackets;
    const sample: string[] = [];
    for (const [, text] of this.lines()) {
      const unquoted = text.replace(/"[^"]*"/g, "0");
      if (sample.push(brackets ? withoutBrackets(unquoted) : unquoted) === SAMPLE_ROWS) break;
    }
    this.separator = /^sep=(.)$/m.exec(source.text.slice(0, 8))?.[1] ?? separatorOf(sample);
  }

  /** `width` counts a row's cells up to the last that is not empty. */
  *rows(): Generator<TableRow & { readonly width: number }> {
    for (const [line, text] of this.lines()) {
      const cells = this.split(text);
      const width = cells.findLastIndex((cell) => cell !== "") + 1;
      if (width > 0) yield { line, cells, width };
    }
  }

  /** The cell with a decimal point for a decimal comma. Refuses a number whose mark may as well group thousands. */
  plain(cell: string, line: number): string {
    const comma = cell.includes(",");
    if (comma ? !DECIMAL_COMMA.test(cell) : this.separator === ",") return cell;
    if (
      GROUPED.test(cell) &&
      (comma ? !this.shows(",") : this.shows(",") || (this.separator === ";" && !this.shows(".")))
    ) {
      const reason = `${quote(cell)} may have a decimal mark or a thousands separator`;
      const fix = "save the file without thousands separators, and with another number of decimals";
      throw new InputError(`${reason}; ${fix}`, { file: this.source.file, line });
    }
    return comma ? cell.replace(",", ".") : cell;
  }

  /** The cell's number, if it is one. */
  value(cell: string, line: number): Exact | undefined {
    return numeral(this.plain(cell, line));
  }

  private shows(mark: "," | "."): boolean {
    if (this.shown[mark] === undefined) {
      const pattern = mark === "," ? DECIMAL_COMMA : /^[+-]?\d*\.\d+(e[+-]?\d+)?$/i;
      this.shown[mark] = false;
      for (const { cells } of this.source.text.includes(mark) ? this.rows() : []) {
        this.shown[mark] = cells.some((cell) => pattern.test(cell) && !GROUPED.test(cell));
        if (this.shown[mark]) break;
      }
    }
    return this.shown[mark];
  }

  private *lines(): Generator<[number, string]> {
    const { text } = this.source;
    for (let at = 0, line = 1; at < text.length; line++) {
      const end = text.indexOf("\n", at);
      let content = text.slice(at, end < 0 ? text.length : end);
      at += content.length + 1;
      if (!/\S/.test(content) || this.comments.test(content)) continue;
      const first = line;
      for (let last = content; endsInQuotes(last); ) {
        REST_OF_CELL.lastIndex = at;
        const [, inside, after] = REST_OF_CELL.exec(text) ?? [];
        if (inside === undefined) break;
        at = REST_OF_CELL.lastIndex + 1;
        line += inside.split("\n").length;
        content += ` ${inside.replaceAll("\n", " ")}"${after}`;
        last = after;
      }
      yield [first, content];
    }
  }

  private split(line: string, brackets = this.brackets): string[] {
    const { separator } = this;
    const text = separator === " " ? line.trim().replace(/\s+/g, " ") : line;
    if (!(brackets ? /["([{]/ : /"/).test(text)) return text.split(separator).map((cell) => cell.trim());
    const cells = [""];
    const brace = brackets ? text.lastIndexOf("}") : -1;
    let depth = 0;
    for (let at = 0, quoted = false; at < text.length; at++) {
      const next = text[at];
      // The strings of a last dictionary may hold anything.
      if (next === "{" && brace > at && !quoted && cells.length > 2 && cells[cells.length - 1] === "") {
        cells[cells.length - 1] = text.slice(at, brace + 1);
        at = brace;
        continue;
      }
      if (brackets && !quoted) depth += "([{".includes(next) ? 1 : depth > 0 && ")]}".includes(next) ? -1 : 0;
      if (next === separator && !quoted && depth === 0) cells.push("");
      else if (next !== '"' || depth > 0) cells[cells.length - 1] += next;
      else if (quoted && text[at + 1] === '"') cells[cells.length - 1] += text[++at];
      else quoted = !quoted;
    }
    return depth > 0 && !text.includes("{'") ? this.split(line, false) : cells.map((cell) => cell.trim());
  }
}

/** Whether the line's last cell opens with a quote, and is not closed. */
function endsInQuotes(line: string): boolean {
  if (!line.includes('"')) return false;
  const parts = line.replaceAll('""', "").split('"');
  return parts.length % 2 === 0 && ((line[0] === '"' && parts.length === 2) || /[,;\t]$/.test(parts[parts.length - 2]));
}

function withoutBrackets(line: string): string {
  const brace = line.indexOf("{");
  let text = brace < 0 ? line : `${line.slice(0, brace)}0${line.slice(Math.max(brace, line.lastIndexOf("}")) + 1)}`;
  for (let depth = 0; depth < 3; depth++) text = text.replace(/[([][^()[\]]*[)\]]/g, "0");
  return text;
}

/** Titles may hold anything, so the last rows of the sample decide. */
function separatorOf(sample: readonly string[]): string {
  const rows = sample.slice(-Math.ceil(sample.length / 2));
  const most = (pattern: RegExp): boolean => 2 * rows.filter((row) => pattern.test(row)).length > rows.length;
  if (most(/;/)) return ";";
  if (most(/\t\S/) && !most(/\d +[\d-]|,\t/)) return "\t";
  return most(/,/) && !most(/^\s*[\d+-][\d.,+-]*(?<!,)\s+[\d+-]/) ? "," : " ";
}

/**
 * The same numbers on the same lines, between spaces and with decimal points. An empty cell before a full one would
 * shift the rest, so it is refused; `lenient` lets it and doubtful numbers through, to see the shape alone.
 */
export function spacedOut(source: Source, lenient = false): Source {
  if (!hasSeparators(source)) return source;
  const table = new Table(source, { comments: /^sep=.$/ });
  const comment = new RegExp(`^\\s*(${COMMENTS.source})`);
  const parts: string[] = [];
  let last = 1;
  for (const { line, cells, width: end } of table.rows()) {
    const literal = lenient || comment.test(cells[0]) || (parts.length < SAMPLE_ROWS && /^[a-z]/i.test(cells[0]));
    const start = table.separator === "\t" ? cells.findIndex((cell) => cell !== "") : 0;
    const gap = literal ? -1 : cells.indexOf("", start);
    if (gap >= 0 && gap < end) throw new InputError(`cell ${gap + 1} is empty`, { file: source.file, line });
    const words = cells
      .slice(0, end)
      .map((cell) => (literal ? cell.replace(/(?<=\d),(?=\d)/, ".") : table.plain(cell, line)));
    const odd = literal || end === 1 ? undefined : words.find((word) => /^#\S|^[+-]?\d+ \d+$/.test(word));
    if (odd) throw new InputError(notANumber(odd, "a number"), { file: source.file, line });
    parts.push("\n".repeat(line - last) + words.join(" "));
    last = line;
  }
  return { ...source, text: parts.join("") };
}

/** Whether there are any outside the comments. */
function hasSeparators(source: Source): boolean {
  const scanner = new Scanner(source);
  while (scanner.next()) if (/[,;"]/.test(scanner.word(""))) return true;
  return false;
}
