/**
 * A cursor over a text of words and numbers, which knows its line. Files reach millions of entries, so plain numerals
 * are read straight from the characters, and no line or word becomes a string unless it is asked for.
 */

import { InputError, quote } from "../../model/errors.js";
import { type Exact, formatExact, parseExact } from "../../model/exact.js";
import { append, appendLeadingNumeral, type ExactList } from "../../model/exact-list.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../common/source.js";

/** What opens a comment in files of bare numbers. */
export const COMMENTS = /[#%]|\/\/|c(?!\S)/y;

const [NEWLINE, SPACE, MINUS, POINT, ZERO, NINE] = [10, 32, 45, 46, 48, 57];

/** The value of a numeral, which may have Fortran's exponent. */
export function numeral(word: string): Exact | undefined {
  return parseExact(word) ?? parseExact(word.replace(/d/i, "e"));
}

/** Why a word that is no numeral will not do for `what`. */
export function notANumber(word: string, what: string): string {
  const found = `expected ${what}, found ${quote(word)}`;
  if (/^[+-]?\d[\d.]*,[\d,.]+$/.test(word)) return `${found}: write numbers with a decimal point and no commas`;
  if (/^[+-]?\d+(\.\d*)?(e[+-]?\d+)?$/i.test(word)) return `${found}: past the limit of ${LIMITS.digits} digits`;
  return found;
}

export class Scanner {
  at = 0;
  line = 1;
  readonly text: string;

  /** `comments` is sticky, and is tried where a word would start. A comment runs to the end of its line. */
  constructor(
    readonly source: Source,
    private readonly comments: RegExp = COMMENTS,
  ) {
    this.text = source.text;
  }

  fail(reason: string, line: number = this.line): never {
    throw new InputError(reason, { file: this.source.file, line });
  }

  /** Moves to the next word of this line, and says whether there is one. */
  more(): boolean {
    const { text } = this;
    for (let at = this.at; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code <= SPACE && code !== NEWLINE) continue;
      this.at = at;
      if (code === NEWLINE) return false;
      if (code >= ZERO && code <= NINE) return true;
      this.comments.lastIndex = at;
      if (!this.comments.test(text)) return true;
      this.skipLine();
      return false;
    }
    this.at = text.length;
    return false;
  }

  /** Moves to the next word of this line or a later one, and says whether there is one. */
  next(): boolean {
    while (!this.more()) {
      if (this.at + 1 >= this.text.length) return false;
      this.at++;
      this.line++;
    }
    return true;
  }

  /** As `next`, where the file must go on. */
  need(what: string): this {
    if (!this.next()) this.fail(`the file ends where ${what} should be; is it cut short?`);
    return this;
  }

  skipLine(): void {
    const end = this.text.indexOf("\n", this.at);
    this.at = end < 0 ? this.text.length : end;
  }

  restOfLine(): string {
    const start = this.at;
    this.skipLine();
    return this.text.slice(start, this.at);
  }

  endLine(): void {
    if (this.more()) this.fail(`expected the end of the line, found ${quote(this.word(""))}`);
  }

  /** `promised` is what the file should have held, and no more. */
  endFile(promised: string): void {
    if (this.next()) this.fail(`the file goes on after ${promised}: ${quote(this.restOfLine().trim())}`);
  }

  /** Takes the text that a sticky pattern matches at the next word of this line, if it does. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    if (!this.more()) return undefined;
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  word(what: string): string {
    if (!this.more()) {
      const found = this.at + 1 >= this.text.length ? "file; is it cut short?" : "line";
      this.fail(`expected ${what}, found the end of the ${found}`);
    }
    const { text, at: start } = this;
    let at = start;
    while (at < text.length && text.charCodeAt(at) > SPACE) at++;
    this.at = at;
    return text.slice(start, at);
  }

  /** The words that are left on this line, or the first `most` of them. */
  words(most = Infinity): string[] {
    const words: string[] = [];
    while (words.length < most && this.more()) words.push(this.word(""));
    return words;
  }

  /** The next number of this line. */
  exact(what: string): Exact {
    const { text } = this;
    let at = this.at;
    while (text.charCodeAt(at) === SPACE) at++;
    const negative = text.charCodeAt(at) === MINUS;
    const start = negative ? ++at : at;
    let value = 0;
    let point = -1;
    let code = 0;
    for (; at < text.length; at++) {
      code = text.charCodeAt(at);
      if (code >= ZERO && code <= NINE) value = value * 10 + (code - ZERO);
      else if (code === POINT && point < 0 && at > start) point = at;
      else break;
    }
    if (at === start || at - start > 15 || (code > SPACE && at < text.length))
      return this.valueOf(this.word(what), what);
    this.at = at;
    if (negative) value = 0 - value;
    let places = point < 0 ? 0 : at - point - 1;
    for (; places > 0 && value % 10 === 0; places--) value /= 10;
    return places === 0 ? value : { units: BigInt(value), places };
  }

  /** Appends the next number of this line to a list. */
  exactInto(list: ExactList, what: string): void {
    const { text } = this;
    let start = this.at;
    while (text.charCodeAt(start) === SPACE) start++;
    const end = appendLeadingNumeral(list, text, start);
    if (end < 0) append(list, this.exact(what));
    else this.at = end;
  }

  /** The value of a word that was already taken. */
  valueOf(word: string, what: string): Exact {
    return numeral(word) ?? this.fail(notANumber(word, what));
  }

  /** The next number of this line, which must be whole and in this range. */
  whole(what: string, low: number, high: number): number {
    const value = this.exact(what);
    if (typeof value === "number" && value >= low && value <= high) return value;
    const range = low > high ? "(but the header allows none)" : `from ${low} to ${high}`;
    return this.fail(`expected ${what} ${range}, found ${formatExact(value).slice(0, 40)}`);
  }

  /** A size in a header, refused here if it is past its limit. */
  count(what: string, limit: keyof typeof LIMITS): number {
    return this.whole(`the number of ${what}`, 0, LIMITS[limit]);
  }

  /** So many numbers, however they are spread over lines. */
  numbers(count: number, what: string): Exact[] {
    const values: Exact[] = [];
    while (values.length < count) values.push(this.need(what).exact(what));
    return values;
  }
}
