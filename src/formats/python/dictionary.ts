/**
 * Terms in a dictionary, as Ocean's samplers take them: `{(u, v): bias}`. JSON has only strings for keys, so there a
 * pair is spelled "(0, 1)", "0,1" or "0 1". A dictionary of dictionaries has a row for each variable.
 */
import { InputError, quote } from "../../model/errors.js";
import { add } from "../../model/exact.js";
import {
  type DataValue,
  exactOf,
  type Group,
  isGroup,
  isSequence,
  numberOf,
  parseLiteral,
  wordOf,
} from "../parsing/literal.js";
import type { LabelledTerms } from "../parsing/terms.js";

/** A longer string is not searched for several names. */
const MAX_KEY = 10_000;

export function addDictionary(terms: LabelledTerms, { keys, items, line }: Group): void {
  const start = terms.entries.from.length;
  // Beside tuples, any other string is one name, whatever it holds.
  const hasTuples = keys.some((key) => isSequence(key) || (typeof key === "string" && key.startsWith("(")));
  const hasPairs = keys.some((key) => labelsIn(key, hasTuples, line).length > 1);
  for (const [k, key] of keys.entries()) {
    const [item, at] = [items[k], isSequence(key) ? key.line : undefined];
    if (isGroup(item, "dict")) {
      const row = labelOf(key, line);
      if (item.items.some((entry) => numberOf(entry) === undefined)) throw notAModel(row, item.line);
      terms.indexOf(row);
      for (const [c, column] of item.keys.entries()) {
        terms.add(row, labelOf(column, item.line), exactOf(item.items[c], "a number", item.line));
      }
      continue;
    }
    const labels = labelsIn(key, hasTuples, line);
    if (!hasPairs && labels.length === 1 && !isSequence(key)) throw notAModel(labels[0], line);
    const value = typeof item === "number" ? item : exactOf(item, `a number for ${quote(wordOf(key))}`, at);
    if (labels.length === 0 || (typeof key === "string" && /^(offset|constant)$/.test(key))) {
      terms.constant = add(terms.constant, value);
    } else if (labels.length > 2) terms.addProduct(labels, value);
    else terms.add(labels[0], labels[1] ?? labels[0], value);
  }
  if (keys.every((key) => isSequence(key) && key.items.length === 2) || keys.every((key) => typeof key === "string")) {
    checkOnceEach(terms, start);
  }
}

function notAModel(key: string, line?: number): InputError {
  const kinds = "a pair of variables with a number, nor a key of the JSON of biqsolve, dimod, bqpjson or BiqBin";
  return new InputError(`this is not a model in a known --format: ${quote(key)} is neither ${kinds}`, { line });
}

/** Linear terms by label, or in a list by their places from 0. */
export function addLinear(terms: LabelledTerms, linear: DataValue, labelAt: (place: number) => string): void {
  if (!isGroup(linear, "dict", "list", "tuple")) {
    throw new InputError(`expected a dictionary or a list of linear terms, found ${quote(wordOf(linear))}`);
  }
  for (const [k, item] of linear.items.entries()) {
    const label = linear.kind === "dict" ? labelOf(linear.keys[k], linear.line) : labelAt(k);
    terms.add(label, label, exactOf(item, "a linear term", linear.line));
  }
}

export function labelOf(value: DataValue | undefined, line?: number): string {
  if (isGroup(value, "dict", "call") || value === undefined) {
    throw new InputError(`expected a label, found ${quote(wordOf(value))}`, { line });
  }
  return typeof value === "string" && /^\(.*,.*\)$/.test(value.slice(0, 1000))
    ? wordOf(spelled(value, line))
    : wordOf(value);
}

function labelsIn(key: DataValue, hasTuples: boolean, line?: number): string[] {
  const value = typeof key === "string" && /^[([]/.test(key) ? spelled(key, line) : key;
  if (isSequence(value)) return value.items.map((item) => labelOf(item, value.line));
  if (typeof value !== "string" || hasTuples || value.length > MAX_KEY) return [labelOf(value, line)];
  if (/^\d+([_:|-])\d+$/.test(value)) return value.split(/\D/);
  // A comma in brackets belongs to a name such as x[0,1].
  const parts = value.match(/(?:\[[^[\]]*\]|[^,;*])+/g) ?? [];
  return parts.length > 1 ? parts.map((part) => part.trim()) : (value.match(/(?:\[[^[\]]*\]|\S)+/g) ?? [value]);
}

/** The tuple that a string spells, or else the string. */
function spelled(text: string, line?: number): DataValue {
  try {
    return parseLiteral(text, line);
  } catch {
    return /^\(.*\)$/.test(text) ? text.slice(1, -1) : text;
  }
}

/** Python keeps only the last value of a repeated key, which whoever typed it can hardly have meant. */
function checkOnceEach({ entries: { from, to }, names }: LabelledTerms, start: number): void {
  const pairs = Float64Array.from(from.slice(start), (i, t) => i * names.length + to[start + t]).sort();
  const twice = pairs.find((pair, t) => pair === pairs[t - 1]);
  if (twice === undefined) return;
  const key = `(${names[Math.floor(twice / names.length)]}, ${names[twice % names.length]})`;
  throw new InputError(`the key ${quote(key)} is given twice; Python would keep only the last`);
}
