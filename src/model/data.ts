/** A model as the user wrote it, in plain data: what every reader makes and everything else starts from. */
import { compare, type Exact } from "./exact.js";
import { type Polynomial, valueAt } from "./polynomial.js";
import type { Problem } from "./problem.js";

export type Sense = "min" | "max";

/** Takes the integers from `lower` to `upper`; a spin takes only -1 and 1, which are its two ends. */
export interface Variable {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly spin: boolean;
}

/** `lower <= body <= upper`, with null for a side that is missing. */
export interface Constraint {
  readonly name: string;
  readonly body: Polynomial;
  readonly lower: Exact | null;
  readonly upper: Exact | null;
}

export interface ModelData {
  sense: Sense;
  readonly variables: Variable[];
  objective: Polynomial;
  readonly constraints: Constraint[];
  problem?: Problem;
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

export function holds({ body, lower, upper }: Constraint, values: ArrayLike<number>): boolean {
  const value = valueAt(body, values);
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
