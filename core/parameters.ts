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

export function count(value: number, least: number, help: string): TuningKey {
  return { default: value, least, most: 2 ** 31 - 1, whole: true, help };
}

export function flag(value: 0 | 1, help: string): TuningKey {
  return { default: value, least: 0, most: 1, whole: true, help };
}

/** A value for every key of the table. Callers check what users give; what still lies out of range is moved into it. */
export function tuned<Name extends string>(
  table: Readonly<Record<Name, TuningKey>>,
  given: Readonly<Record<string, number>>,
): Record<Name, number> {
  const entries = Object.entries<TuningKey>(table).map(([name, key]) => {
    const value = Number.isFinite(given[name]) ? Math.min(key.most, Math.max(key.least, given[name])) : key.default;
    return [name, key.whole ? Math.round(value) : value];
  });
  return Object.fromEntries(entries);
}
