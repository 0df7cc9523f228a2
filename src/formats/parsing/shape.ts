/** Tells apart the formats that are numbers alone, by the widths of their first lines and, if need be, their length. */

import { InputError, quote } from "../../model/errors.js";
import { FORMAT_NAMES, type FormatName } from "../common/names.js";
import { ambiguous, hasEdgeListName, nameOf, type Source } from "../common/source.js";
import { Scanner } from "./scanner.js";
import { holdsAny } from "./text.js";

interface Shape {
  readonly source: Source;
  readonly titles: readonly string[];
  /** The first three lines after the titles. A word that is no number is NaN. */
  readonly lines: readonly (readonly number[])[];
  /** How many lines follow the first. */
  rows(): number;
  isMatrix(): Promise<boolean>;
}

const MAX_TITLES = 5;
/** QAPLIB wraps long rows, but never into lines narrower than this. */
const NARROWEST_WRAP = 5;
const SEPARATORS = ',;"';

/** The source as bare numbers between spaces: a spreadsheet's separators, and any title lines, are taken out. */
export async function plainNumbers(original: Source): Promise<Source> {
  const source = holdsAny(original.text, SEPARATORS) ? (await import("./table.js")).spacedOut(original) : original;
  const scanner = new Scanner(source);
  const titles = skipTitles(scanner);
  if (titles.length === 0 || /^MAX-?CUT \d+ \d+$/i.test(titles[0]) || !scanner.next()) return source;
  const { at, line } = scanner;
  if (isDamagedHeader(titles, scanner.words(4).length)) return source;
  source.notice(`taking ${quote(titles[0])} for a title`);
  return { ...source, text: "\n".repeat(line - 1) + source.text.slice(at) };
}

export async function detectByShape(source: Source): Promise<FormatName> {
  const spaced = holdsAny(source.text, SEPARATORS) ? (await import("./table.js")).spacedOut(source, true) : source;
  const scanner = new Scanner(spaced);
  const titles = skipTitles(scanner);
  const start = scanner.at;
  const lines = [1, 2, 3].map(() => (scanner.next() ? scanner.words().map(Number) : []));
  const shape: Shape = {
    source,
    titles,
    lines,
    rows: () => countLines(spaced, start) - 1,
    isMatrix: async () => (await import("./matrix-region.js")).looksSquare(source),
  };
  const [first, second] = lines;
  if (/\.coo(\.|$)/.test(nameOf(source))) {
    const reason = 'it has no line "# vartype=BINARY" or "# vartype=SPIN"';
    throw ambiguous(source, reason, { dimod: "a QUBO, to minimise", ising: "an Ising model, to minimise" });
  }
  const hasSizes = first.length === 1 || (first.length === 2 && second.length > 2);
  if (titles.length > 0 || !hasSizes || [...first, ...second].some(Number.isNaN) || hasEdgeListName(source)) {
    const format = (await import("./pair-shape.js")).detectPairs(source);
    if (format) return format;
  }
  if (first.length === 0 || Number.isNaN(first[0])) {
    const isSheet = /\.[ct]sv$/.test(nameOf(source)) || titles.some((title) => /( [+-]?[\d.]+){2}$/.test(title));
    return isSheet || (await shape.isMatrix()) ? "matrix" : unknown(shape);
  }
  if (first.length === 1) return afterOneNumber(shape);
  if (first.length === 2) return afterTwoNumbers(shape);
  return first.length === 3 ? afterThreeNumbers(shape) : "matrix";
}

async function afterOneNumber(shape: Shape): Promise<FormatName> {
  const [[n], second, third] = shape.lines;
  if (shape.titles.length > 0 && second.length === n && third.length === Math.max(1, n - 1)) return "qkp";
  if (second.length === 2 && (n !== 2 || third.length === 3)) return (await shape.isMatrix()) ? "matrix" : "orlib";
  // A `.dat` file with one matrix is an assignment problem that was cut short.
  if (!/\.dat$/.test(nameOf(shape.source)) && second.length > 0 && (await shape.isMatrix())) return "matrix";
  if (n === 2 && second.length === 2 && shape.rows() !== 4) return "orlib";
  return second.length >= Math.min(n, NARROWEST_WRAP) && n > 0 ? "qaplib" : unknown(shape);
}

