/**
 * Finds the parts of a model among a program's values. The assignments of a script, the keys of a JSON object and the
 * arrays of an `.npz` file are all values by name, such as Q, h, J and offset; dimod's tuples give them by place.
 */
import { InputError, quote } from "../../model/errors.js";
import { denseMatrix, isSparse, sparseMatrix } from "../binary/matrices.js";
import { NumpyArray, readArrays } from "../binary/npy.js";
import { counted, type Source } from "../common/source.js";
import type { DenseMatrix } from "../parsing/dense.js";
import { type DataValue, Group, isGroup, isSequence, numberOf, parseStatements, wordOf } from "../parsing/literal.js";
import type { Meaning } from "../parsing/terms.js";

export interface Parts {
  /** A dictionary, a list of rows or of edges, or a matrix. */
  readonly quadratic: Group | DenseMatrix;
  /** What the file calls it. */
  readonly name?: string;
  readonly linear?: DataValue;
  readonly offset?: DataValue;
  readonly labels?: DataValue;
  readonly sense?: DataValue;
  /** What the file says that it is, and what its names only suggest. */
  readonly stated?: Meaning;
  readonly suggested?: Meaning;
}

type Value = DataValue | NumpyArray;
type Named = readonly [name: string, value: Value];

const ROLES = {
  quadratic: /^(q|j|qubo|quadratic|couplings|matrix|edges|links)$/i,
  linear: /^(h|linear|fields)$/i,
  offset: /^((energy_)?offset|const|constant)$/i,
  labels: /^(labels|names|variables|nodes)$/i,
  vartype: /^(vartype|variable_type)$/i,
  sense: /^sense$/i,
};
/** What is known to be no part of a model. */
const IDLE =
  /^(n|size|num_\w+|seed|id|name|description|comment|meta\w*|info|graph|directed|multigraph|x|(best|opt|sol|energy)\w*)$/i;
const SUGGESTIONS: readonly (readonly [RegExp, Meaning])[] = [
  [/^(q|qubo)$/i, "qubo"],
  [/^(j|couplings)$/i, "ising"],
  [/^(edges|links)$/i, "graph"],
];

export function partsOf(source: Source): Parts {
  if (!source.bytes) return fromCode(source);
  const arrays = readArrays(source.bytes);
  return isSparse(arrays) ? { quadratic: sparseMatrix(arrays) } : byName(source, [...arrays]);
}

function fromCode(source: Source): Parts {
  const statements = parseStatements(source.text, true);
  const isUnnamed = statements.length > 1 && statements.every(({ name }) => name === undefined);
  const top = isUnnamed
    ? new Group(
        "tuple",
        statements.map(({ value }) => value),
      )
    : statements[0]?.value;
  if (statements.length === 1 || isUnnamed) {
    if (isGroup(top, "call") && /^(BQM|BinaryQuadraticModel)$/.test(top.name)) return byPlace(source, top);
    if (isSequence(top) && isGroup(top.items[0], "dict") && top.items[0].get("source") === undefined) {
      return byPlace(source, top);
    }
    if (isGroup(top, "tuple", "list") && isGroup(top.items[1], "dict") && isSequence(top.items[0])) {
      return byPlace(source, top);
    }
    const holdsParts = (key: DataValue, k: number): boolean =>
      typeof key === "string" && ROLES.quadratic.test(key) && !isRowOf(top as Group, k);
    if (isGroup(top, "dict") && top.keys.some(holdsParts)) {
      return byName(
        source,
        top.keys.map((key, k): Named => [wordOf(key), top.items[k]]),
      );
    }
  }
  return byName(
    source,
    statements.map(({ name = "", value }): Named => [name, value]),
  );
}

/** Whether a member is a number, or a row of a dictionary of dictionaries, whose variable is just named like a part. */
function isRowOf({ keys, items }: Group, k: number): boolean {
  const row = items[k];
  return !(row instanceof Group) || (row.keys.length > 0 && keys.includes(row.keys[0]));
}

/** `(Q, offset)`, `(h, J)`, `(h, J, offset)`, or the arguments of a BinaryQuadraticModel. */
function byPlace(source: Source, { items, keys, kind, line }: Group): Parts {
  const groups = items.filter((item) => item instanceof Group).length;
  if (groups > 2) throw new InputError(`expected one model, found ${groups} dictionaries`, { line });
  const names = groups === 1 ? ["Q"] : kind === "call" ? ["linear", "quadratic"] : ["h", "J"];
  if (groups === 2 && kind !== "call" && source.guessed) {
    source.notice("the two parts are taken as h and J of spins; for a model of bits, give --format dimod");
  }
  const nameOf = (item: DataValue, k: number): string =>
    typeof keys[k] === "string" ? keys[k] : (names[k] ?? (typeof item === "string" ? "vartype" : "offset"));
  return byName(
    source,
    items.map((item, k): Named => [nameOf(item, k), item]),
  );
}

