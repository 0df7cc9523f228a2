/**
 * A list of exact numbers as columns of doubles. Millions of floats would take ten times the memory and time as
 * Decimals. The list is plain data, and equal lists have equal columns.
 */
import { Digits, LIMB, MOST_HIGH, MOST_PLACES } from "./digits.js";
import { type Decimal, type Exact, fromDigits, fromNumber, halve, multiply } from "./exact.js";

export interface ExactList {
  /** One for each entry: a safe integer itself, a fraction's `high` digits, or a place in `others`. */
  readonly heads: number[];
  /** Missing while all entries are safe integers. For those 0, for a fraction `low * TAIL + places`, and else `OTHER`. */
  tails?: number[];
  /** The entries with too many digits for the columns. */
  others?: Decimal[];
}

const SPACE = 32;
const TAIL = 512;
const PER_TAIL = 1 / TAIL;
const OTHER = TAIL - 1;
const BIG_LIMB = BigInt(LIMB);
const MOST_UNITS = BigInt(MOST_HIGH) * BIG_LIMB;
/** Holds one number at a time, on its way into or out of a list. */
const digits = new Digits();

export function exactList(values: Iterable<Exact> = []): ExactList {
  const list = { heads: [] };
  for (const value of values) append(list, value);
  return list;
}

export function entryAt(list: ExactList, t: number): Exact {
  const { heads, tails, others } = list;
  if (!tails || tails[t] === 0) return heads[t];
  return readDigits(list, t, digits) ? fromDigits(digits) : (others as Decimal[])[heads[t]];
}

export function entriesIn(list: ExactList): readonly Exact[] {
  return list.tails ? list.heads.map((_, t) => entryAt(list, t)) : list.heads;
}

export function isZeroAt({ heads, tails }: ExactList, t: number): boolean {
  return heads[t] === 0 && (!tails || tails[t] === 0);
}

/** Whether two entries have the same columns, as equal ones do unless they are among the `others`. */
export function areSameAt({ heads, tails }: ExactList, s: number, t: number): boolean {
  return heads[s] === heads[t] && (!tails || tails[s] === tails[t]);
}

/** Puts an entry into `into`. False for one of the `others`. */
export function readDigits({ heads, tails }: ExactList, t: number, into: Digits): boolean {
  const tail = tails ? tails[t] : 0;
  const places = tail & OTHER;
  into.places = places;
  into.high = tail === 0 ? Math.trunc(heads[t] / LIMB) : heads[t];
  into.low = tail === 0 ? heads[t] - into.high * LIMB : (tail - places) * PER_TAIL;
  return tail !== OTHER;
}

/** The most places that an entry has. */
export function mostPlaces({ tails = [], others = [] }: ExactList): number {
  let most = others.reduce((places, other) => Math.max(places, other.places), 0);
  for (let t = 0; t < tails.length; t++) {
    const places = tails[t] & OTHER;
    if (places > most && places !== OTHER) most = places;
  }
  return most;
}

export function append(list: ExactList, value: Exact): void {
  if (typeof value === "number") {
    list.heads.push(value);
    list.tails?.push(0);
    return;
  }
  const { units, places } = value;
  if (places > 0 && places <= MOST_PLACES && -MOST_UNITS < units && units < MOST_UNITS) {
    appendColumns(list, Number(units / BIG_LIMB), Number(units % BIG_LIMB) * TAIL + places);
  } else {
    list.others ??= [];
    appendColumns(list, list.others.push(value) - 1, OTHER);
  }
}

/** Appends entry `t` of another list, times a whole number of a few digits or half of one. */
export function appendMultiple(list: ExactList, from: ExactList, t: number, factor = 1): void {
  const isFraction = from.tails !== undefined && from.tails[t] !== 0 && readDigits(from, t, digits);
  if (isFraction && (factor === 1 || digits.multiply(factor))) appendDigits(list, digits);
  else if (Number.isInteger(factor)) append(list, multiply(entryAt(from, t), factor));
  else append(list, halve(multiply(entryAt(from, t), 2 * factor)));
}

/** The entries of both lists, of which the first has no `others`. Copying columns is far quicker than growing them. */
export function joinedLists(first: ExactList, second: ExactList): ExactList {
  const tailsOf = ({ heads, tails }: ExactList): number[] => tails ?? heads.map(() => 0);
  return {
    heads: first.heads.concat(second.heads),
    ...((first.tails || second.tails) && { tails: tailsOf(first).concat(tailsOf(second)) }),
    ...(second.others && { others: [...second.others] }),
  };
}

/** Multiplies each of the first entries, none of which may be among the `others`, by a whole number of a few digits. */
export function multiplyEntries(list: ExactList, count: number, factorAt: (t: number) => number): void {
  const { heads, tails = heads.map(() => 0) } = list;
  list.tails = tails;
  for (let t = 0; t < count; t++) {
    const factor = factorAt(t);
    if (readDigits(list, t, digits) && digits.multiply(factor) && digits.places > 0)
      setFraction(heads, tails, t, digits);
    else {
      append(list, multiply(entryAt(list, t), factor));
      [heads[t], tails[t]] = [heads.pop() as number, tails.pop() as number];
    }
  }
  if (tails.every((tail) => tail === 0)) delete list.tails;
}

/** Writes entry `t` of a list's columns. The number must not be whole. */
export function setFraction(heads: number[], tails: number[], t: number, { high, low, places }: Digits): void {
  heads[t] = high;
  tails[t] = low * TAIL + places;
}

/**
 * Appends the numeral that is the word at `start`, and returns its end. Returns -1 for any other word, and for the rare
 * numerals that are left to `parseExact`.
 */
export function appendLeadingNumeral(list: ExactList, text: string, start: number): number {
  const end = digits.scan(text, start);
  if (end < 0 || (end < text.length && text.charCodeAt(end) > SPACE)) return -1;
  appendDigits(list, digits);
  return end;
}

/** The same for a text that must be the numeral alone. */
export function appendNumeral(list: ExactList, text: string): boolean {
  return digits.scan(text, 0) === text.length && appendDigits(list, digits);
}

/** Appends a double as `fromNumber` reads it. False unless it is finite. */
export function appendDouble(list: ExactList, value: number): boolean {
  if (Number.isSafeInteger(value)) return appendAny(list, value + 0);
  return digits.take(value) ? appendDigits(list, digits) : appendAny(list, fromNumber(value));
}

export function removeLast({ heads, tails, others }: ExactList): void {
  heads.pop();
  if (tails?.pop() === OTHER) others?.pop();
}

function appendAny(list: ExactList, value: Exact | undefined): boolean {
  if (value !== undefined) append(list, value);
  return value !== undefined;
}

export function appendDigits(list: ExactList, number: Digits): true {
  if (number.places === 0) append(list, fromDigits(number));
  else appendColumns(list, number.high, number.low * TAIL + number.places);
  return true;
}

function appendColumns(list: ExactList, head: number, tail: number): void {
  list.tails ??= list.heads.map(() => 0);
  list.heads.push(head);
  list.tails.push(tail);
}
