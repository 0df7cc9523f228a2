/** How much a sample weighs: the times that it was drawn, or its probability. */
import { InputError, quote } from "../../model/errors.js";

export interface Frequency {
  /** How many times it was drawn. */
  readonly count: number;
  /** Where a file gives probabilities, this takes the place of the count in means and shares. */
  readonly weight?: number;
}

/** dimod cuts its heading short when it prints. A column named "frequency" may hold either kind. */
const COUNT = /^((num|n|no|number)[_ .]?(of[_ ])?)?(occurrences?|oc\.|counts?|shots|reads|multiplicity)$/i;
const WEIGHT =
  /^(p|prob\.?|probs|probabilit(y|ies)|freq\.?|frequenc(y|ies)|weights?|share|fraction|proportion|percent(age)?)( ?\(?%\)?)?$/i;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** NaN unless the word is a number or a truth value. */
export function numberIn(word: string): number {
  if (NUMBER.test(word)) return Number(word.replace(",", "."));
  return /^true$/i.test(word) ? 1 : /^false$/i.test(word) ? 0 : Number.NaN;
}

export const isNumber = (word: string): boolean => !Number.isNaN(numberIn(word));

export function namesFrequency(name: string): boolean {
  return COUNT.test(name) || WEIGHT.test(name);
}

/** Which of these names is that of the frequencies, or -1. Counts come first, and a "weight" last, as it may be a cut's. */
export function frequencyAmong(names: readonly string[]): number {
  const ranks: number[] = names.map((name) =>
    COUNT.test(name) ? 0 : !WEIGHT.test(name) ? 3 : /^w/i.test(name) ? 2 : 1,
  );
  return [0, 1, 2].map((rank) => ranks.indexOf(rank)).find((column) => column >= 0) ?? -1;
}

/** The frequencies that the words of one column give: counts if all are whole, and otherwise weights. */
export function frequenciesOf(
  name: string,
  words: readonly string[],
  lineOf: (k: number) => number | undefined,
): Frequency[] {
  const values = words.map((word) => (word.endsWith("%") ? numberIn(word.slice(0, -1).trim()) / 100 : numberIn(word)));
  const isWhole = COUNT.test(name) || (!/^(p|share|fraction)/i.test(name) && values.every(Number.isInteger));
  return values.map((value, k) => {
    if (value >= 0 && value <= Number.MAX_SAFE_INTEGER && (!isWhole || Number.isInteger(value))) {
      return isWhole ? { count: value } : { count: 1, weight: value };
    }
    const wanted = COUNT.test(name) ? "a count must be a whole number" : "a count or a probability must be a number";
    throw new InputError(`${wanted} from 0, not ${quote(words[k])}`, { line: lineOf(k) });
  });
}

export function describeFrequencies(name: string, frequencies: readonly Frequency[]): string {
  return `${frequencies[0]?.weight === undefined ? "counted" : "weighted"} by ${quote(name)}`;
}