function byName(source: Source, all: readonly Named[]): Parts {
  const seen = new Set<string>();
  const twice = all.find(([name], k) => seen.add(name).size <= k);
  if (twice) throw new InputError(twice[0] ? `${quote(twice[0])} is given twice` : "expected one value, found several");
  const used = new Set<Named>();
  const take = (role: keyof typeof ROLES): DataValue | undefined => {
    const part = all.find((named) => ROLES[role].test(named[0]) && !used.has(named));
    if (part) used.add(part);
    return part?.[1] instanceof NumpyArray ? part[1].toValue() : part?.[1];
  };
  const [main, layer] = chooseMain(source, all);
  const [name, value] = main;
  used.add(main);
  const [linear, offset, labels, sense] = [take("linear"), take("offset"), take("labels"), take("sense")];
  const vartype = take("vartype");
  const rest = all.filter((named) => !used.has(named) && !IDLE.test(named[0]));
  const doubtful = rest.find(([, other]) => typeof other !== "string" && other !== null);
  if (doubtful && source.problem === undefined) {
    const fix = `name a linear part "linear" and a constant "offset", or give --problem 1 to read ${quote(name)} without it`;
    throw new InputError(`it holds ${quote(doubtful[0])} too, whose part in the model is not known; ${fix}`);
  }
  const isSpin = /spin$/i.test(wordOf(vartype));
  if (vartype !== undefined && !isSpin && !/binary$/i.test(wordOf(vartype))) {
    throw new InputError(`expected the vartype BINARY or SPIN, found ${quote(wordOf(vartype))}`);
  }
  const stated = vartype === undefined ? undefined : isSpin ? "ising" : "qubo";
  const suggested = SUGGESTIONS.find(([pattern]) => pattern.test(name))?.[1];
  return { quadratic: quadraticOf(value, layer), name, linear, offset, labels, sense, stated, suggested };
}

/** The value that holds the quadratic terms, and its layer if it is a stack of matrices. `--problem` picks among several. */
function chooseMain(source: Source, all: readonly Named[]): [Named, number] {
  const isTable = ([name, value]: Named): boolean =>
    !IDLE.test(name) &&
    !ROLES.linear.test(name) &&
    !ROLES.labels.test(name) &&
    (value instanceof NumpyArray
      ? value.shape.length > 1
      : value instanceof Group && (!isSequence(value) || numberOf(value.items[0]) === undefined));
  const tables = all.length === 1 ? all : all.filter(isTable);
  const named = tables.filter(([name]) => ROLES.quadratic.test(name));
  const candidates = named.length === 1 ? named : tables;
  if (candidates.length === 0) throw new InputError("it holds no matrix and no dictionary of terms");
  const [[, first]] = candidates;
  const isStack = candidates.length === 1 && first instanceof NumpyArray && first.shape.length === 3;
  const count = isStack ? first.shape[0] : candidates.length;
  const { problem = 1 } = source;
  if (problem > count)
    throw new InputError(`there is no problem ${problem}: the file holds ${counted(count, "problem")}`);
  if (count > 1 && source.problem === undefined) {
    const names = candidates.slice(0, 8).map(([name], k) => `${k + 1} for ${quote(name)}`);
    const which = isStack ? `from 1 to ${count}` : names.join(", ");
    throw new InputError(`it holds ${count} matrices; choose one with --problem: ${which}`);
  }
  return isStack ? [candidates[0], problem - 1] : [candidates[problem - 1], 0];
}

function quadraticOf(value: Value, layer: number): Group | DenseMatrix {
  if (value instanceof NumpyArray) {
    const { shape } = value;
    const [rows, columns] = shape.slice(-2);
    if (rows === columns && shape.length > 1 && (rows > 3 || shape.length === 3)) return denseMatrix(value, layer);
    if (shape.length === 2 && columns <= 3) return value.toValue() as Group;
    throw new InputError(`expected a square matrix, found an array of the shape (${shape.join(", ")})`);
  }
  if (isGroup(value, "list", "tuple", "dict")) return value;
  if (!(value instanceof Group))
    throw new InputError(`expected a matrix or a dictionary, found ${quote(wordOf(value))}`);
  const { name, line } = value as Group;
  throw new InputError(`expected a value written out, found a call of ${quote(name)}; code is not run`, { line });
}
