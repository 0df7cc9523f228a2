/** Checks what a program hands to `Model`, which may be anything in plain JavaScript, and makes its numbers exact. */
import { noTriples, placeLast } from "../formats/parsing/triples.js";
import type { Variable } from "../model/data.js";
import { InputError, quote } from "../model/errors.js";
import { type Exact, fromNumber, parseExact } from "../model/exact.js";
import { append, appendDouble } from "../model/exact-list.js";
import { wholeRange } from "../model/interpret.js";
import { checkSize, LIMITS } from "../model/limits.js";
import { roundingOf } from "../model/rounding.js";
import type { Triples } from "../model/triples.js";

/** A number is taken as the decimal that it prints as, so 0.1 is one tenth. A string or bigint can hold more digits. */
export type Coefficient = number | bigint | string;

/** A variable or vertex. A number stands for the name that it prints as. */
export type Name = string | number;

export function refuse(what: string, expected: string, given: unknown): never {
  throw new InputError(`${what} must be ${expected}, not ${shown(given)}`);
}

function shown(given: unknown): string {
  if (typeof given === "string") return quote(given);
  if (Array.isArray(given)) return `a list of ${given.length}`;
  if (typeof given === "function") return "a function";
  return typeof given === "object" && given !== null ? "an object" : String(given);
}

export function exactOf(given: unknown, what: string): Exact {
  if (typeof given === "number") return fromNumber(given) ?? refuse(what, "a finite number", given);
  if (typeof given !== "string" && typeof given !== "bigint") refuse(what, "a number", given);
  return parseExact(String(given).trim()) ?? refuse(what, `a number of up to ${LIMITS.digits} digits`, String(given));
}

export function wholeOf(given: unknown, what: string, low: number, high: number): number {
  if (typeof given === "number" && Number.isInteger(given) && low <= given && given <= high) return given + 0;
  return refuse(what, `a whole number from ${low} to ${high}`, given);
}

/** Each end is a whole number, one with the noise of doubles on it, or infinite. */
export function rangeOf(lower: unknown, upper: unknown): Pick<Variable, "lower" | "upper" | "stated"> {
  const { integerBound } = LIMITS;
  const meant = (given: unknown): unknown => {
    const rounding = typeof given === "number" ? roundingOf(fromNumber(given) ?? null) : undefined;
    return rounding?.denominator === 1 && typeof rounding.numerator === "number" ? rounding.numerator : given;
  };
  const low = lower === -Infinity ? lower : wholeOf(meant(lower), "the lower end", -integerBound, integerBound);
  const least = Math.max(low, -integerBound);
  const high = upper === Infinity ? upper : wholeOf(meant(upper), "the upper end", least, integerBound);
  if (low === lower && high === upper) return { lower: low, upper: high };
  const stated = { lower: fromNumber(lower as number) ?? null, upper: fromNumber(upper as number) ?? null };
  return { ...wholeRange(stated), stated };
}

export function nameOf(given: unknown, what: string): string {
  if ((typeof given === "string" && given !== "") || Number.isFinite(given)) return String(given);
  return refuse(what, "a number or a string that is not empty", given);
}

export function isList(given: unknown): given is Iterable<unknown> {
  return typeof given === "object" && given !== null && Symbol.iterator in given;
}

export function listOf(given: unknown, what: string): Iterable<unknown> {
  return isList(given) ? given : refuse(what, "a list", given);
}

/** A list whose length lies from `least` to `most`; `form` shows it. */
export function tupleOf(given: unknown, what: string, form: string, least: number, most: number): unknown[] {
  return Array.isArray(given) && least <= given.length && given.length <= most ? given : refuse(what, form, given);
}

export function vectorOf(given: unknown, what: string): Exact[] {
  return Array.from(listOf(given, what), (entry, i) => exactOf(entry, `${what}[${i}]`));
}

/** A square matrix, of this size if one is given. */
export function matrixOf(given: unknown, what: string, size?: number): Exact[][] {
  const rows = Array.from(listOf(given, what), (row, i) => vectorOf(row, `${what}[${i}]`));
  checkSquare(
    rows.map(({ length }) => length),
    what,
    size,
  );
  return rows;
}

/** The same as the entries that are not zero, row by row. Floats go straight into the list's columns. */
export function sparseOf(given: unknown, what: string, size?: number): { size: number; entries: Triples } {
  const entries = noTriples();
  const lengths: number[] = [];
  for (const items of listOf(given, what)) {
    const i = lengths.length;
    const row = Array.isArray(items) || items instanceof Float64Array ? items : [...listOf(items, `${what}[${i}]`)];
    for (let j = 0; j < row.length; j++) {
      const entry: unknown = row[j];
      if (entry === 0) continue;
      if (typeof entry !== "number" || !appendDouble(entries.weight, entry)) {
        append(entries.weight, exactOf(entry, `${what}[${i}][${j}]`));
      }
      placeLast(entries, i, j);
    }
    checkSize("terms", entries.from.length);
    lengths.push(row.length);
  }
  checkSquare(lengths, what, size);
  return { size: lengths.length, entries };
}

function checkSquare(lengths: readonly number[], what: string, size = lengths.length): void {
  if (lengths.length !== size) throw new InputError(`${what} must have ${size} rows, not ${lengths.length}`);
  const ragged = lengths.findIndex((length) => length !== size);
  if (ragged < 0) return;
  throw new InputError(
    `${what} must be square, but has ${size} rows, and ${what}[${ragged}] has length ${lengths[ragged]}`,
  );
}

/** The entries of a Map or a plain object, by name. */
export function entriesOf(given: unknown, what: string): [string, unknown][] {
  if (given instanceof Map) return Array.from(given, ([name, value]) => [nameOf(name, `a key of ${what}`), value]);
  return typeof given === "object" && given !== null
    ? Object.entries(given)
    : refuse(what, "an object or a Map", given);
}

export function checkKeys(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || isList(options)) refuse("the options", "an object", options);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`unknown option ${quote(unknown)}; choose from ${known.join(", ")}`);
}
