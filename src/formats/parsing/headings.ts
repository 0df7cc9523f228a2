/**
 * Which columns of a table hold the two ends of a pair, and which its value. They go by their names, so that an index,
 * an id or a label is never taken for either, and the names also say whether the table is a graph.
 */
import { quote } from "../../model/errors.js";
import type { TableRow } from "./table.js";

export interface Heading {
  readonly line: number;
  /** One for each column of the rows below. */
  readonly names: readonly string[];
  readonly ends: readonly [number, number];
  /** The columns that may hold the value, the likeliest first. Several of one rank are a tie. */
  readonly values: readonly ValueColumn[];
  /** Why the table need not be a graph, if it need not. */
  readonly doubt?: string;
}

export interface ValueColumn {
  readonly column: number;
  readonly role: Role;
}

const ROLES = ["weight", "coupling", "amount", "unknown"] as const;
export type Role = (typeof ROLES)[number];

const MAX_TITLES = 5;
const NUMBER = /^[+-]?(\d[\d.,]*|[.,]\d+)([ed][+-]?\d+)?$/i;
const END = "(?: ?(?:node|vertex))?(?: ?(?:id|name|index))?";
const endPair = (first: string, second: string): RegExp[] =>
  [first, second].map((word) => new RegExp(`^(?:(?:node|vertex|id) ?)?(?:${word})${END}$`));
/** The names of ends that only graphs have, and then those that QUBOs and Ising models have too. */
const GRAPH_ENDS = [
  endPair("source|src|from|tail|start|origin", "target|tgt|dst|dest|destination|to|head|end|sink"),
  [/^(node|vertex)\S* ?\w?$/, /^(node|vertex)\S* ?\w?$/],
];
const OTHER_ENDS = [
  [/^u$/, /^v$/],
  [/^i$/, /^j$/],
  [/^rows?$/, /^col(umn)?s?$/],
  [
    /^(var|variable|spin|qubit|site|id|index|[nqsv]) ?[1aiu]$/,
    /^(var|variable|spin|qubit|site|id|index|[nqsv]) ?[2bjv]$/,
  ],
];
const ROLE_NAMES: readonly (readonly [RegExp, Role])[] = [
  [/^(edge ?)?(weights?|w|wt|wgt|w ?(ij|uv))( ?\(.*\))?$/, "weight"],
  [/bias|coupl|coef|^([jqh]( ?(ij|uv))?|qubo|ising|quadratic|energy|field)$/, "coupling"],
  [/weight|^(values?|val|costs?|capacity|length|distance|dist|strength|similarity|score|count)$/, "amount"],
];
export const INDEX = /^(unnamed.*|index|id|)$/i;
const NEVER_A_VALUE =
  /^(unnamed.*|index|idx|level \d|(.* |edge)?(id|label|name)|key|edge|no|nr|number|row|type|kind|time(set|stamp)?|date|interval|colou?r|directed)$/;

export const isNumber = (cell: string): boolean => NUMBER.test(cell);

/** A word or a whole number from 0, but no other number. */
export function isLabel(cell = ""): boolean {
  return cell !== "" && (!isNumber(cell) || (Number.isInteger(Number(cell)) && Number(cell) >= 0));
}

/** What the name of a column, or of an edge's attribute, says of it. Nothing, if it never names a value. */
export function roleOf(name: string): Role | undefined {
  const key = keyOf(name);
  return NEVER_A_VALUE.test(key) ? undefined : (ROLE_NAMES.find(([pattern]) => pattern.test(key))?.[1] ?? "unknown");
}

/**
 * The heading among the first rows of a table, whose lines as written are `lines`. If the table is known to hold pairs,
 * any names will do.
 */
export function headingIn(rows: readonly TableRow[], lines: readonly string[], isKnown: boolean): Heading | undefined {
  for (const [k, { line, cells }] of rows.slice(0, MAX_TITLES + 1).entries()) {
    const body = rows.slice(k + 1).map((row) => row.cells);
    const heading = headingOf(cells, body, isKnown, lines[line - 1] ?? "");
    if (heading) return { ...heading, line };
  }
  return undefined;
}

