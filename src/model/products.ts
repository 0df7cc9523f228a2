/** Multiplying polynomials out, and what that will cost, which is known before any memory is taken. */
import type { Exact } from "./exact.js";
import { addProduct, costOfTerm, LINEAR, type Monomial, monomialsOf, type Polynomial } from "./polynomial.js";

/** How many terms there are of each degree. */
function degreesOf({ constant, second, higher = [] }: Polynomial): Map<number, number> {
  const counts = new Map<number, number>(constant === 0 ? [] : [[0, 1]]);
  const note = (degree: number): void => void counts.set(degree, (counts.get(degree) ?? 0) + 1);
  for (const j of second) note(j === LINEAR ? 1 : 2);
  for (const { factors } of higher) note(factors.length);
  return counts;
}

export function degreeOf(body: Polynomial): number {
  return Math.max(0, ...degreesOf(body).keys());
}

/** The `termCount` of the product, at most. */
export function costOfProduct(a: Polynomial, b: Polynomial): number {
  const others = degreesOf(b);
  let cost = 0;
  for (const [degree, count] of degreesOf(a)) {
    for (const [other, times] of others) cost += count * times * costOfTerm(degree + other);
  }
  return cost;
}

/** Adds `a * b`, and returns `to`. `times` multiplies two coefficients. */
export function addProductOf(
  to: Polynomial,
  a: Polynomial,
  b: Polynomial,
  times: (x: Exact, y: Exact) => Exact,
): Polynomial {
  for (const left of withConstant(a)) {
    for (const right of withConstant(b)) {
      addProduct(to, times(left.coefficient, right.coefficient), [...left.factors, ...right.factors]);
    }
  }
  return to;
}

function* withConstant(body: Polynomial): Generator<Monomial> {
  if (body.constant !== 0) yield { coefficient: body.constant, factors: [] };
  yield* monomialsOf(body);
}
