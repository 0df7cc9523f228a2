/**
 * Models among a program's values: dictionaries, matrices and lists of edges, as code, as printed or in NumPy's files.
 * The format that the user names says what they mean. Failing that the file must, by a vartype, a name or its shape.
 */

import { InputError, quote } from "../../model/errors.js";
import { add } from "../../model/exact.js";
import { entryAt, isZeroAt } from "../../model/exact-list.js";
import { ambiguous, type Choices, type Parsed, type Source } from "../common/source.js";
import { type DenseMatrix, readDense } from "../parsing/dense.js";
import { type DataValue, exactOf, Group, isGroup, isSequence, numberOf, wordOf } from "../parsing/literal.js";
import { asTriples, MATRIX_CHOICE, NOT_TRIPLES } from "../parsing/pair-shape.js";
import { Attributes } from "../parsing/pair-table.js";
import { asGraph, asQubo, asymmetryOf } from "../parsing/square.js";
import { LabelledTerms, type Meaning, PAIR_CHOICES } from "../parsing/terms.js";
import { addListedTriple, addTriple, noTriples } from "../parsing/triples.js";
import { addDictionary, addLinear, labelOf } from "./dictionary.js";
import { type Parts, partsOf } from "./parts.js";

const MEANINGS = {
  dict: undefined,
  numpy: undefined,
  matrix: "qubo",
  dimod: "qubo",
  ising: "ising",
  "edge-list": "graph",
  adjacency: "graph",
} as const;
type Format = keyof typeof MEANINGS;

const DICTIONARY_CHOICES: Choices = {
  dict: "a QUBO to minimise",
  ising: "an Ising model to minimise",
  "edge-list": "the weights of a Max-Cut graph",
};

export function readAs(format: Format, source: Source): Parsed {
  const parts = partsOf(source);
  const { quadratic, stated, suggested } = parts;
  const asked = source.guessed ? undefined : MEANINGS[format];
  if (stated && asked && asked !== stated && format !== "dimod") {
    throw new InputError(
      `its vartype is ${stated === "ising" ? "SPIN" : "BINARY"}, so --format ${format} does not fit`,
    );
  }
  const meaning = stated ?? asked ?? suggested;
  const parsed = isGroup(quadratic, "dict")
    ? fromDictionary(source, parts, quadratic, meaning, format)
    : quadratic instanceof Group && listsPairs(source, quadratic, parts.name, format)
      ? fromPairs(source, parts, quadratic, meaning)
      : fromMatrix(source, parts, quadratic instanceof Group ? matrixIn(source, quadratic) : quadratic, meaning);
  if (parts.sense !== undefined) {
    const sense = /^(min|max)(imi[sz]e)?$/.exec(wordOf(parts.sense).toLowerCase())?.[1];
    if (!sense) throw new InputError(`expected the sense "min" or "max", found ${quote(wordOf(parts.sense))}`);
    parsed.model.sense = sense === "max" ? "max" : "min";
  }
  return parsed;
}

function fromDictionary(
  source: Source,
  parts: Parts,
  dictionary: Group,
  meaning: Meaning | undefined,
  format: Format,
): Parsed {
  const terms = termsWith(parts);
  const start = terms.entries.from.length;
  addDictionary(terms, dictionary);
  const { from, to } = terms.entries;
  const diagonal = from.find((i, t) => t >= start && i === to[t]);
  if (terms.names.length === 0) throw new InputError("the dictionary is empty");
  if (meaning === undefined && source.guessed && (diagonal === undefined || parts.linear !== undefined)) {
    const reason = parts.linear === undefined ? "it has no linear term (u, u)" : "it has no vartype";
    throw ambiguous(source, `${reason}, so its variables may be bits or spins`, DICTIONARY_CHOICES);
  }
  if (meaning === "ising" && diagonal !== undefined) checkDiagonal(source, terms.names[diagonal]);
  const parsed = terms.toModel(source, meaning ?? "qubo", false);
  return { ...parsed, format: source.guessed ? "dict" : format };
}

