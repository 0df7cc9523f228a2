/** Lines of `i j value`, which most formats share, though hardly two agree on what they mean. */

import type { ModelData, Sense, Variable } from "../../model/data.js";
import { Digits } from "../../model/digits.js";
import { InputError } from "../../model/errors.js";
import type { Exact } from "../../model/exact.js";
import {
  append,
  appendMultiple,
  type ExactList,
  exactList,
  isZeroAt,
  multiplyEntries,
  removeLast,
  setFraction,
} from "../../model/exact-list.js";
import { LINEAR, type Polynomial } from "../../model/polynomial.js";
import type { Triples } from "../../model/triples.js";
import { numbered } from "../../problems/graph.js";
import { type Choices, counted, type Source } from "../common/source.js";
import type { Scanner } from "./scanner.js";

export interface Layout {
  readonly size: number;
  readonly count: number;
  readonly of: "graph" | "matrix";
  /** The number of the first vertex or variable in the file; 1 by default. */
  readonly base?: number;
  /** Lines are `i j` alone, and weigh 1. */
  readonly unweighted?: boolean;
}

/** What `n m` and triples with some `i i v` among them may be. */
export const DIAGONAL_CHOICES: Choices = {
  biqmac: "a QUBO to minimise, where i j v adds 2v (with --maximize for files of MQLib, OR-Library or qp2bc)",
  "biqbin-ew": "a QUBO to maximise, where i j v adds v",
  ising: "an Ising model to minimise, as in Qubist, where i i v is a field and i j v adds v s_i s_j",
  rudy: "a Max-Cut graph, whose loops are never cut",
};

/** Character codes, less that of "0". */
const [NEWLINE, RETURN, SPACE, MINUS] = [-38, -35, -16, -3];

const [LONG_RUN, GROWTH] = [4096, 32];
const digits = new Digits();

export function noTriples(): Triples {
  return { from: [], to: [], weight: exactList() };
}

export function addTriple({ from, to, weight }: Triples, i: number, j: number, value: Exact): void {
  from.push(i);
  to.push(j);
  append(weight, value);
}

/** Adds entry `t` of a list, times a small whole number. */
export function addListedTriple(triples: Triples, i: number, j: number, list: ExactList, t: number, factor = 1): void {
  triples.from.push(i);
  triples.to.push(j);
  appendMultiple(triples.weight, list, t, factor);
}

/** Gives a place to the value that was just appended to the weights, or takes it back if it is zero. */
export function placeLast({ from, to, weight }: Triples, i: number, j: number): void {
  if (isZeroAt(weight, from.length)) removeLast(weight);
  else {
    from.push(i);
    to.push(j);
  }
}

/** Reads as many triples as a header promised. A line may hold several, but none is split over lines. */
export function readTriples(scanner: Scanner, layout: Layout): Triples {
  const { size, count, of, base = 1, unweighted } = layout;
  const [index, value, items] = of === "graph" ? ["a vertex", "a weight", "edges"] : ["an index", "a value", "entries"];
  const triples = noTriples();
  const { from, to, weight } = triples;
  const last = size - 1 + base;
  while (from.length < count) {
    if (!unweighted) (weight.tails ? takeFloatLines : takePlainLines)(scanner, triples, layout);
    if (from.length === count) break;
    if (!scanner.next()) scanner.fail(`the file ends after ${from.length} of its ${count} ${items}; is it cut short?`);
    from.push(scanner.whole(index, base, last) - base);
    to.push(scanner.whole(index, base, last) - base);
    if (unweighted) {
      append(weight, 1);
      scanner.endLine();
    } else scanner.exactInto(weight, value);
  }
  return triples;
}

/**
 * Reads with indices from 1 or, if an index 0 stops that, again with indices from 0. A file that has both 0 and its
 * size among them fits neither.
 */
export function fromEitherBase<Result>(scanner: Scanner, read: (base: number) => Result): [Result, number] {
  const { at, line } = scanner;
  let zeroLine: number | undefined;
  try {
    return [read(1), 1];
  } catch (error) {
    if (!(error instanceof InputError && / from 1 to \d+, found 0$/.test(error.reason))) throw error;
    zeroLine = error.line;
  }
  Object.assign(scanner, { at, line });
  try {
    return [read(0), 0];
  } catch (error) {
    if (!(error instanceof InputError && / from 0 to /.test(error.reason))) throw error;
    return scanner.fail(`${error.reason}; the file counts from 0, as line ${zeroLine} shows`);
  }
}

/**
 * Takes lines of three small whole numbers, and stops before any other, which is left to the scanner to read or to
 * refuse. A small file is read before the compiler has warmed up, and then the scanner's calls cost more than the work.
 */
function takePlainLines(scanner: Scanner, { from, to, weight }: Triples, { size, count, base = 1 }: Layout): void {
  const { text } = scanner;
  const { length } = text;
  let { at, line } = scanner;
  let t = from.length;
  // `value` is -1 between numbers, and `field` counts those of this line.
  for (let p = at, field = 0, value = -1, sign = 1, i = 0, j = 0, w = 0, ahead = line; p < length; p++) {
    const digit = text.charCodeAt(p) - 48;
    if (digit >= 0) {
      if (digit > 9) break;
      value = value < 0 ? digit : value * 10 + digit;
      continue;
    }
    if (value >= 0) {
      if (digit > SPACE || value > 1e15 || field === 3) break;
      if (field === 0) i = value - base;
      else if (field === 1) j = value - base;
      else w = sign < 0 ? 0 - value : value;
      field++;
      value = -1;
      sign = 1;
    } else if (sign < 0) break;
    if (digit === NEWLINE) {
      if (field > 0) {
        if (field !== 3 || i < 0 || j < 0 || i >= size || j >= size) break;
        from[t] = i;
        to[t] = j;
        weight.heads[t] = w;
        at = p;
        line = ahead;
        field = 0;
        if (++t === count) break;
      }
      ahead++;
    } else if (digit === MINUS && field === 2) sign = -1;
    else if (digit > SPACE) break;
  }
  scanner.at = at;
  scanner.line = line;
}