async function afterTwoNumbers(shape: Shape): Promise<FormatName> {
  const [[n, m], second, third] = shape.lines;
  const hasVertex = second[0] !== 0;
  const isEdge = ([i, j]: readonly number[]): boolean =>
    i !== j && [i, j].every((vertex) => Number.isInteger(vertex) && vertex >= 0 && vertex < n);
  if (second.length === 3 && (n > 3 || (n > 1 && hasVertex))) return "rudy";
  if (second.length === 3 && isEdge(second) && (m === 1 || isEdge(third)) && shape.rows() === m) return "rudy";
  const { MATRIX_CHOICE } = await import("./pair-shape.js");
  if (second.length > 0 && (await shape.isMatrix())) {
    if (shape.rows() !== m || second.length > 3 || !Number.isInteger(n) || n < 0) return "matrix";
    throw ambiguous(shape.source, "it fits several formats", {
      ...MATRIX_CHOICE,
      rudy: "a graph",
      biqmac: "a sparse QUBO",
      ising: "an Ising model",
    });
  }
  if (second.length === n && (n > 3 || !hasVertex) && shape.rows() === 2 * n) return "qaplib";
  if (second.length === 2 * m && (m > 1 || (m === 1 && !hasVertex && n > 0))) return "jobshop";
  return second.length > 3 && second.length >= Math.min(n, NARROWEST_WRAP) ? "qaplib" : "rudy";
}

async function afterThreeNumbers(shape: Shape): Promise<FormatName> {
  const [[n, k, m], second] = shape.lines;
  const [{ CLUSTER_CHOICE, MATRIX_CHOICE }, { PAIR_CHOICES }] = [
    await import("./pair-shape.js"),
    await import("./terms.js"),
  ];
  const choices = { ...PAIR_CHOICES, ...CLUSTER_CHOICE, ...MATRIX_CHOICE };
  const isEntry = second[2] === 0.5 && second[0] <= n && second[1] <= n;
  const isCluster = n > 0 && k <= n && Number.isInteger(m) && (second.length === 0 ? m === 0 : isEntry);
  if (isCluster && m > 2) return "k-cluster";
  if (await shape.isMatrix()) {
    // Labels 0 1 2 above three rows may as well be the first of four triples.
    const isPair = second.length === 3 && second.slice(0, 2).every((index) => Number.isInteger(index) && index >= 0);
    if (isPair && shape.rows() === 3) throw ambiguous(shape.source, "it has three columns", choices);
    if (!isCluster || m !== 2) return "matrix";
    throw ambiguous(shape.source, "it fits two formats", { ...MATRIX_CHOICE, ...CLUSTER_CHOICE });
  }
  if (isDamagedHeader(shape.titles, 3)) return "rudy";
  if (isCluster) return "k-cluster";
  throw ambiguous(shape.source, 'it has three columns, but no header "n m" and not three rows', choices);
}

/** A word and a number above a triple are more likely `n m` with a fault in it than a title. */
function isDamagedHeader(titles: readonly string[], nextWidth: number): boolean {
  return nextWidth === 3 && /^\S+ \d+$/.test(titles.at(-1) ?? "");
}

/** Passes over the first lines that do not start with a number, and returns them. */
function skipTitles(scanner: Scanner): string[] {
  const titles: string[] = [];
  while (titles.length < MAX_TITLES && scanner.next() && !/[\d+.-]/.test(scanner.text[scanner.at])) {
    titles.push(scanner.restOfLine().trim().replace(/\s+/g, " "));
  }
  return titles;
}

function countLines(source: Source, start: number): number {
  const scanner = new Scanner(source);
  let lines = 0;
  for (scanner.at = start; scanner.next(); lines++) scanner.skipLine();
  return lines;
}

function unknown({ source }: Shape): never {
  const scanner = new Scanner(source);
  if (!scanner.next()) throw new InputError("the file holds nothing but comments", { file: source.file });
  const found = `this is in no known format, or is damaged: it starts with ${quote(scanner.restOfLine().trim())}`;
  return scanner.fail(`${found}. To see where it departs from one, give --format: ${FORMAT_NAMES.join(", ")}`);
}
