/**
 * A table with two labels and perhaps a value in each row, as spreadsheets, pandas, Gephi and NetworkX write it. Under a
 * heading the columns go by name. NetworkX has none, but may have tuples for labels and a dictionary for the value.
 */
import { InputError, quote } from "../../model/errors.js";
import type { Exact } from "../../model/exact.js";
import { ambiguous, hasEdgeListName, type Source } from "../common/source.js";
import { type Heading, headingIn, isLabel, isNumber, roleOf } from "./headings.js";
import { exactOf, type Group, isGroup, numberOf, parseLiteral } from "./literal.js";
import { notANumber } from "./scanner.js";
import { Table, type TableRow } from "./table.js";
import { LabelledTerms, type Meaning, PAIR_CHOICES } from "./terms.js";

const SAMPLE_ROWS = 12;
const MAX_TITLES = 5;
/** The lines among which a heading is looked for, with comments. */
const MAX_TOP = 100;

export class PairTable {
  readonly table: Table;
  /** The first rows. */
  readonly sample: TableRow[] = [];
  readonly heading?: Heading;

  constructor(source: Source, isKnown: boolean) {
    this.table = new Table(source, { brackets: true });
    for (const row of this.rows()) if (this.sample.push(row) === SAMPLE_ROWS) break;
    const top = source.text.split("\n", MAX_TOP);
    this.heading = headingIn(this.sample, top, isKnown) ?? this.headingInComment(top);
  }

