/** A JSON text with its numbers kept exact, and typed access to it whose refusals name the path of the fault. */
import { Digits } from "../../model/digits.js";
import { InputError, printable, quote } from "../../model/errors.js";
import { type Exact, fromNumber, parseExact } from "../../model/exact.js";
import { append, appendDouble, type ExactList } from "../../model/exact-list.js";
import { LINEAR, type Polynomial } from "../../model/polynomial.js";
import { lineAt, type Source } from "../common/source.js";
import { placeLast } from "../parsing/triples.js";

/** A numeral that a double might not hold to the last digit. */
const LONG = /[\d.]{16}|\d[eE][+-]?\d{3}/;
const [QUOTE, BACKSLASH, MINUS, ZERO, NINE] = [34, 92, 45, 48, 57];
const NUMERAL = /[\d.eE+-]+/y;

/** Numerals that a double would change are put in quotes for a second parse. `exact` takes such strings too. */
export function parseJson({ text, file }: Source): Field {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const message = (error as Error).message;
    const position = /end of JSON/.test(message) ? text.trimEnd().length : /position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? undefined : lineAt(text, Number(position));
    throw new InputError(`not valid JSON: ${printable(message.replace(/\s+/g, " "))}`, { file, line });
  }
  const quoted = LONG.test(text) ? withLongNumeralsQuoted(text) : text;
  return new Field(quoted.length === text.length ? value : JSON.parse(quoted));
}

/** A fraction as Python or JavaScript prints it is left alone, since its double stands for just that. */
function withLongNumeralsQuoted(json: string): string {
  const [written, printed] = [new Digits(), new Digits()];
  const pieces: string[] = [];
  let copied = 0;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; json.charCodeAt(at) !== QUOTE; at++) if (json.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      const start = at;
      const scanned = written.scan(json, start);
      NUMERAL.lastIndex = start;
      const end = scanned < 0 && NUMERAL.test(json) ? NUMERAL.lastIndex : scanned;
      at = end - 1;
      if (scanned >= 0 && end - start < 16 && written.places < 100) continue;
      // Whatever double prints as these digits is the one that they are parsed to.
      if (scanned >= 0 && written.places > 0 && printed.take(written.estimate()) && printed.equals(written)) continue;
      const word = json.slice(start, end);
      if (!LONG.test(word) || String(Number(word)) === word) continue;
      pieces.push(json.slice(copied, start), `"${word}"`);
      copied = end;
    }
  }
  return pieces.join("") + json.slice(copied);
}

/** As `addTerm`, with the number in a field as the coefficient. */
export function addFieldTerm(to: Polynomial, coefficient: Field, i: number, j: number = LINEAR): void {
  coefficient.appendTo(to.coefficients);
  placeLast({ from: to.first, to: to.second, weight: to.coefficients }, i, j);
}

export class Field {
  constructor(
    readonly value: unknown,
    private readonly parent?: Field,
    private readonly key?: string | number,
  ) {}

  get present(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  fail(reason: string): never {
    throw new InputError(this.parent ? `${this.path()}: ${reason}` : reason);
  }

  expected(what: string): never {
    const { value } = this;
    const other = Array.isArray(value)
      ? `a list of ${value.length}`
      : value && typeof value === "object"
        ? "an object"
        : value;
    return this.fail(
      `expected ${what}, found ${typeof value === "string" ? quote(value) : value === undefined ? "nothing" : other}`,
    );
  }

  /** A member of an object, which may be missing. */
  get(key: string): Field {
    const members = this.members();
    return new Field(Object.hasOwn(members, key) ? members[key] : undefined, this, key);
  }

  /** Refuses an object with any other key, since a misspelt one would be lost without a word. */
  only(...keys: string[]): this {
    const other = Object.keys(this.members()).find((key) => !keys.includes(key));
    return other === undefined ? this : this.fail(`unknown key ${quote(other)}; the keys are ${keys.join(", ")}`);
  }

  /** The length of a list. */
  get length(): number {
    return Array.isArray(this.value) ? this.value.length : this.expected("a list");
  }

  ofLength(length: number): this {
    return Array.isArray(this.value) && this.value.length === length ? this : this.expected(`a list of ${length}`);
  }

  /** An item of a list whose length is known. */
  at(index: number): Field {
    return new Field((this.value as unknown[])[index], this, index);
  }

  /** The items of a list; none if it is missing. */
  *items(): Generator<Field> {
    const length = this.present ? this.length : 0;
    for (let index = 0; index < length; index++) yield this.at(index);
  }

  string(): string {
    return typeof this.value === "string" ? this.value : this.expected("a string");
  }

  oneOf<const Choice>(...choices: Choice[]): Choice {
    if (choices.includes(this.value as Choice)) return this.value as Choice;
    return this.expected(choices.map((choice) => JSON.stringify(choice)).join(" or "));
  }

  exact(): Exact {
    const { value } = this;
    const exact =
      typeof value === "number" ? fromNumber(value) : typeof value === "string" ? parseExact(value) : undefined;
    return exact ?? this.expected("a number");
  }

  /** Appends the number to a list, which spares a float the cost of becoming a Decimal. */
  appendTo(list: ExactList): void {
    if (typeof this.value !== "number" || !appendDouble(list, this.value)) append(list, this.exact());
  }

  exactOr<Default>(otherwise: Default): Exact | Default {
    return this.present ? this.exact() : otherwise;
  }

  whole(low: number, high: number): number {
    const value = this.exact();
    if (typeof value === "number" && low <= value && value <= high) return value;
    return this.expected(`a whole number from ${low} to ${high}`);
  }

  private members(): Record<string, unknown> {
    const { value } = this;
    if (typeof value !== "object" || value === null || Array.isArray(value)) this.expected("an object");
    return value as Record<string, unknown>;
  }

  private path(): string {
    const above = this.parent?.parent ? this.parent.path() : "";
    return typeof this.key === "number" ? `${above}[${this.key}]` : `${above}${above && "."}${this.key}`;
  }
}
