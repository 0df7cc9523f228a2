/** The kinds of value that an option can take. One description serves the command line, the library and the docs. */
import { InputError, quote } from "../model/errors.js";
import { parseExact } from "../model/exact.js";

export interface OptionKind<Value> {
  /** Stands for the value in `--help`. A switch has none. */
  readonly placeholder?: string;
  /** Finishes the sentence "it must be ...". */
  readonly expects: string;
  readonly accepts: (value: unknown) => value is Value;
  /** The value that a word of the command line means, given what the same flag said before. It is checked afterwards. */
  readonly parse?: (text: string, earlier: unknown) => unknown;
}

export interface Option<Value = unknown> extends OptionKind<Value> {
  readonly help: string;
  /** A switch whose default is true has a flag that starts with `--no-`. */
  readonly default?: Value;
  /** The flag, where it is not the key with hyphens. */
  readonly flag?: string;
}

export type OptionTable = Readonly<Record<string, Option>>;

type ValueOf<Entry> = Entry extends { accepts: (value: unknown) => value is infer Value } ? Value : never;

/** What a caller may pass. */
export type Given<T extends OptionTable> = { -readonly [Key in keyof T]?: ValueOf<T[Key]> };

/** The same with the defaults filled in. */
export type Filled<T extends OptionTable> = Given<T> & {
  [Key in keyof T as T[Key] extends { default: unknown } ? Key : never]: ValueOf<T[Key]>;
};

const numberIn = (text: string): unknown => (parseExact(text) === undefined ? text : Number(text));

export const toggle: OptionKind<boolean> = {
  expects: "true or false",
  accepts: (value): value is boolean => typeof value === "boolean",
};

export function text(placeholder: string): OptionKind<string> {
  return {
    placeholder,
    expects: placeholder.startsWith("FILE") ? "a file name" : "a word",
    accepts: (value): value is string => typeof value === "string" && value !== "" && !value.includes("\0"),
  };
}

export function whole(placeholder: string, least: number, most: number = Number.MAX_SAFE_INTEGER): OptionKind<number> {
  return {
    placeholder,
    expects: `a whole number ${most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`}`,
    accepts: (value): value is number => Number.isInteger(value) && least <= Number(value) && Number(value) <= most,
    parse: numberIn,
  };
}

export function real(placeholder: string, least: number, most: number = Infinity): OptionKind<number> {
  return {
    placeholder,
    expects: `a number ${most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`}`,
    accepts: (value): value is number => typeof value === "number" && least <= value && value <= most,
    parse: numberIn,
  };
}

/** A value of the objective. As a string it keeps digits that a double would lose. */
export const exactValue: OptionKind<number | string> = {
  placeholder: "VALUE",
  expects: "a finite number",
  accepts: (value): value is number | string =>
    (typeof value === "number" || typeof value === "string") && parseExact(String(value)) !== undefined,
};

export function choice<const Name extends string>(names: readonly Name[]): OptionKind<Name> {
  return {
    placeholder: "NAME",
    expects: `one of ${names.join(", ")}`,
    accepts: (value): value is Name => names.includes(value as Name),
  };
}

export function isRecordOfNumbers(value: unknown): value is Readonly<Record<string, number>> {
  const prototype = typeof value === "object" && value !== null && Object.getPrototypeOf(value);
  const plain = prototype === null || (prototype !== false && Object.getPrototypeOf(prototype) === null);
  return plain && Object.values(value as object).every(Number.isFinite);
}

/** Numbers by name. On the command line the flag is repeated. */
export const pairs: OptionKind<Readonly<Record<string, number>>> = {
  placeholder: "KEY=VALUE",
  expects: "a key with a number for its value",
  accepts: isRecordOfNumbers,
  parse: (pair, earlier) => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    return key === undefined ? pair : { ...(earlier as object), [key]: numberIn(value) };
  },
};

export function flagOf(key: string, option: Option): string {
  const words = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return option.flag ?? `--${option.default === true ? "no-" : ""}${words}`;
}

export function pick<T extends OptionTable, Key extends keyof T>(table: T, ...keys: Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, table[key]])) as Pick<T, Key>;
}

/** Checks a caller's options and fills in the defaults. Unknown keys are errors, and undefined means not given. */
export function checkOptions<T extends OptionTable>(table: T, given: unknown = {}): Filled<T> {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new InputError(`the options must be an object, not ${shown(given)}`);
  }
  const filled: Record<string, unknown> = {};
  for (const [key, option] of Object.entries(table)) if ("default" in option) filled[key] = option.default;
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(table, key)) {
      throw new InputError(`unknown option ${quote(key)}; the options are ${Object.keys(table).join(", ")}`);
    }
    if (value === undefined) continue;
    if (!table[key].accepts(value)) throw new InputError(`${key} must be ${table[key].expects}, not ${shown(value)}`);
    filled[key] = value;
  }
  return filled as Filled<T>;
}

function shown(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "this object";
  return String(value);
}