  /** Without empty cells and comments at their ends. */
  *rows(): Generator<TableRow> {
    const spaced = /\s/.test(this.table.separator);
    for (const { line, cells, width } of this.table.rows()) {
      const comment = spaced ? cells.findIndex((cell, k) => k > 1 && /^#( |$)/.test(cell)) : -1;
      cells.length = comment < 0 ? width : comment;
      yield { line, cells };
    }
  }

  /** numpy.savetxt writes its header as a comment. */
  private headingInComment(top: readonly string[]): Heading | undefined {
    const [first] = this.sample;
    if (!first) return undefined;
    const comment = /^[#%](.*)/.exec(top[first.line - 2] ?? "")?.[1];
    const cells = comment?.trim().split(/[\s,;]+/);
    if (cells?.length !== first.cells.length) return undefined;
    const heading = headingIn([{ line: first.line - 1, cells }, ...this.sample], [], false);
    // Any three words may end in "weights".
    return heading && !/^(weights|values|costs)$/i.test(cells[cells.length - 1]) ? heading : undefined;
  }
}

export function readPairs(source: Source, meaning: Meaning): LabelledTerms {
  const pairs = new PairTable(source, true);
  const { table, heading, sample } = pairs;
  if (heading?.doubt && source.guessed)
    throw ambiguous(source, heading.doubt, choicesFor(sample, heading), heading.line);
  const top = heading?.line ?? lastTitle(source, sample);
  const [from, to] = heading?.ends ?? [0, 1];
  const first = sample.find(({ line }) => line > top)?.cells ?? [];
  const column = heading ? valueColumn(source, heading, meaning) : first.length === 2 ? undefined : 2;
  const [items, value] = meaning === "graph" ? ["vertices", "a weight"] : ["labels", "a value"];
  if (column === undefined && meaning !== "graph") {
    throw new InputError("expected two labels and a value, but there is no column of values", { line: top || 1 });
  }
  const width = heading?.names.length ?? (column === undefined ? 2 : 3);
  const isSurelyGraph = !source.guessed || column === undefined || hasEdgeListName(source);
  const attributes = new Attributes(source);
  const terms = new LabelledTerms();
  for (const { line, cells } of pairs.rows()) {
    if (line <= top) continue;
    const [u, v, cell] = [cells[from], cells[to], column === undefined ? "1" : cells[column]];
    if (cells.length > width || !u || !v || !cell) {
      const wanted = `expected two ${items}${column === undefined ? "" : ` and ${value}`}`;
      const spaces = table.separator === " " ? "; if names have spaces, put commas between the columns" : "";
      const empty = heading?.names[!u ? from : !v ? to : (column ?? 0)];
      const found =
        cells.length > width ? `, found ${cells.length} cells${spaces}` : empty ? `, but ${quote(empty)} is empty` : "";
      throw new InputError(wanted + found, { line });
    }
    const odd = heading || (meaning === "graph" && !source.guessed) ? undefined : [u, v].find((end) => !isLabel(end));
    if (odd) throw new InputError(`expected a name or a whole number from 0, found ${quote(odd)}`, { line });
    const data = cell.startsWith("{") ? parseLiteral(cell, line) : undefined;
    const number = isGroup(data, "dict") ? attributes.weightIn(data) : table.value(cell, line);
    if (number === undefined) throw new InputError(notANumber(cell, value), { line });
    if (u === v && !isSurelyGraph && data === undefined) {
      throw ambiguous(source, "it has a loop, or a diagonal entry", PAIR_CHOICES, line);
    }
    terms.add(u, v, number);
  }
  if (terms.names.length === 0) throw new InputError("the table has no rows of data");
  attributes.finish();
  if (!heading && column === undefined) noteLoneFirstEdge(source, terms, table.separator);
  return terms;
}

/** The weights in NetworkX's dictionaries. As there, an edge without one weighs 1. */
export class Attributes {
  private weighted = 0;
  private unweighted = 0;
  private other?: string;

  constructor(private readonly source: Source) {}

  weightIn({ keys, items, line }: Group): Exact {
    const { source } = this;
    const roles = keys.map((key) => (key === "source" || key === "target" ? undefined : roleOf(String(key))));
    const coupling = roles.indexOf("coupling");
    const own = keys.includes("weight") ? keys.indexOf("weight") : roles.indexOf("weight");
    if (own < 0 && coupling >= 0 && source.guessed) {
      const reason = `the attribute ${quote(String(keys[coupling]))} suggests the couplings of a model, and not a graph`;
      throw ambiguous(source, reason, PAIR_CHOICES, line);
    }
    const place = own < 0 ? coupling : own;
    this[place < 0 ? "unweighted" : "weighted"]++;
    if (place >= 0) return exactOf(items[place], "a weight", line);
    this.other ??= keys.find((_, k) => roles[k] && numberOf(items[k]) !== undefined)?.toString();
    return 1;
  }

  finish(): void {
    const { source, weighted, unweighted, other } = this;
    if (weighted > 0 && unweighted > 0) {
      source.notice(`edges with no "weight" weigh 1: ${unweighted} of ${weighted + unweighted}`);
    } else if (other !== undefined) {
      const reason = `the edges have no "weight", but they have ${quote(other)}`;
      if (source.guessed) {
        throw ambiguous(source, `${reason}; rename it if it is their weight`, { "edge-list": "each edge weighs 1" });
      }
      source.notice(`${reason}; each weighs 1`);
    }
  }
}

function choicesFor(sample: readonly TableRow[], { line, names }: Heading): typeof PAIR_CHOICES {
  const rows = sample.filter((row) => row.line > line);
  const isSquare = rows.length === names.length && rows.every(({ cells }) => cells.every(isNumber));
  return { ...PAIR_CHOICES, ...(isSquare && { matrix: "a QUBO's matrix under the names of its variables" }) };
}

function valueColumn(source: Source, { names, values, line }: Heading, meaning: Meaning): number | undefined {
  const couplings = meaning === "graph" ? [] : values.filter(({ role }) => role === "coupling");
  const [best, ...others] = [...new Set([...couplings, ...values])];
  if (!best) return undefined;
  const nameOf = ({ column }: typeof best): string => quote(names[column]);
  const rival = others.find(({ role }) => role === best.role);
  if (rival) {
    const fix = best.role === "coupling" || best.role === "weight" ? "keep only one" : 'name the right one "weight"';
    throw new InputError(`the values may be in the column ${nameOf(best)} or in ${nameOf(rival)}; ${fix}`, { line });
  }
  if (others.length > 0) {
    source.notice(`the values are those under ${nameOf(best)}, and not ${others.slice(0, 5).map(nameOf).join(" or ")}`);
  }
  return best.column;
}

/** The line of the last title, or 0. Titles are words above rows that start with numbers or end in one. */
function lastTitle(source: Source, sample: readonly TableRow[]): number {
  const last = sample.at(-1)?.cells ?? [];
  const hasValue = last.length === 3 && isNumber(last[2]);
  const isNumbered = sample.slice(-2).every(({ cells }) => cells.slice(0, 2).every(isNumber));
  const isTitle = ({ cells }: TableRow): boolean =>
    !isNumber(cells[0]) &&
    !cells.at(-1)?.startsWith("{") &&
    (cells.length === 1 || (hasValue ? cells.length !== 2 || isNumbered : isNumbered)) &&
    !(cells.length === last.length && cells.some(isNumber));
  const count = sample.findIndex((row) => !isTitle(row));
  if (count < 1 || count > MAX_TITLES) return 0;
  source.notice(`taking ${quote(sample[0].cells.join(" "))} for a title`);
  return sample[count - 1].line;
}

/** Two names in the first row that never come again may be headings that are not known as such. */
function noteLoneFirstEdge(source: Source, { entries: { from, to }, names }: LabelledTerms, separator: string): void {
  if (from.length < 2 || isNumber(names[0]) || names[0].startsWith("(")) return;
  if (from.some((u, e) => e > 0 && Math.min(u, to[e]) <= to[0])) return;
  const reason = `${quote(names[0])} and ${quote(names[to[0]])} may be headings; if so, name them source and target`;
  if (source.guessed && separator !== " ") throw ambiguous(source, reason, { "edge-list": "they are the first edge" });
  source.notice(`${reason}. They are taken as the first edge`);
}
