/**
 * Names that look the same. Unicode can spell "ë" as one character or as two, and macOS and Windows choose differently.
 * Names are compared in the composed form, NFC, but keep the spelling that the file gives first, since that is the one
 * that its author will look up in a result.
 */
import type { Variable } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import type { Source } from "../common/source.js";

const BEYOND_ASCII = /[\x80-\uffff]/;
const WORD = /[\w\x80-\uffff]+/g;

/** For a whole file, on which it is quicker than a pattern. */
function isAscii(text: string): boolean {
  return Buffer.byteLength(text) === text.length;
}

/** Undoes what word processors and web pages do: other spaces and minus signs, and a code fence around it all. */
export function untypeset(text: string): string {
  const bare = text.includes("```") ? text.replace(/^```.*/gm, "") : text;
  if (isAscii(bare)) return bare;
  return bare.replace(/[\xa0\u2000-\u200a\u202f\u3000]/g, " ").replaceAll("\u2212", "-");
}

export function composed(name: string): string {
  return BEYOND_ASCII.test(name) ? name.normalize("NFC") : name;
}

/** A map that finds a name as it is spelled or, failing that, in another Unicode form. */
export class NameMap<Value> extends Map<string, Value> {
  /** The first spelling of each name beyond ASCII, by its composed form. */
  private readonly spellings = new Map<string, string>();

  constructor(entries: Iterable<readonly [string, Value]> = []) {
    super();
    for (const [name, value] of entries) this.set(name, value);
  }

  /** Its spelling here, if it is here. */
  spellingOf(name: string): string {
    if (super.has(name)) return name;
    const key = composed(name);
    return super.has(key) ? key : (this.spellings.get(key) ?? name);
  }

  override get(name: string): Value | undefined {
    return super.get(name) ?? super.get(this.spellingOf(name));
  }

  override has(name: string): boolean {
    return super.has(this.spellingOf(name));
  }

  override set(name: string, value: Value): this {
    if (BEYOND_ASCII.test(name) && !this.spellings.has(composed(name))) this.spellings.set(composed(name), name);
    return super.set(name, value);
  }

  /** Removes an entry, and returns its value. */
  take(name: string): Value | undefined {
    const value = this.get(name);
    this.delete(this.spellingOf(name));
    return value;
  }
}

/** The text with each word spelled throughout as it is first, so that a reader need only compare strings. */
export function withOneSpelling(text: string): string {
  if (isAscii(text) || composed(text) === text) return text;
  const spellings = new Map<string, string>();
  return text.replace(WORD, (word) => {
    const key = composed(word);
    if (key === word && !BEYOND_ASCII.test(word)) return word;
    if (!spellings.has(key)) spellings.set(key, word);
    return spellings.get(key) as string;
  });
}

/** Tells of variables that may have been meant as one. */
export function noteNearNames(source: Source, variables: readonly Variable[]): void {
  if (!variables.some(({ name }) => /[A-Z\x80-\uffff]/.test(name))) return;
  const seen = new Map<string, string>();
  const pairs: [string, string][] = [];
  for (const { name } of variables) {
    const key = composed(name).toLowerCase();
    const other = seen.get(key);
    if (other === undefined) seen.set(key, name);
    else pairs.push([other, name]);
  }
  if (pairs.length === 0) return;
  const [one, other] = pairs[0];
  const difference = composed(one) === composed(other) ? "their Unicode form" : "case";
  const more = pairs.length > 1 ? `; so are ${pairs.length - 1} more such pairs` : "";
  source.notice(`${quote(one)} and ${quote(other)} differ only in ${difference}, and are two variables${more}`);
}
