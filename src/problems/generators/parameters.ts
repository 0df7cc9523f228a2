/** The parameters of a generator. One description gives the type, the check, the flag and its help. */
import { InputError, quote } from "../../model/errors.js";

export interface Parameter<Value = number | string> {
  readonly help: string;
  /** Undefined when the default depends on other parameters; `help` then says how. */
  readonly initial: Value;
  /** What it accepts, in words. */
  readonly expected: string;
  /** The value that a number, or the text of a flag, stands for; undefined if it is not accepted. */
  read(given: number | string): Value | undefined;
}

export type GivenParameters = Readonly<Record<string, number | string | undefined>>;
export type Parameters = Readonly<Record<string, Parameter<number | string | undefined>>>;
export type Values<P extends Parameters> = { readonly [Name in keyof P]: P[Name]["initial"] };

function numeric(
  help: string,
  kind: string,
  low: number,
  high: number,
  accepts: (value: number) => boolean,
): Omit<Parameter<number>, "initial"> {
  const read = (given: number | string): number | undefined => {
    const value = String(given).trim() === "" ? Number.NaN : Number(given);
    return low <= value && value <= high && accepts(value) ? value : undefined;
  };
  return { help, expected: `${kind} from ${low} to ${high}`, read };
}

export function whole(help: string, initial: number, low: number, high: number): Parameter<number> {
  return { ...numeric(help, "a whole number", low, high, Number.isInteger), initial };
}

export function optionalWhole(help: string, low: number, high: number): Parameter<number | undefined> {
  return { ...whole(help, low, low, high), initial: undefined };
}

export function real(help: string, initial: number, low: number, high: number): Parameter<number> {
  return { ...numeric(help, "a number", low, high, Number.isFinite), initial };
}

/** The first choice is the default. */
export function choice<const Choice extends string>(help: string, choices: readonly Choice[]): Parameter<Choice> {
  const read = (given: number | string): Choice | undefined => choices.find((one) => one === given);
  return { help, initial: choices[0], expected: `one of ${choices.join(", ")}`, read };
}

/** The given values, checked, and the defaults of the rest. */
export function readValues<P extends Parameters>(parameters: P, given: GivenParameters): Values<P> {
  const names = Object.keys(parameters);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown) throw new InputError(`unknown parameter ${quote(unknown)}; choose from ${names.join(", ")}`);
  const entries = Object.entries(parameters).map(([name, { initial, expected, read }]) => {
    const text = given[name];
    if (text === undefined) return [name, initial];
    const value = read(text);
    if (value === undefined) throw new InputError(`${name} must be ${expected}, not ${quote(String(text))}`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}
