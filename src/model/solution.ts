/**
 * The user's view of a point. A point, and so a sample, has one value for each of `model.variables`. A solution also
 * shows the continuous variables that were eliminated, whose values follow from those.
 */
import type { Derived, ModelData, Variable } from "./data.js";
import { add, compare, type Exact, multiply, subtract, toNumber } from "./exact.js";
import { monomialsOf } from "./polynomial.js";

/** `top / bottom`, with a positive bottom. */
type Fraction = readonly [top: Exact, bottom: Exact];

/** The names of all the user's variables, in their order as written. Those not in `model.variables` are derived. */
export function userVariables(model: ModelData): string[] {
  return withoutComplements((model.origin?.written ?? model).variables).map(({ name }) => name);
}

export function withoutComplements(variables: Variable[]): Variable[] {
  return variables.some(isComplement) ? variables.filter((variable) => !isComplement(variable)) : variables;
}

/** The point with these values for the variables that are no complements. */
export function withComplements(variables: readonly Variable[], values: ArrayLike<number>): number[] {
  let next = 0;
  const point: number[] = [];
  for (const { complementOf } of variables)
    point.push(complementOf === undefined ? values[next++] : 1 - point[complementOf]);
  return point;
}

function isComplement({ complementOf }: Variable): boolean {
  return complementOf !== undefined;
}

/** The point of a solution. */
export function pointOf({ variables }: ModelData, solution: Readonly<Record<string, number>>): number[] {
  return withComplements(
    variables,
    withoutComplements(variables).map(({ name }) => solution[name]),
  );
}

/** A point with the values of the eliminated variables among its own. No format has both those and complements. */
export function completedValues({ variables, derived = [] }: ModelData, values: ArrayLike<number>): number[] {
  const isDerived = new Set(derived.map(({ index }) => index));
  let next = 0;
  const all = Array.from(
    { length: variables.length + derived.length },
    (_, i): Fraction => [isDerived.has(i) ? 0 : values[next++], 1],
  );
  for (const variable of derived.toReversed()) all[variable.index] = derivedValue(variable, all);
  return all.map(([top, bottom]) => toNumber(top) / toNumber(bottom) + 0);
}

/** Its own bounds have the last word, as a row may hold only within a tolerance. */
function derivedValue({ lower, upper, rows, takes }: Derived, all: readonly Fraction[]): Fraction {
  const floors: Fraction[] = [];
  const ceilings: Fraction[] = [];
  for (const row of rows) {
    let [top, bottom]: Fraction = [row.rest.constant, 1];
    for (const { coefficient, factors } of monomialsOf(row.rest)) {
      const over = factors.reduce<Exact>((product, i) => multiply(product, all[i][0]), coefficient);
      const under = factors.reduce<Exact>((product, i) => multiply(product, all[i][1]), 1);
      [top, bottom] = [add(multiply(top, under), multiply(over, bottom)), multiply(bottom, under)];
    }
    const sign = compare(row.coefficient, 0);
    const meeting = (side: Exact): Fraction => [
      multiply(sign, subtract(multiply(side, bottom), top)),
      multiply(sign, multiply(row.coefficient, bottom)),
    ];
    if (row.lower !== null) (sign > 0 ? floors : ceilings).push(meeting(row.lower));
    if (row.upper !== null) (sign > 0 ? ceilings : floors).push(meeting(row.upper));
  }
  if (lower !== null) floors.push([lower, 1]);
  if (upper !== null) ceilings.push([upper, 1]);
  const wish: Fraction = takes === "least" ? floors[0] : takes === "greatest" ? ceilings[0] : [0, 1];
  const value = ceilings.reduce(lesser, floors.reduce(greater, wish));
  return lower === null ? value : greater(value, [lower, 1]);
}

function lesser(a: Fraction, b: Fraction): Fraction {
  return compare(multiply(a[0], b[1]), multiply(b[0], a[1])) <= 0 ? a : b;
}

function greater(a: Fraction, b: Fraction): Fraction {
  return lesser(a, b) === a ? b : a;
}
