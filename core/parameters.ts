/** The shape of a bound's table of tuning keys, and the values that a run takes from it. */

export interface TuningKey {
  readonly default: number;
  readonly least: number;
  readonly most: number;
  readonly whole: boolean;
  readonly help: string;
}

export function real(value: number, least: number, most: number, help: string): TuningKey {
  return { default: value, least, most, whole: false, help };
}

export function integer(value: number, least: number, most: number, help: string): TuningKey {
  return { default: value, least, most, whole: true, help };
}

export function count(value: number, least: number, help: string): TuningKey {
  return integer(value, least, 2 ** 31 - 1, help);
}

export function flag(value: 0 | 1, help: string): TuningKey {
  return integer(value, 0, 1, help);
}

/** Each table's defaults, kept because every node asks for them. */
const defaults = new WeakMap<object, Readonly<Record<string, number>>>();

/** A value for every key of the table. Callers check what users give; what still lies out of range is moved into it. */
export function tuned<Name extends string>(
  table: Readonly<Record<Name, TuningKey>>,
  given: Readonly<Record<string, number>>,
): Readonly<Record<Name, number>> {
  let values = defaults.get(table);
  if (!values) {
    const usual: Record<string, number> = {};
    for (const name in table) usual[name] = table[name].default;
    values = usual;
    defaults.set(table, values);
  }
  for (const name in given) {
    if (!Object.hasOwn(table, name) || !Number.isFinite(given[name])) continue;
    const { least, most, whole } = table[name as Name];
    const value = Math.min(most, Math.max(least, given[name]));
    values = { ...values, [name]: whole ? Math.round(value) : value };
  }
  return values;
}
