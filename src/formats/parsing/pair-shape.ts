/**
 * Whether a table with no header of sizes lists pairs. Two columns can only be edges, unless the first row is `n m`
 * after all. Three can be a graph, a QUBO, an Ising model or, in three rows, a matrix, and something else must decide.
 */
import type { FormatName } from "../common/names.js";
import { ambiguous, type Choices, hasEdgeListName, nameOf, type Source } from "../common/source.js";
import { INDEX, isLabel, isNumber } from "./headings.js";
import { PairTable } from "./pair-table.js";
import { PAIR_CHOICES } from "./terms.js";

type Cells = readonly string[];

export const MATRIX_CHOICE: Choices = { matrix: "a QUBO's matrix Q, with x'Qx to be minimised" };
export const CLUSTER_CHOICE: Choices = { "k-cluster": 'a k-cluster graph, under the header "n k m"' };
const EDGES = "a Max-Cut graph, of which every line is an edge";

const isIndex = (cell: string): boolean => isNumber(cell) && isLabel(cell);
const isWord = (cell: string): boolean => cell !== "" && !isNumber(cell);

/** Nothing, if the table is something else. */
export function detectPairs(source: Source): FormatName | undefined {
  const pairs = new PairTable(source, false);
  const { heading, sample } = pairs;
  const all = sample.filter(({ line }) => line > (heading?.line ?? 0)).map(({ cells }) => cells);
  if (all.some((cells) => cells.length > 2 && /^\{(\}|['"])/.test(cells[cells.length - 1]))) return "edge-list";
  const start = all.findIndex((cells) => cells.every(isNumber));
  const rows = all.slice(Math.max(start, 0));
  const hasSizes = start >= 0 && !(heading && start > 0) && rows[0].length === 2 && rows[1]?.length === 3;
  if (heading?.doubt && hasSizes) {
    throw ambiguous(source, heading.doubt, { rudy: "a Max-Cut graph", ising: PAIR_CHOICES.ising }, heading.line);
  }
  if (hasSizes || rows.length === 0) return heading && !hasSizes ? "edge-list" : undefined;
  if (heading) return "edge-list";
  if (rows.every((cells) => cells.length === 2 && cells.every(isIndex))) return numberedPairs(source, pairs, start);
  if (hasEdgeListName(source)) return "edge-list";
  const isNamed = (cells: Cells): boolean => isWord(cells[0]) && isWord(cells[1] ?? "");
  if (all.every((cells) => cells.length === 2 && isNamed(cells))) {
    const labels = all.flat();
    return new Set(labels).size < labels.length || labels[0].startsWith("(") ? "edge-list" : undefined;
  }
  const isIndexed = INDEX.test(all[0][0]) && [3, 4].includes(all[0].length) && all.length !== all[0].length;
  if (isIndexed || all.slice(-3).every((cells) => cells.length === 3 && isNamed(cells) && isNumber(cells[2]))) {
    const isPairs = isIndexed
      ? all.slice(1).every((cells) => isIndex(cells[0]) && isLabel(cells[1]) && isLabel(cells[2]))
      : all.length > 1;
    if (isPairs) throw ambiguous(source, "it lists pairs, but does not say what their values are", PAIR_CHOICES);
  }
  checkThreeTriples(source, all);
  return undefined;
}

/** Whether three rows of three numbers could be triples: "likely", or only in a way that few files are. */
export function asTriples(rows: readonly Cells[]): "likely" | "unlikely" | undefined {
  if (rows.length !== 3 || !rows.every((cells) => cells.length === 3 && isNumber(cells[2]))) return undefined;
  if (!rows.every(([i, j]) => isIndex(i) && isIndex(j))) return undefined;
  const labels = rows.flatMap(([i, j]) => [Number(i), Number(j)]);
  const isTriangular = labels[2] === 0 && labels[4] === 0 && labels[5] === 0;
  const isScattered = new Set(labels).size === 6 && Math.max(...labels) > 6;
  return isTriangular || isScattered ? "unlikely" : "likely";
}

export const NOT_TRIPLES = "the three rows are taken as a matrix; if they are triples i j v, give --format";

function checkThreeTriples(source: Source, all: readonly Cells[]): void {
  const above = all.slice(0, -3);
  const last = above.at(-1) ?? [];
  const isIndexed = last.length === 4 && INDEX.test(last[0]) && all.slice(-3).every((cells, k) => cells[0] === `${k}`);
  // A size, or what MATLAB and Julia display, announces a matrix.
  if (above.some((cells) => cells.every(isNumber)) || /(=|Matrix\{.*)$/.test(last.join(" "))) return;
  const verdict = asTriples(all.slice(-3).map((cells) => (isIndexed ? cells.slice(1) : cells)));
  if (verdict === "unlikely") source.notice(`${NOT_TRIPLES} edge-list, dimod or ising`);
  if (verdict !== "likely") return;
  const adjacency = "the matrix of a Max-Cut graph";
  const choices = { ...PAIR_CHOICES, ...MATRIX_CHOICE, adjacency, ...CLUSTER_CHOICE };
  throw ambiguous(source, "three rows of three may be triples i j v, or a matrix", choices);
}

/** Two columns of whole numbers, under so many titles. */
function numberedPairs(source: Source, pairs: PairTable, titles: number): FormatName | undefined {
  const rows = pairs.sample.slice(titles).map(({ cells }) => cells.map(Number));
  const [n, m] = rows[0];
  let [count, largest] = [-1, 0];
  for (const { line, cells } of pairs.rows()) {
    if (line >= pairs.sample[titles].line && count++ >= 0) largest = Math.max(largest, +cells[0], +cells[1]);
  }
  const fitsSizes = n > 1 && count === m;
  if (hasEdgeListName(source) && !(fitsSizes && largest <= n)) return "edge-list";
  if (count === 0) return undefined;
  const edges = new Set(rows.filter(([u, v]) => u !== v).map(([u, v]) => `${Math.min(u, v)} ${Math.max(u, v)}`));
  const isSimple = edges.size === rows.length;
  const others: Choices = {
    ...(count === 1 && MATRIX_CHOICE),
    ...(n === 2 && count === 4 && { qaplib: "an assignment problem of size 2" }),
    ...(m === 1 && count === n && rows.slice(1).every(([machine]) => machine === 0) && { jobshop: "a job shop" }),
  };
  const mayBeOther = Object.keys(others).length > 0 || (n === 2 && m === 2 && count === 2);
  if (mayBeOther && (!isSimple || /\.dat$/.test(nameOf(source)))) return undefined;
  if (count === 1 && new Set(rows.flat()).size === 4) return undefined;
  const rudy = 'a Max-Cut graph, whose first line is "vertices edges"';
  if (mayBeOther || (fitsSizes && (largest > n || hasEdgeListName(source)))) {
    throw ambiguous(source, "it fits several formats", { "edge-list": EDGES, ...(fitsSizes && { rudy }), ...others });
  }
  if (fitsSizes) source.notice("the first line is taken as the sizes; if it is an edge, give --format edge-list");
  else if (n > 1 && largest <= n) {
    const reason = `if the first line gives the sizes, there should be ${m} edges, and not ${count}`;
    throw ambiguous(source, reason, { "edge-list": EDGES, rudy });
  }
  return fitsSizes ? "rudy" : "edge-list";
}
