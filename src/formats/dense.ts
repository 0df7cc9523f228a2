/**
 * A square matrix written out in full, under any titles, size line and column labels, and beside any row labels. Its
 * width says how many of the last rows are the matrix; whatever stands above them must plainly not be one more row.
 */
import { InputError, quote } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import { notANumber } from "./scanner.js";
import { counted, type Source } from "./source.js";
import { type Row, Table } from "./table.js";
import { addTriple, noTriples, type Triples } from "./triples.js";

export interface Matrix {
  readonly size: number;
  readonly names?: readonly string[];
  /** A symmetric matrix has both of its triangles here. */
  readonly entries: Triples;
}

interface Frame {
  readonly size: number;
  /** How many rows stand above the matrix, and how many columns before it. */
  readonly top: number;
  readonly left: 0 | 1;
  readonly names?: string[];
}

const MAX_TOP = 8;
const NUMBER = /^[+-]?[\d.,]*\d\.?([ed][+-]?\d+)?$/i;

const isWord = (cell: string): boolean => cell !== "" && !NUMBER.test(cell);
const filled = (cells: string[]): string[] => cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
const counts = (cells: string[]): boolean => [0, 1].some((base) => cells.every((cell, i) => cell === String(base + i)));
const same = (a: string[], b: string[]): boolean => a.length === b.length && a.every((cell, i) => cell === b[i]);

export function looksSquare(source: Source): boolean {
  return !(frameOf(new Table(source), source) instanceof InputError);
}

export function readDense(original: Source): Matrix {
  const source = withoutBrackets(original);
  const table = new Table(source);
  const frame = frameOf(table, source);
  if (frame instanceof InputError) throw frame;
  const { size, top, left, names } = frame;
  const entries = noTriples();
  const blank = { count: 0, above: 0, below: 0, first: undefined as InputError | undefined };
  let i = -top;
  for (const { line, cells } of table.rows()) {
    const fault = (reason: string): InputError => new InputError(reason, { file: source.file, line });
    if (i >= 0 && filled(cells).length > size + left) throw fault(`this row has more than ${size} entries`);
    for (let j = 0; j < size && i >= 0; j++) {
      const cell = cells[left + j] ?? "";
      if (cell === "") {
        blank.count++;
        if (i !== j) blank[i < j ? "above" : "below"]++;
        blank.first ??= fault(`row ${i + 1} has no entry in column ${j + 1} of ${size}; write 0 if it is zero`);
      } else if (cell !== "0") {
        const value = table.value(cell, line);
        if (value === undefined) throw fault(notANumber(cell, `a number in column ${j + 1}`));
        if (value !== 0) addTriple(entries, i, j, value);
      }
    }
    // Without labels, a triangle that lacks its diagonal would pass for a smaller one that has it.
    if (blank.first && !names && cells.length > size) throw blank.first;
    i++;
  }
  const triangle = (size * (size - 1)) / 2;
  if (blank.first) {
    if (blank.count !== triangle || Math.max(blank.above, blank.below) !== triangle) throw blank.first;
    source.notice("one triangle of the matrix is empty, and is taken as zeros");
  }
  return { size, names, entries };
}

/** Nested lists, as JSON and NumPy print them, become one row to a line. */
function withoutBrackets(source: Source): Source {
  if (!/^\s*\[\s*\[/.test(source.text)) return source;
  if (
    !/\] ?\] ?$/.test(
      source.text
        .trimEnd()
        .slice(-100)
        .replace(/[\s,]+/g, " "),
    )
  ) {
    throw new InputError("the brackets are not closed; is the file cut short?", { file: source.file });
  }
  return { ...source, text: source.text.replace(/[\s,[]+/g, " ").replaceAll("]", "\n") };
}

function frameOf(table: Table, { file }: Source): Frame | InputError {
  const head: Row[] = [];
  const firsts: string[] = [];
  let [width, lastLine] = [0, 1];
  for (const { line, cells } of table.rows()) {
    const row = filled(cells);
    if (head.length <= MAX_TOP) head.push({ line, cells: row });
    firsts.push(row[0]);
    lastLine = line;
    const words = row.length > width ? row.slice(1).filter(isWord).length : Infinity;
    if (words <= (row.length > 2 && !isWord(row[0]) ? 1 : 0) && !(row.length === 1 && isWord(row[0])))
      width = row.length;
  }
  const left = hasRowLabels(head, firsts, width) ? 1 : 0;
  const size = width - left;
  const top = firsts.length - size;
  if (size < 1) return new InputError("there is no matrix of numbers here", { file, line: lastLine });
  if (size * size > LIMITS.terms) return new InputError(`the limit is ${LIMITS.terms} entries`, { file });
  const rowNames = left ? firsts.slice(top) : undefined;
  const isLabels = (cells: string[]): boolean => labelsIn(cells, size, rowNames) !== undefined;
  const isTitle = (cells: string[]): boolean =>
    cells.length < width
      ? cells.some(isWord)
      : cells.slice(1).filter(isWord).length > (cells.length > 3 ? 1 : 0) || (size === 1 && !left && isWord(cells[0]));
  const isSize = (cells: string[]): boolean => cells.length <= 2 && cells.every((cell) => cell === String(size));
  const extra = head
    .slice(0, Math.max(0, top))
    .findIndex(({ cells }, r) => !(isTitle(cells) || isSize(cells) || (r === top - 1 && isLabels(cells))));
  if (
    top < 0 ||
    top > MAX_TOP ||
    extra >= 0 ||
    (isTitle(head[top].cells) && head[top].cells.length < width && isWord(head[top].cells[left] ?? ""))
  ) {
    const rows =
      firsts.length -
      Math.max(
        0,
        head.findIndex(({ cells }) => !isTitle(cells) && !isSize(cells)),
      );
    const found = `${counted(rows, "row")} and ${counted(size, "column")}`;
    return new InputError(`the matrix must be square, but has ${found}`, { file, line: lastLine });
  }
  const columnNames = top > 0 ? labelsIn(head[top - 1].cells, size, rowNames) : undefined;
  const names = (rowNames && !(columnNames && counts(rowNames)) ? rowNames : columnNames) ?? undefined;
  const place = { file, line: head[Math.max(0, top - 1)].line };
  if (rowNames && columnNames && !same(rowNames, columnNames) && same(rowNames.toSorted(), columnNames.toSorted())) {
    return new InputError("the rows and the columns have the same labels in different orders", place);
  }
  const seen = new Set<string>();
  const twice = names?.find((name, i) => seen.add(name).size <= i || name === "");
  if (twice !== undefined) return new InputError(`the label ${quote(twice)} is empty or used twice`, place);
  return { size, top, left, names };
}

/** Words in the first column are labels. So are numbers, under a row that labels the other columns. */
function hasRowLabels(head: readonly Row[], firsts: string[], width: number): boolean {
  if (width < 2) return false;
  const labels = firsts.slice(1 - width);
  if (labels.slice(-2).every(isWord)) return true;
  const above = head[firsts.length - width]?.cells;
  if (!above || (above.length === width && NUMBER.test(above[0]))) return false;
  const columns = labelsIn(above, width - 1, labels);
  return columns !== undefined && (counts(labels) || same(columns, labels));
}

/** The labels of the columns, if that is what this row holds. It may have a corner cell above the row labels. */
function labelsIn(cells: string[], size: number, rowNames?: string[]): string[] | undefined {
  const labels = rowNames && cells.length === size + 1 ? cells.slice(1) : cells;
  if (labels.length !== size) return undefined;
  return labels.every(isWord) || (counts(labels) && size > 1) || same(labels, rowNames ?? []) ? labels : undefined;
}