function headingOf(
  cells: string[],
  body: string[][],
  isKnown: boolean,
  text: string,
): Omit<Heading, "line"> | undefined {
  // pandas numbers the columns that have no names.
  if (/^,0,1(,2)?$/.test(cells.join()) && isKnown) {
    return { names: cells, ends: [1, 2], values: cells.length > 3 ? [{ column: 3, role: "amount" }] : [] };
  }
  if (cells.some((cell) => isNumber(cell) || cell.startsWith("{"))) return undefined;
  const isMatrix = body.length > 0 && body.every((row, k) => row[0] === cells[k + cells.length - row.length + 1]);
  if (isMatrix) return undefined;
  const names = alignedWith(body, cells, text);
  const keys = names.map(keyOf);
  const hasNumbers = (column: number): boolean => body.some((row) => isNumber(row[column] ?? ""));
  const roles = names.map((name, column) => (column === 0 && name === "" ? undefined : roleOf(name)));
  const graphEnds = endsIn(keys, GRAPH_ENDS);
  const named = graphEnds ?? endsIn(keys, OTHER_ENDS);
  // Beside an index, two columns can only be the ends, unless two rows make a matrix of them.
  const hasIndex = INDEX.test(names[0]) && body.every(([index]) => isNumber(index));
  const isIndexedPair = hasIndex && names.length === 3 && roles[2] === "unknown" && (isKnown || body.length !== 2);
  const ends =
    named ??
    (isIndexedPair ? ([1, 2] as [number, number]) : undefined) ??
    unnamedEnds(names, roles, isKnown && hasNumbers(names.length - 1));
  if (!ends) return undefined;
  // A name that comes again is that of a vertex.
  if (names.length === 2 && body.some((row) => row.some((cell) => names.includes(cell)))) return undefined;
  const fits = (row: string[]): boolean => row.length >= names.length && ends.every((end) => isLabel(row[end]));
  const start = body[0]?.length === 2 && names.length === 3 ? 1 : 0;
  if (!graphEnds && (body.length === 0 || !body.slice(start, start + (isKnown ? 1 : Infinity)).every(fits))) {
    if (!named || !body.some(fits) || !roles.some((role) => role === "weight" || role === "coupling")) return undefined;
  }
  const values = roles
    .flatMap((role, column) => (role && !ends.includes(column) ? [{ column, role }] : []))
    .filter(({ column, role }) => role === "weight" || role === "coupling" || hasNumbers(column))
    .sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role));
  return { names, ends, values, doubt: doubtOf(names, ends, values, graphEnds !== undefined) };
}

function doubtOf(names: string[], ends: number[], values: ValueColumn[], isGraph: boolean): string | undefined {
  const coupling = values.find(({ role }) => role === "coupling");
  if (coupling) return `the column ${quote(names[coupling.column])} suggests the couplings of a model, and not a graph`;
  const [value] = values;
  if (value?.role === "unknown") {
    return `the column ${quote(names[value.column])} may hold weights, or not (if not, remove it)`;
  }
  const ofVariables = /^(var|spin|qubit|site|row|[qs][\W_]?[1aiu]$)/i.test(names[ends[0]]);
  const isNeutral = value !== undefined && (ofVariables || (!isGraph && /^(val|strength)/i.test(names[value.column])));
  return isNeutral ? `the headings ${quote(names.join(", "))} do not say what the values are` : undefined;
}

/**
 * A name for each column, where the rows have one more than the heading. R and pandas print a label before each row and
 * nothing above it, under a heading that is quoted or indented. A third column with no name is otherwise a weight.
 */
function alignedWith(body: string[][], names: string[], text: string): string[] {
  if (body.length === 0 || !body.every((row) => row.length === names.length + 1)) return names;
  const isCounting = body.every((row, k) => Number(row[0]) === Number(body[0][0]) + k) && Number(body[0][0]) <= 1;
  if (/(,|;|"")$/.test(text.trimEnd())) return [...names, ""];
  if (/^[\s"]/.test(text) || (isCounting && names.length > 2)) return ["", ...names];
  return names.length > 2 ? names : [...names, isCounting ? "" : "weight"];
}

function endsIn(keys: string[], pairs: readonly RegExp[][]): [number, number] | undefined {
  for (const [first, second] of pairs) {
    const from = keys.findIndex((key) => first.test(key));
    const after = keys.findIndex((key, column) => column > from && second.test(key));
    const to = after >= 0 ? after : keys.findIndex((key, column) => column !== from && second.test(key));
    if (from >= 0 && to >= 0) return [from, to];
  }
  return undefined;
}

/** The two columns that are left beside a value. In a matrix a short name is a label, so it takes a long one. */
function unnamedEnds(names: string[], roles: (Role | undefined)[], lastIsValue: boolean): [number, number] | undefined {
  const isValue = (role: Role | undefined, column: number): boolean =>
    role !== undefined && role !== "unknown" && (names[column].length > 2 || (column > 1 && names[column] === "J"));
  const named = roles.findLastIndex(isValue);
  const value = named < 0 && lastIsValue ? names.length - 1 : named;
  const others = [...names.keys()].filter((column) => column !== value && !INDEX.test(names[column]));
  const rest =
    others.length === 2 && roles[others[0]] === roles[others[1]]
      ? others
      : others.filter((column) => roles[column] === "unknown");
  return value >= 0 && rest.length === 2 ? [rest[0], rest[1]] : undefined;
}

function keyOf(name: string): string {
  return name
    .slice(0, 80)
    .toLowerCase()
    .replace(/[\s_.-]+/g, " ")
    .trim();
}