/** Whether a list holds pairs or triples, and not the rows of a matrix. */
function listsPairs(source: Source, { items }: Group, name: string | undefined, format: Format): boolean {
  if (!source.guessed && (format === "matrix" || format === "adjacency")) return false;
  if (items.length > 0 && items.every((item) => isGroup(item, "dict"))) return true;
  if (items.length === 0 || !items.every(isSequence)) return false;
  const width = items[0].items.length;
  const isLabel = (item: DataValue): boolean => numberOf(item) === undefined || /^\d+$/.test(wordOf(item));
  const isPair = ({ items: row }: Group): boolean => row.length === width && row.slice(0, 2).every(isLabel);
  if (width < 2 || width > 3 || !items.every(isPair)) return false;
  if (items.some(({ items: row }) => row.some((item) => item instanceof Group))) return true;
  // Under a row of names, there is a matrix.
  if (items[0].items.every((item) => numberOf(item) === undefined) && numberOf(items[1]?.items[0]) !== undefined)
    return false;
  if (items.length !== width || numberOf(items[0].items[0]) === undefined) return true;
  return isSquareOfPairs(source, items, name ?? "", format);
}

/** Two pairs and three triples are as square as a matrix. A name or the user's word decides, and else the brackets. */
function isSquareOfPairs(source: Source, rows: readonly Group[], name: string, format: Format): boolean {
  const areTuples = rows[0].kind === "tuple";
  const areTriples = asTriples(rows.map((row) => row.items.map(wordOf))) === "likely";
  if (/^(edges|links)$/i.test(name) || (!source.guessed && format === "edge-list")) return true;
  if (!(areTriples || (areTuples && rows.length === 2)) || (/^(q|j|matrix)$/i.test(name) && !areTuples)) return false;
  if (!source.guessed && (format === "dimod" || format === "ising")) {
    source.notice("the three rows are taken as triples i j v, and not as a matrix");
    return true;
  }
  if (source.guessed && (areTuples || /^(quadratic|couplings)$/i.test(name))) {
    throw ambiguous(source, "the rows may be pairs with their values, or a matrix", {
      ...PAIR_CHOICES,
      ...MATRIX_CHOICE,
    });
  }
  if (source.guessed) source.notice(`${NOT_TRIPLES} edge-list, dimod or ising`);
  return false;
}

/** `[(u, v), ...]` with or without a value or NetworkX's attributes, or the `edges` of its node-link data. */
function fromPairs(source: Source, parts: Parts, { items }: Group, given?: Meaning): Parsed {
  const rows = (items as Group[]).map((row) =>
    row.kind === "dict" ? [row.get("source"), row.get("target"), row] : row.items,
  );
  const isGraph = rows[0].length === 2 || isGroup(rows[0][2], "dict");
  const meaning = given ?? (isGraph ? "graph" : undefined);
  if (!meaning) throw ambiguous(source, "it lists triples, but does not say what their values are", PAIR_CHOICES);
  if (meaning !== "graph" && rows[0].length === 2) throw new InputError("the pairs have no values");
  const terms = termsWith(parts);
  const attributes = new Attributes(source);
  for (const [k, [u, v, value = 1]] of rows.entries()) {
    const { line } = items[k] as Group;
    const number = isGroup(value, "dict") ? attributes.weightIn(value) : exactOf(value, "a number", line);
    terms.add(labelOf(u, line), labelOf(v, line), number);
  }
  attributes.finish();
  return { ...terms.toModel(source, meaning), ...(source.guessed && meaning === "graph" && { format: "edge-list" }) };
}

