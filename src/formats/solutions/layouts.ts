/** The ways in which a text may lay out solutions. Each reads the whole of it, or throws and says why it does not fit. */
import { InputError, printable, quote } from "../../model/errors.js";
import type { TableRow } from "../parsing/table.js";
import { isNumber, numberIn } from "./frequency.js";
import { type Collector, isBitString } from "./samples.js";
import { readTable } from "./table.js";
import type { Target } from "./target.js";

export const LAYOUT_NAMES = ["vector", "rows", "table", "names", "list", "lists", "permutation"] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

export interface Sheet {
  readonly text: string;
  /** Without empty cells at their ends. */
  readonly rows: readonly TableRow[];
  /** The number of the first variable in a list, where the user or the file has said it. */
  readonly indexBase?: number;
}

/** Returns what to call the layout. */
type Layout = (sheet: Sheet, into: Collector) => string;

const VALUE_COLUMN = /^(values?|solution|level)$/i;
const OBJECTIVE_LINE = /^\W*(obj|objective|objective value|energy|cost|value)\W*$/i;
const ASSIGNMENTS = /\s*[^\s=:]+\s*[=:]\s*[\w.+-]+[,;]?/gy;
const PAIR = /^["']?(.+?)["']?(?:\s*[=:;\s]\s*"?([^\s;"=:]+)|\s*,\s*"?([^\s,"]+))"?[\s,;]*(?:\(obj:.*\))?$/;

/** The rows after any titles. A row with a cell for each variable may be a header or a mistyped sample, and is no title. */
export function bodyOf({ rows }: Sheet, target: Target): readonly TableRow[] {
  const isTitle = ({ cells }: TableRow): boolean =>
    cells.length > 0 &&
    !isNumber(cells[0]) &&
    !isBitString(cells[0], target) &&
    !target.indexOf.has(cells[0]) &&
    2 * cells.filter(isNumber).length <= cells.length &&
    cells.length < Math.max(2, target.size);
  const first = rows.findIndex((row) => !isTitle(row));
  return rows.slice(Math.max(0, first));
}

const vector: Layout = (sheet, into) => {
  const rows = bodyOf(sheet, into.target);
  const words = rows.flatMap(({ cells, line }) => cells.map((cell) => ({ cell, line })));
  if (words.length === into.target.size)
    for (const [i, { cell, line }] of words.entries()) into.value(into.target.at(i), cell, line);
  into.addBare(words.map(({ cell }) => cell));
  return "a vector of values";
};

const rows: Layout = (sheet, into) => {
  const body = bodyOf(sheet, into.target);
  const bits = isBitString(body[0]?.cells[0] ?? "", into.target);
  for (const { cells, line } of body) {
    if (!bits) into.addBare(cells, line);
    else if (cells.length === 1) into.addBits(cells[0], line);
    else throw new InputError("a bit string has further columns, which need a header to name them", { line });
  }
  return bits ? "bit strings" : "one sample a row";
};

/** A name, a word for its value, and the line. */
type Pair = [string, string, number];

const names: Layout = ({ text, rows }, into) => {
  const pairs = pairsUnderHeader(rows, into.target) ?? pairsIn(text, into.target);
  if (pairs.length > 0) into.addNamed(pairs);
  return `names and values${into.partial ? ", with 0 for the variables not named" : ""}`;
};

/** For a table with a row for each variable, whose header says which column has the values. */
export function pairsUnderHeader(rows: readonly TableRow[], target: Target): Pair[] | undefined {
  const isValues = (cell: string): boolean => VALUE_COLUMN.test(cell) && !target.knows(cell);
  const at = rows.slice(0, 20).findIndex(({ cells }) => cells.some(isValues) && !cells.some(isNumber));
  const [header, first] = [rows[at]?.cells, rows[at + 1]?.cells];
  if (!header || !first || header.length < Math.max(2, first.length)) return undefined;
  const values = header.findIndex(isValues);
  const fitting = [...header.keys()].filter((column) => column !== values && target.knows(first[column] ?? ""));
  if (fitting.length !== 1) return undefined;
  return rows.slice(at + 1).map(({ cells, line }) => [cells[fitting[0]] ?? "", cells[values] ?? "", line]);
}

/** From the text, since names such as `x[1,2]` may hold the separators of a table. */
function pairsIn(text: string, { indexOf }: Target): Pair[] {
  const pairs: Pair[] = [];
  const printed = new Map(indexOf.list.map((name) => [printable(name), name]));
  for (const [k, content] of text.split("\n").entries()) {
    // A line as biqsolve writes it is taken at its word, though the name may look like a comment or hold separators.
    const cut = content.lastIndexOf(" ");
    const own = cut > 0 && isNumber(content.slice(cut + 1)) ? printed.get(content.slice(0, cut)) : undefined;
    if (own !== undefined) {
      pairs.push([own, content.slice(cut + 1), k + 1]);
      continue;
    }
    // HiGHS goes on to list the constraints.
    if (/^# Rows \d+/.test(content)) break;
    if (/^\s*(#|%|\/\/|sep=.$)|^[\s,;"]*$/.test(content)) continue;
    const assignments = content.match(ASSIGNMENTS) ?? [];
    const several = assignments.length > 1 && assignments.join("").length >= content.trimEnd().length;
    for (const piece of (several ? assignments : [content]).map((part) => part.trim())) {
      const [, name = piece, spaced, word = spaced ?? ""] = (piece.length < 1000 && PAIR.exec(piece)) || [];
      const isTitle = OBJECTIVE_LINE.test(name) || (!isNumber(piece) && (!isNumber(word) || /\s/.test(name)));
      const known = indexOf.has(name) || indexOf.has(piece.split(/[\s,;=]/, 1)[0]);
      if (!known && (pairs.length === 0 ? isTitle : OBJECTIVE_LINE.test(name))) continue;
      if (word === "") throw new InputError(`expected a name and a value, not ${quote(piece)}`, { line: k + 1 });
      pairs.push([name, word, k + 1]);
    }
  }
  return pairs;
}

/** Variables go by their names. Failing that they go by their places, if it is plain whether those start at 0 or 1. */
function chosenIn(groups: readonly (readonly TableRow[])[], { indexBase, rows }: Sheet, into: Collector): string {
  const { indexOf, size, twoValued } = into.target;
  if (!twoValued) throw new InputError("a list of variables cannot give the values of integer variables");
  if (pairsUnderHeader(rows, into.target)) throw new InputError("the header promises a value for each variable");
  const words = groups.flat().flatMap(({ cells }) => cells);
  const byName = indexBase === undefined && (words.every((w) => indexOf.has(w)) || !words.every(isNumber));
  const has = (place: number): boolean => words.some((word) => numberIn(word) === place);
  const base = indexBase ?? (has(0) ? 0 : 1);
  for (const group of groups) {
    const chosen = new Set<number>();
    for (const { cells, line } of group) {
      for (const cell of cells) {
        const place = numberIn(cell) - base;
        const isPlace = !byName && Number.isInteger(place) && place >= 0 && place < size;
        const i = isPlace ? into.target.at(place) : byName ? indexOf.get(cell) : undefined;
        if (i === undefined) throw new InputError(indexOf.missing(cell), { line });
        if (chosen.has(i)) throw new InputError(`the variable ${quote(cell)} is listed twice`, { line });
        chosen.add(i);
      }
    }
    into.addChosen(chosen, groups.length > 1 ? group[0].line : undefined);
  }
  if (!byName && indexBase === undefined && !has(0) && !has(size)) {
    throw new InputError("the numbers may count the variables from 0 or from 1; choose with --index-base 0 or 1");
  }
  into.isBare = !byName;
  return `the variables that are 1, ${byName ? "by the model's own names" : `counted from ${base}`}`;
}

const list: Layout = (sheet, into) => `a list of ${chosenIn([bodyOf(sheet, into.target)], sheet, into)}`;

const lists: Layout = (sheet, into) => {
  const groups = bodyOf(sheet, into.target).map((row) => [row]);
  return `on each line a list of ${chosenIn(groups, sheet, into)}`;
};

/** One in all, perhaps after its size and value as in QAPLIB, or else one a row. */
const permutation: Layout = (sheet, into) => {
  const { problem } = into.target.model;
  if (problem?.kind !== "quadratic-assignment") throw new InputError("only an assignment problem has permutations");
  const { size } = problem;
  const body = bodyOf(sheet, into.target);
  const words = body.flatMap(({ cells }) => cells);
  const single = words.length === size || (words.length === size + 2 && numberIn(words[0]) === size);
  for (const { cells, line } of single ? [{ cells: words.slice(-size), line: undefined }] : body) {
    const places = cells.map(numberIn);
    const base = sheet.indexBase ?? (places.includes(0) ? 0 : 1);
    if (places.length !== size || !places.toSorted((a, b) => a - b).every((place, k) => place === base + k)) {
      throw new InputError(`this is not a permutation of ${size} locations`, { line });
    }
    const chosen = places.map((place, facility) => facility * size + place - base);
    into.addChosen(chosen, line);
  }
  into.partial = false;
  return "the location of each facility";
};

export const LAYOUTS: Readonly<Record<LayoutName, Layout>> = {
  vector,
  rows,
  table: ({ rows }, into) => readTable(rows, into),
  names,
  list,
  lists,
  permutation,
};
