/**
 * Finds a square matrix in a table, under any titles, size line and column labels, and beside any row labels. Its
 * width says how many of the last rows are the matrix; whatever stands above them must plainly not be one more row.
 */
import { InputError, quote } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { counted, type Source } from "../common/source.js";
import { Table, type TableRow } from "./table.js";

export interface MatrixRegion {
  readonly size: number;
  /** How many rows stand above the matrix, and how many columns before it. */
  readonly top: number;
  readonly left: 0 | 1;
  readonly names?: string[];
}

interface Outline {
  /** The first rows in full, and the first cell of every row. */
  readonly head: TableRow[];
  readonly firsts: string[];
  /** Of the widest row of numbers, with its label. */
  width: number;
  lastLine: number;
}

const MAX_TOP = 8;
const NUMBER = /^[+-]?[\d.,]*\d\.?([ed][+-]?\d+)?$/i;

export function looksSquare(source: Source): boolean {
  return !(frameOf(new Table(source), source) instanceof InputError);
}

/** The frame, or why there is none. */
export function frameOf(table: Table, { file }: Source): MatrixRegion | InputError {
  const outline = outlineOf(table);
  const { head, firsts, width, lastLine } = outline;
  const fault = (reason: string, line = lastLine): InputError => new InputError(reason, { file, line });
  const left = hasRowLabels(outline) ? 1 : 0;
  const size = width - left;
  const top = firsts.length - size;
  if (size < 1) {
    const last = head.at(-1);
    const word = last?.cells.slice(1).find(isWord);
    return fault(`there is no row of numbers${word ? `; this one holds ${quote(word)}` : ""}`, last?.line);
  }
  if (size * size > LIMITS.terms) return fault(`the limit is ${LIMITS.terms} entries`);

  const rowNames = left ? firsts.slice(top) : undefined;
  const columnNames = head[top - 1] && labelsIn(head[top - 1].cells, size, rowNames);
  const isSize = (cells: string[]): boolean => cells.length <= 2 && cells.every((cell) => cell === String(size));
  const isHeading = ({ cells }: TableRow): boolean => isSize(cells) || isTitle(cells, width);
  const headings = columnNames ? top - 1 : top;
  const opensWithTitle = head[top]?.cells.slice(left, left + 2).every(isWord);
  if (top < 0 || top > MAX_TOP || opensWithTitle || !head.slice(0, headings).every(isHeading)) {
    const rows = firsts.length - head.filter(isHeading).length;
    return fault(`the matrix must be square, but has ${counted(rows, "row")} and ${counted(size, "column")}`);
  }

  if (rowNames && columnNames && !same(rowNames, columnNames) && same(rowNames.toSorted(), columnNames.toSorted())) {
    return fault("the rows and the columns have the same labels in different orders", head[top - 1].line);
  }
  const names = rowNames && !isNumbering(rowNames) ? rowNames : (columnNames ?? rowNames);
  const seen = new Set<string>();
  const twice = names?.find((name, i) => seen.add(name).size <= i || name === "");
  if (twice !== undefined) return fault(`the label ${quote(twice)} is empty or used twice`, head[top].line);
  return { size, top, left, names };
}

function outlineOf(table: Table): Outline {
  const outline: Outline = { head: [], firsts: [], width: 0, lastLine: 1 };
  for (const row of table.rows()) {
    const cells = row.cells.slice(0, row.width);
    if (outline.head.length <= MAX_TOP) outline.head.push({ ...row, cells });
    outline.firsts.push(cells[0]);
    outline.lastLine = row.line;
    if (row.width > outline.width && !isTitle(cells, 0)) outline.width = row.width;
  }
  return outline;
}

/** Words that are neither a row's label nor one slip among numbers. A row short of `width` is a title with any word. */
function isTitle(cells: string[], width: number): boolean {
  if (cells.length < Math.max(width, 2)) return cells.some(isWord);
  const slips = cells.length > 2 && !isWord(cells[0]) ? 1 : 0;
  return cells.slice(1).filter(isWord).length > slips;
}

/** Words in the first column are labels. So are numbers, under a row that labels the other columns. */
function hasRowLabels({ head, firsts, width }: Outline): boolean {
  if (width < 2) return false;
  const labels = firsts.slice(1 - width);
  if (labels.slice(-2).every(isWord)) return true;
  const above = head[firsts.length - width]?.cells;
  if (!above || (above.length === width && NUMBER.test(above[0]))) return false;
  const columns = labelsIn(above, width - 1, labels);
  return columns !== undefined && (isNumbering(labels) || same(columns, labels));
}

/** The labels of the columns, if that is what this row holds. It may have a corner cell above the row labels. */
function labelsIn(cells: string[], size: number, rowNames?: string[]): string[] | undefined {
  const corner = rowNames && cells.length === size + 1 ? cells[0] : undefined;
  const labels = corner === undefined ? cells : cells.slice(1);
  // MATLAB displays "Q =" above a matrix, and Julia its size and type.
  if (labels.length !== size || /^=$|\}:$/.test(labels[size - 1])) return undefined;
  const areLabels =
    labels.every(isWord) || same(labels, rowNames ?? []) || (isNumbering(labels) && size > 1 && !corner);
  return areLabels ? labels : undefined;
}

function isWord(cell: string): boolean {
  return cell !== "" && !NUMBER.test(cell);
}

function isNumbering(cells: string[]): boolean {
  return [0, 1].some((base) => cells.every((cell, i) => cell === String(base + i)));
}

function same(these: string[], those: string[]): boolean {
  return these.length === those.length && these.every((cell, i) => cell === those[i]);
}
