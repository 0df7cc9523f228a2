/**
 * Variables as LP, MPS and QPLIB files declare them: bit by bit, continuous unless marked, with bounds that may be
 * missing or fractional. Each keeps its bounds as written: whether it can be solved is for `interpret` to say.
 */

import type { Constraint, ModelData, Sense, Variable } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { absolute, compare, decimal, type Exact } from "../../model/exact.js";
import { entryAt } from "../../model/exact-list.js";
import { wholeRange } from "../../model/interpret.js";
import { checkSize, LIMITS } from "../../model/limits.js";
import { LINEAR, type Polynomial, substituted, termCount } from "../../model/polynomial.js";
import { isBounded } from "../../model/quadratic-form.js";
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
  checkSize(
    "terms",
    constraints.reduce((sum, { body }) => sum + termCount(body), termCount(objective)),
  );
  fixByRows(columns, constraints);
  const isConstant = (column: Column): boolean =>
    column.kind === "continuous" &&
    isFixed(column) &&
    (typeof column.lower !== "number" || Math.abs(column.lower) > LIMITS.integerBound);
  const variables = columns.filter((column) => !isConstant(column)).map(variableOf);
  if (variables.length === columns.length) return { sense, variables, objective, constraints };

  source.notice(
    `fixed values that are no small integers, such as ${quote(columns.filter(isConstant)[0].name)}, become constants`,
  );
  let kept = 0;
  const places = columns.map((column) => (isConstant(column) ? { value: column.lower as Exact } : kept++));
  const moved = (body: Polynomial): Polynomial => substituted(body, (i) => places[i]);
  const rows = constraints.map((row) => {
    const when = row.when && { when: { ...row.when, variable: places[row.when.variable] as number } };
    return { ...row, body: moved(row.body), ...when };
  });
  return { sense, variables, objective: moved(objective), constraints: rows };
}

export function isFixed({ lower, upper }: Column): boolean {
  return lower !== null && upper !== null && compare(lower, upper) === 0;
}

/** Some programs fix the variable that carries the objective's constant by a row `x = 1`, and not by its bounds. */
function fixByRows(columns: readonly Column[], constraints: readonly Constraint[]): void {
  for (const { body, lower, upper, when, onSupport } of constraints) {
    if (when || onSupport || body.higher) continue;
    const alone =
      body.first.length === 1 &&
      body.second[0] === LINEAR &&
      entryAt(body.coefficients, 0) === 1 &&
      body.constant === 0;
    if (!alone || lower === null || upper === null || compare(lower, upper) !== 0) continue;
    const column = columns[body.first[0]];
    const within = compare(column.lower ?? lower, lower) <= 0 && compare(upper, column.upper ?? upper) <= 0;
    if (column.kind === "continuous" && within) column.lower = column.upper = lower;
  }
}

export function variableOf(column: Column): Variable {
  const { name, line, kind } = column;
  const isBit = kind === "binary";
  const stated = {
    lower: isBit && compare(column.lower ?? 0, 0) <= 0 ? 0 : column.lower,
    upper: isBit && compare(column.upper ?? 1, 1) >= 0 ? 1 : column.upper,
  };
  const variable = { name, ...wholeRange(stated), spin: false };
  if (kind === "continuous" && !isFixed(column)) return { ...variable, stated, continuous: true, line };
  const isWhole = [stated.lower, stated.upper].every((end) => end === null || typeof end === "number");
  if (!isWhole) return { ...variable, stated, line };
  return isBounded(variable) ? variable : { ...variable, line };
}
