/**
 * A model as the user wrote it, in plain data: what every reader makes and everything else starts from. It holds the
 * user's variables and no others but complements, so `admits`, `holds` and `valueAt` judge a point as the user would. Auxiliary
 * variables and derived bounds exist only in its `quadraticForm`.
 */
import { compare, type Exact } from "./exact.js";
import { type Polynomial, substituted, valueAt } from "./polynomial.js";
import type { Problem } from "./problem.js";

export type Sense = "min" | "max";

/** Null stands for a side that is missing. */
export interface Sides {
  readonly lower: Exact | null;
  readonly upper: Exact | null;
}

/** Takes the integers from `lower` to `upper`, which may be infinite; a spin takes only its two ends, -1 and 1. */
export interface Variable {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly spin: boolean;
  /** The bounds as they were written, where they are not `lower` and `upper`. */
  readonly stated?: Sides;
  /** It takes every number within `stated`. `interpret` eliminates it, so nothing after that meets one. */
  readonly continuous?: true;
  /** A reader added it, with a row that makes it 1 less the bit at this index. Users neither see nor give its value. */
  readonly complementOf?: number;
  /** Where a file first names it, if its range may yet be refused. */
  readonly line?: number;
}

/** `lower <= body <= upper`. logic.ts builds the logical constraints. */
export interface Constraint extends Sides {
  readonly name: string;
  readonly body: Polynomial;
  /** An indicator: the row need hold only where this binary variable has this value. */
  readonly when?: { readonly variable: number; readonly value: 0 | 1 };
  /** In the body, each variable stands for 1 where it is not zero, as in a special ordered set. */
  readonly onSupport?: true;
}

/** A continuous variable that was eliminated. Its value follows from those of the others: see `completedValues`. */
export interface Derived extends Sides {
  readonly name: string;
  /** Its index in the model as written, whose indices `rows` also use. */
  readonly index: number;
  /** `lower <= coefficient * (this variable) + rest <= upper` */
  readonly rows: readonly (Sides & { readonly coefficient: Exact; readonly rest: Polynomial })[];
  /** Of the values that these leave, it takes the least, the greatest, or the one nearest to zero. */
  readonly takes: "least" | "greatest" | "smallest";
}

/** How the numbers of a model's rows and bounds are read. */
export interface Interpretation {
  /** Long decimals are never taken for roundings of simple numbers. */
  readonly exact: boolean;
  /** How far a row or a bound may be missed. */
  readonly tolerance: Exact;
}

export interface ModelData {
  sense: Sense;
  readonly variables: Variable[];
  objective: Polynomial;
  readonly constraints: Constraint[];
  problem?: Problem;
  /** In the order of their elimination. A solution shows them too, but a sample need not hold them. */
  readonly derived?: readonly Derived[];
  /** What `interpret` made this model from, and how; `exact` if no digit was changed. Missing if it is the model as written. */
  readonly origin?: Interpretation & { readonly written: ModelData };
}

export function binary(name: string): Variable {
  return { name, lower: 0, upper: 1, spin: false };
}

export function spin(name: string): Variable {
  return { name, lower: -1, upper: 1, spin: true };
}

export function admits({ lower, upper, spin }: Variable, value: number): boolean {
  return Number.isInteger(value) && lower <= value && value <= upper && !(spin && value === 0);
}

export function isBinary({ lower, upper, spin, continuous }: Variable): boolean {
  return lower >= 0 && upper <= 1 && !spin && !continuous;
}

export function holds({ body, lower, upper, when, onSupport }: Constraint, values: ArrayLike<number>): boolean {
  if (when && values[when.variable] !== when.value) return true;
  const value = valueAt(onSupport ? substituted(body, (i) => ({ value: values[i] === 0 ? 0 : 1 })) : body, values);
  return (lower === null || compare(lower, value) <= 0) && (upper === null || compare(value, upper) <= 0);
}

/** Whether `values`, one for each variable in order, lie in their ranges and meet every constraint. */
export function isFeasible({ variables, constraints }: ModelData, values: ArrayLike<number>): boolean {
  return (
    values.length === variables.length &&
    variables.every((variable, i) => admits(variable, values[i])) &&
    constraints.every((constraint) => holds(constraint, values))
  );
}
