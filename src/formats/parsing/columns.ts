/**
 * Variables as LP, MPS and QPLIB files declare them: bit by bit, continuous unless marked, with bounds that may be
 * missing or fractional. At the end each must be a bounded integer or be fixed, or it is refused by name.
 */
import type { Constraint, ModelData, Sense, Variable } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import {
  absolute,
  add,
  compare,
  decimal,
  type Exact,
  multiply,
  negate,
  placesOf,
  powerOfTen,
} from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { addTerm, LINEAR, type Polynomial, polynomial } from "../../model/polynomial.js";
import { checkSize } from "../../problems/graph.js";
import type { Source } from "../common/source.js";

export interface Column {
  name: string;
  /** Where it first appears. */
  readonly line?: number;
  kind: "continuous" | "integer" | "binary";
  lower: Exact | null;
  upper: Exact | null;
}

export interface Program {
  readonly sense: Sense;
  readonly objective: Polynomial;
  readonly constraints: Constraint[];
}

/** The value from which CPLEX and Gurobi take a bound for infinite. */
export const INFINITY = decimal(10n ** 20n);

export function finite(bound: Exact): Exact | null {
  return compare(absolute(bound), INFINITY) < 0 ? bound : null;
}

export class Columns {
  readonly list: Column[] = [];
  private readonly indices = new Map<string, number>();

  find(name: string): number | undefined {
    return this.indices.get(name);
  }

  /** The column's index. A new name is declared, as continuous and not negative. */
  indexOf(name: string, line: number): number {
    const known = this.indices.get(name);
    if (known !== undefined) return known;
    checkSize("variables", this.list.length + 1);
    this.indices.set(name, this.list.length);
    return this.list.push({ name, line, kind: "continuous", lower: 0, upper: null }) - 1;
  }
}

export function modelOf(
  source: Source,
  columns: readonly Column[],
  { sense, objective, constraints }: Program,
): ModelData {
  checkSize("constraints", constraints.length);
  fixByRows(columns, constraints);
  const isFixed = ({ lower, upper }: Column): boolean =>
    lower !== null && upper !== null && compare(lower, upper) === 0;
  refuse(
    columns.filter((column) => column.kind === "continuous" && !isFixed(column)),
    "is continuous",
    "biqsolve takes binary variables, bounded integers and fixed values",
  );
  refuse(
    columns.filter(({ kind, lower, upper }) => kind === "integer" && (lower === null || upper === null)),
    "is an unbounded integer",
    "give each integer a lower and an upper bound",
  );
  const isConstant = ({ kind, lower }: Column): boolean =>
    kind === "continuous" && (typeof lower !== "number" || Math.abs(lower) > LIMITS.integerBound);
  const variables = columns.filter((column) => !isConstant(column)).map(variableOf);
  if (variables.length === columns.length) return { sense, variables, objective, constraints };

  source.notice(
    `fixed values that are no small integers, such as ${quote(columns.filter(isConstant)[0].name)}, become constants`,
  );
  let kept = 0;
  const places = columns.map((column) => (isConstant(column) ? { value: column.lower as Exact } : kept++));
  const rows = constraints.map((row) => ({ ...row, body: substituted(row.body, places) }));
  return { sense, variables, objective: substituted(objective, places), constraints: rows };
}

/** Some programs fix the variable that carries the objective's constant by a row `x = 1`, and not by its bounds. */
function fixByRows(columns: readonly Column[], constraints: readonly Constraint[]): void {
  for (const { body, lower, upper } of constraints) {
    const alone =
      body.first.length === 1 && body.second[0] === LINEAR && body.coefficients[0] === 1 && body.constant === 0;
    if (!alone || lower === null || upper === null || compare(lower, upper) !== 0) continue;
    const column = columns[body.first[0]];
    const within = compare(column.lower ?? lower, lower) <= 0 && compare(upper, column.upper ?? upper) <= 0;
    if (column.kind === "continuous" && within) column.lower = column.upper = lower;
  }
}

function refuse(columns: readonly Column[], fault: string, advice: string): void {
  if (columns.length === 0) return;
  const [{ name, line }, ...others] = columns;
  const more = others.length > 3 ? ` and ${others.length - 3} more` : "";
  const named = others.slice(0, 3).map((other) => quote(other.name));
  const also = others.length > 0 ? ` (like ${named.join(", ")}${more})` : "";
  throw new InputError(`the variable ${quote(name)} ${fault}${also}; ${advice}`, { line });
}

function variableOf(column: Column): Variable {
  const ends = [negate(floor(negate(column.lower ?? 0))), floor(column.upper ?? 1)];
  const [lower, upper] =
    column.kind === "binary" ? [compare(ends[0], 0) > 0 ? ends[0] : 0, compare(ends[1], 1) < 0 ? ends[1] : 1] : ends;
  if (compare(lower, upper) > 0) refuse([column], "has no whole value within its bounds", "so the model is infeasible");
  if (typeof lower !== "number" || typeof upper !== "number" || Math.max(-lower, upper) > LIMITS.integerBound) {
    refuse([column], "has too large a bound", `the limit is ${LIMITS.integerBound}`);
  }
  return { name: column.name, lower: lower as number, upper: upper as number, spin: false };
}

function floor(value: Exact): Exact {
  if (typeof value === "number" || placesOf(value) === 0) return value;
  return decimal(value.units / powerOfTen(value.places) - (value.units < 0n ? 1n : 0n));
}

/** Each variable moves to a new index, or is replaced by a value. */
function substituted(original: Polynomial, places: readonly (number | { value: Exact })[]): Polynomial {
  const result = polynomial(original.constant);
  for (const [t, i] of original.first.entries()) {
    let coefficient = original.coefficients[t];
    const left: number[] = [];
    for (const place of original.second[t] === LINEAR ? [places[i]] : [places[i], places[original.second[t]]]) {
      if (typeof place === "number") left.push(place);
      else coefficient = multiply(coefficient, place.value);
    }
    if (left.length > 0) addTerm(result, coefficient, left[0], left[1]);
    else result.constant = add(result.constant, coefficient);
  }
  return result;
}