function fromMatrix(source: Source, parts: Parts, unnamed: DenseMatrix, meaning?: Meaning): Parsed {
  const { size, entries } = unnamed;
  const [labels, linear] = [labelsOf(parts), parts.linear];
  for (const [what, length] of [
    ["labels", labels?.length],
    ["linear terms", isSequence(linear) ? linear.items.length : size],
  ]) {
    if (length !== undefined && length !== size)
      throw new InputError(`there are ${length} ${what} for a matrix of size ${size}`);
  }
  const matrix = { ...unnamed, names: labels ?? unnamed.names };
  if (labels && new Set(labels).size < size) throw new InputError("a label is used twice");
  if (meaning !== "ising" && linear === undefined) {
    const constant = parts.offset === undefined ? 0 : exactOf(parts.offset, "a number for the offset");
    if (meaning === "graph" && constant !== 0) throw new InputError("a graph has no constant, but this file gives one");
    // A matrix that is named Q needs no further word.
    const told = { ...source, guessed: source.guessed && meaning === undefined };
    const parsed =
      meaning === "graph" ? asGraph(source, matrix) : asQubo(told, matrix, source.bytes ? "numpy" : "matrix");
    parsed.model.objective.constant = constant;
    return parsed;
  }
  if (meaning === undefined && source.guessed) {
    const choices = { ...MATRIX_CHOICE, ising: "an Ising model to minimise" };
    throw ambiguous(source, "it has no vartype, so its variables may be bits or spins", choices);
  }
  const { from, to, weight } = entries;
  if (meaning === "ising" && source.guessed && from.some((i, t) => i !== to[t]) && !asymmetryOf(entries)) {
    const reason = "J is symmetric, so each coupling may count once or twice; for once, keep one triangle";
    throw ambiguous(source, reason, { ising: "every entry counts, as in s'Js" });
  }
  const names = matrix.names ?? Array.from({ length: size }, (_, i) => String(i));
  const terms = termsWith(parts, names);
  const diagonal = from.find((i, t) => i === to[t]);
  if (meaning === "ising" && diagonal !== undefined) checkDiagonal(source, names[diagonal]);
  for (let t = 0; t < from.length; t++) terms.add(names[from[t]], names[to[t]], entryAt(weight, t));
  return terms.toModel(source, meaning ?? "qubo", false);
}

/** All but the quadratic part. */
function termsWith(parts: Parts, labels: readonly string[] | undefined = labelsOf(parts)): LabelledTerms {
  const terms = new LabelledTerms();
  for (const label of labels ?? []) terms.indexOf(label);
  if (parts.linear !== undefined) addLinear(terms, parts.linear, (place) => labels?.[place] ?? String(place));
  if (parts.offset !== undefined)
    terms.constant = add(terms.constant, exactOf(parts.offset, "a number for the offset"));
  return terms;
}

function labelsOf({ labels }: Parts): string[] | undefined {
  if (!isSequence(labels)) return undefined;
  return labels.items.map((item) => labelOf(isGroup(item, "dict") ? item.get("id") : item, labels.line));
}

function checkDiagonal(source: Source, name: string): void {
  if (!source.guessed) return;
  const reason = `J couples ${quote(name)} with itself, which may be a field or a constant`;
  throw ambiguous(source, reason, { ising: "the diagonal holds fields" });
}

/** Rows with labels, or the rows of a triangle, are read as the table that they would be in a spreadsheet. */
function matrixIn(source: Source, { items, line }: Group): DenseMatrix {
  if (items.length === 0) throw new InputError("the matrix is empty", { line });
  if (!items.every(isSequence)) {
    if (items.length === 1) return matrixIn(source, new Group("list", [new Group("list", items, line)]));
    throw new InputError(`expected the rows of a matrix, found a list of ${items.length} values`, { line });
  }
  const size = items.length;
  if (items.some((row) => row.length !== size) || numberOf(items[0].items[0]) === undefined) {
    const cellOf = (item: DataValue): string => `"${wordOf(item).replace(/["\n]/g, " ")}"`;
    const text = `sep=,\n${items.map((row) => row.items.map(cellOf).join(",")).join("\n")}`;
    try {
      return readDense({ ...source, text });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.reason, { line: items[(error.line ?? 0) - 2]?.line });
    }
  }
  const entries = noTriples();
  for (const [i, row] of items.entries()) {
    const { columns } = row;
    for (let j = 0; columns && j < size; j++) if (!isZeroAt(columns, j)) addListedTriple(entries, i, j, columns, j);
    for (const [j, item] of columns ? [] : row.items.entries()) {
      const value = numberOf(item) ?? exactOf(item, `a number in row ${i + 1}, column ${j + 1}`, row.line);
      if (value !== 0) addTriple(entries, i, j, value);
    }
  }
  return { size, entries };
}