/** The same for lines with single spaces and a fraction as the value. */
function takeFloatLines(scanner: Scanner, { from, to, weight }: Triples, { size, count, base = 1 }: Layout): void {
  const { text } = scanner;
  const { heads, tails = [] } = weight;
  const first = from.length;
  const resize = (length: number): void => {
    from.length = to.length = heads.length = tails.length = length;
  };
  let { at } = scanner;
  let t = first;
  for (; t < count; t++) {
    let p = text.charCodeAt(at) - 48 === RETURN ? at + 1 : at;
    if (text.charCodeAt(p) - 48 !== NEWLINE) break;
    let i = -1;
    let j = -1;
    for (let field = 0; field < 2; field++) {
      const start = ++p;
      let value = 0;
      let digit = 0;
      for (; p < text.length && p < start + 9; p++) {
        digit = text.charCodeAt(p) - 48;
        if (digit < 0 || digit > 9) break;
        value = (value * 10 + digit) | 0;
      }
      i = j;
      j = p > start && digit === SPACE ? value - base : -1;
    }
    const end = i < 0 || j < 0 || i >= size || j >= size ? -1 : digits.scan(text, p + 1);
    if (end < 0 || digits.places === 0 || text.charCodeAt(end) - 48 > SPACE) break;
    // Once many lines in a row have been taken, the columns grow in a few large steps.
    if (t === from.length && t > first + LONG_RUN) resize(Math.min(count, t + GROWTH * (t - first)));
    setFraction(heads, tails, t, digits);
    from[t] = i;
    to[t] = j;
    at = end;
  }
  if (t < from.length) resize(t);
  scanner.at = at;
  scanner.line += t - first;
}

/** The pairs that are listed again, either way round: how many, and one of them. */
export function repeatsIn({ from, to }: Triples, size: number): { count: number; pair: [number, number] } | undefined {
  const keys = new Float64Array(from.length);
  let ascending = true;
  for (let t = 0, last = -1; t < keys.length; t++) {
    const i = from[t];
    const j = to[t];
    const key = i < j ? i * size + j : j * size + i;
    if (key <= last) ascending = false;
    keys[t] = last = key;
  }
  if (ascending) return undefined;
  keys.sort();
  let count = 0;
  let example = 0;
  for (let t = 1; t < keys.length; t++) if (keys[t] === keys[t - 1] && count++ === 0) example = keys[t];
  return count > 0 ? { count, pair: [Math.floor(example / size), example % size] } : undefined;
}

/** Says so if any pair is listed twice. `variables` give the names that the file uses. */
export function noteRepeats(source: Source, triples: Triples, variables: readonly Variable[], item: string): void {
  const repeats = repeatsIn(triples, variables.length);
  if (!repeats) return;
  const [i, j] = repeats.pair.map((v) => variables[v].name);
  source.notice(`${counted(repeats.count, `repeated ${item}`)}, such as ${i} ${j}; their weights add up`);
}

/**
 * A diagonal entry is a linear term, and any other is a product that counts `factor` times. The triples are used up:
 * their arrays become the polynomial's, so that millions of entries are not held twice.
 */
export function intoQuadratic({ from, to, weight }: Triples, factor: 1 | 2): Polynomial {
  const isPlain = !weight.tails && weight.heads.every((value) => Number.isSafeInteger(value * factor));
  const isKept = !isPlain && (factor === 1 || !weight.others) && !from.some((_, t) => isZeroAt(weight, t));
  if (isKept && factor !== 1) multiplyEntries(weight, from.length, (t) => (from[t] === to[t] ? 1 : factor));
  const coefficients = isPlain || isKept ? weight : exactList();
  let kept = 0;
  for (let t = 0; t < from.length; t++) {
    if (isZeroAt(weight, t)) continue;
    const isDiagonal = from[t] === to[t];
    if (isPlain) weight.heads[kept] = isDiagonal ? weight.heads[t] : weight.heads[t] * factor;
    else if (!isKept) appendMultiple(coefficients, weight, t, isDiagonal ? 1 : factor);
    from[kept] = from[t];
    to[kept++] = isDiagonal ? LINEAR : to[t];
  }
  from.length = to.length = coefficients.heads.length = kept;
  return { constant: 0, first: from, second: to, coefficients };
}

export function unconstrained(sense: Sense, variables: Variable[], objective: Polynomial): ModelData {
  return { sense, variables, objective, constraints: [] };
}

/** A model whose variables are numbered from 1, with the file's own numbers for names. */
export function countedFrom(base: number, model: ModelData): ModelData {
  return base === 1 ? model : { ...model, variables: numbered(model.variables.length, base) };
}

export function quboSize(variables: number, entries: number): string {
  return `${counted(variables, "variable")}, ${counted(entries, "entry", "entries")}`;
}
