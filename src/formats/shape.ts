/** Tells apart the formats that are numbers alone, by the widths of their first lines and, if need be, their length. */
import { InputError, quote } from "../model/errors.js";
import { FORMAT_NAMES, type FormatName } from "./names.js";
import { numeral, Scanner } from "./scanner.js";
import { ambiguous, type Choices, nameOf, type Source } from "./source.js";

const MAX_TITLES = 5;
const MATRIX = "a QUBO's matrix Q, with x'Qx to be minimised";
const BARE_TRIPLES: Choices = {
  "edge-list": "a Max-Cut graph, one edge to a line",
  dimod: "a QUBO to minimise, where i j v adds v",
  "k-cluster": 'a k-cluster graph, under the header "n k m"',
};
const EDGE_HEADING =
  /^(source|src|from|tail|u|(node|vertex)[ _]?(1|a|i|u)) (target|dst|dest|to|head|v|(node|vertex)\S*)/i;

/** The source as bare numbers between spaces: a spreadsheet's separators, and any title lines, are taken out. */
export async function plainNumbers(source: Source): Promise<Source> {
  const spaced = await withSpaces(source);
  const scanner = new Scanner(spaced);
  const titles = skipTitles(scanner);
  if (titles.length === 0 || /^MAX-?CUT \d+ \d+$/i.test(titles[0]) || !scanner.next()) return spaced;
  source.notice(`taking ${quote(titles[0])} for a title`);
  return { ...spaced, text: "\n".repeat(scanner.line - 1) + spaced.text.slice(scanner.at) };
}

async function withSpaces(source: Source): Promise<Source> {
  return /[,;"]/.test(source.text) ? (await import("./table.js")).spacedOut(source) : source;
}

/** Passes over the first lines that do not start with a number, and returns them. */
function skipTitles(scanner: Scanner): string[] {
  const titles: string[] = [];
  while (titles.length < MAX_TITLES && scanner.next() && !/[\d+.-]/.test(scanner.text[scanner.at])) {
    titles.push(scanner.restOfLine().trim().replace(/\s+/g, " "));
  }
  return titles;
}

export async function detectByShape(original: Source): Promise<FormatName> {
  const table = /[,;"]/.test(original.text) ? await import("./table.js") : undefined;
  const source = table ? table.spacedOut(original, { lenient: true }) : original;
  const scanner = new Scanner(source);
  const titles = skipTitles(scanner);
  const start = { at: scanner.at, line: scanner.line };
  const [first, second, third] = [1, 2, 3].map(() => (scanner.next() ? scanner.words() : []));
  const rows = (): number => countLines(Object.assign(scanner, start));
  const [n, m, k] = first.map(Number);
  const isMatrix = async (): Promise<boolean> => false;

  if (first.length === 2 && second.length === 3 && titles.length === 0 && !table && n > 3) return "rudy";
  if (/\.coo(\.|$)/.test(nameOf(source))) {
    throw ambiguous(source, 'it has no "# vartype=BINARY" or "# vartype=SPIN" line', { dimod: "binary variables" });
  }
  if (EDGE_HEADING.test(titles.at(-1) ?? "")) return "edge-list";
  if (titles.length > 0 && first.length === 0) return (await isMatrix()) ? "matrix" : unknown(source, titles[0]);
  if (first.length === 1) {
    if (titles.length > 0 && (await isKnapsack(source))) return "qkp";
    if (
      second.length === 2 &&
      (third.length !== 2 || n !== 2 || rows() > 5 || second[1] === "0") &&
      !(n === 2 && second[0] === "0")
    ) {
      if (!(await isMatrix())) return "orlib";
    }
    if (second.length === 1 && n > 1) unknown(source, `${first[0]} ${second[0]} ...`);
    return rows() === n + 1 && (await isMatrix()) ? "matrix" : "qaplib";
  }
  const matrix = await isMatrix();
  if (first.length === 2) {
    const isGraph = rows() === m + 1;
    if (matrix && isGraph) throw ambiguous(source, "it fits two formats", { matrix: MATRIX, rudy: "a Max-Cut graph" });
    if (matrix) return "matrix";
    const isAssignment = second.length === n && rows() === 2 * n + 1 && (n > 3 || second[0] === "0");
    if (isAssignment) return "qaplib";
    if (second.length === 2 * m && (m > 1 || second[0] === "0")) return "jobshop";
    return second.length <= 3 ? "rudy" : "qaplib";
  }
  if (first.length === 3) {
    const isCluster = m <= n && (second.length === 0 ? k === 0 : Number(second[2]) === 0.5);
    if (matrix && isCluster && k === 2) {
      throw ambiguous(source, "it fits two formats", { matrix: MATRIX, "k-cluster": BARE_TRIPLES["k-cluster"] });
    }
    if (matrix) return "matrix";
    if (isCluster && Number.isInteger(k)) return "k-cluster";
    if (rows() > 3) throw ambiguous(source, 'it has three columns, and no header "n m"', BARE_TRIPLES);
  }
  if (first.length > 0 && numeral(first[0]) !== undefined) return "matrix";
  return matrix ? "matrix" : unknown(source, titles[0] ?? first.join(" "));
}

function countLines(scanner: Scanner): number {
  let lines = 0;
  for (; scanner.next(); lines++) scanner.skipLine();
  return lines;
}

/** A knapsack has a name, `n`, and then rows that grow shorter. */
async function isKnapsack(source: Source): Promise<boolean> {
  const scanner = new Scanner(source);
  skipTitles(scanner);
  const size = Number(scanner.words()[0]);
  const [linear, pairs] = [1, 2].map(() => (scanner.next() ? scanner.words().length : 0));
  return linear === size && pairs === Math.max(1, size - 1);
}

function unknown({ file }: Source, start: string): never {
  const found =
    start === "" ? "it holds nothing but comments" : `no format that biqsolve reads starts with ${quote(start)}`;
  throw new InputError(`${found}. To see where it departs from one, give --format: ${FORMAT_NAMES.join(", ")}`, {
    file,
  });
}
