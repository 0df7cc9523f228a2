/** Multiplying polynomials out. What that will cost is known, and held against the limits, before memory is taken. */

import { LimitError } from "./errors.js";
import { absolute, type Exact, formatExact, multiply, powerOfTen } from "./exact.js";
import { mostPlaces } from "./exact-list.js";
import { checkDegree, LIMITS } from "./limits.js";
import {
  addListedTerm,
  addProduct,
  costOfTerm,
  LINEAR,
  type Monomial,
  monomialsOf,
  type Polynomial,
  polynomial,
  termCount,
} from "./polynomial.js";

/** Whole numbers of up to so many digits are plain doubles. */
const SAFE_DIGITS = 15;
const LISTED_DIGITS = 21;
/** A coefficient counts once more for each so many digits. */
const DIGITS_PER_COST = 80;

/** Counts the terms of a whole model as it is read, with those that are made on the way to them. */
export class TermBudget {
  constructor(private spent = 0) {}

  spend(terms: number, line?: number): void {
    this.spent += terms;
    if (this.spent <= LIMITS.terms) return;
    throw new LimitError(`multiplied out, the model is too large; the limit is ${LIMITS.terms} terms`, { line });
  }
}

/** Repeated squaring would soon fill the memory with digits. */
export function boundedProduct(a: Exact, b: Exact): Exact {
  const value = multiply(a, b);
  if (typeof value === "number") return value;
  const most = 2 * LIMITS.digits;
  if (value.places <= most && (value.units < 0n ? -value.units : value.units) < powerOfTen(most)) return value;
  throw new LimitError("this product has too many digits");
}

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

/** Adds `factor * body`. Its terms are counted already, so only the digits that they gain are. */
export function addScaled(to: Polynomial, factor: Exact, body: Polynomial, budget: TermBudget): Polynomial {
  if (absolute(factor) !== 1) {
    const digits = digitsIn(body);
    budget.spend(termCount(body) * (costOfDigits(digits + digitsOf(factor)) - costOfDigits(digits)));
  }
  const { first, second, coefficients } = body;
  const twice = multiply(factor, 2);
  // The brackets of an LP file's objective hold all its products, and are halved.
  const isSimple = typeof twice === "number" && twice !== 0 && Math.abs(twice) <= 2 && !coefficients.others;
  for (let t = 0; isSimple && t < first.length; t++) addListedTerm(to, coefficients, t, twice / 2, first[t], second[t]);
  const rest = isSimple ? { ...polynomial(body.constant), higher: body.higher } : body;
  for (const { coefficient, factors } of withConstant(rest))
    addProduct(to, boundedProduct(factor, coefficient), factors);
  return to;
}

/** Adds `a * b`, and returns `to`. */
export function addProductOf(to: Polynomial, a: Polynomial, b: Polynomial, budget: TermBudget): Polynomial {
  const others = degreesOf(b);
  const length = costOfDigits(digitsIn(a) + digitsIn(b));
  for (const [degree, count] of degreesOf(a)) {
    for (const [other, times] of others) {
      checkDegree(degree + other);
      budget.spend(count * times * costOfTerm(degree + other) * length);
    }
  }
  const rights = [...withConstant(b)];
  for (const left of withConstant(a)) {
    for (const right of rights) {
      addProduct(to, boundedProduct(left.coefficient, right.coefficient), left.factors.concat(right.factors));
    }
  }
  return to;
}

function costOfDigits(digits: number): number {
  return digits <= SAFE_DIGITS ? 1 : LIMITS.costOfExactTerm * Math.ceil(digits / DIGITS_PER_COST);
}

/** A fraction is no plain double, however short it is. */
function digitsOf(value: Exact): number {
  return Math.max(formatExact(value).length, typeof value === "number" ? 0 : SAFE_DIGITS + 1);
}

/** Of the longest coefficient. */
function digitsIn(body: Polynomial): number {
  const { constant, coefficients, higher = [] } = body;
  const { heads, tails, others = [] } = coefficients;
  // A fraction in the list's columns is as long as its places and its sign and point, or as the columns.
  let most = tails ? Math.max(mostPlaces(coefficients), LISTED_DIGITS) + 3 : 0;
  let largest = tails ? 0 : heads.reduce((size, value) => Math.max(size, Math.abs(value)), 0);
  for (const coefficient of [constant, ...others, ...higher.map((term) => term.coefficient)]) {
    if (typeof coefficient === "number") largest = Math.max(largest, Math.abs(coefficient));
    else most = Math.max(most, digitsOf(coefficient));
  }
  return Math.max(most, digitsOf(largest));
}

function* withConstant(body: Polynomial): Generator<Monomial> {
  if (body.constant !== 0) yield { coefficient: body.constant, factors: [] };
  yield* monomialsOf(body);
}
