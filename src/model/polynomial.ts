/** Functions of a model's variables. Terms of degree one and two, of which there may be millions, lie in flat lists. */

import { LimitError } from "./errors.js";
import { add, compare, type Exact, multiply } from "./exact.js";
import { append, appendMultiple, type ExactList, entryAt, exactList, isZeroAt } from "./exact-list.js";
import { ExactSums, MOST_FACTOR } from "./exact-sums.js";
import { ROW_WORK, UNLIMITED, type WorkCounter } from "./interruption.js";
import { LIMITS } from "./limits.js";

/** Stands for the missing second variable of a linear term. */
export const LINEAR = -1;
/** No longer function could be encoded, and it would fill the heap before that was found out. */
const MOST_EXACT_TERMS = LIMITS.terms / LIMITS.costOfExactTerm;
/** From this many fractions on, summing them in limbs repays its set-up. */
const LEAST_SUMMED = 8;

/** A coefficient times some variables, which may repeat. */
export interface Monomial {
  readonly coefficient: Exact;
  readonly factors: readonly number[];
}

/** A coefficient times the greatest of some functions. */
export interface Maximum {
  readonly coefficient: Exact;
  readonly pieces: readonly Polynomial[];
}

/**
 * `constant + sum coefficients[t] * x[first[t]] * x[second[t]]`, plus `higher` and `maxima`. Terms come in any order,
 * and repeats add up. Code that reads the flat lists alone must be given a `quadraticForm` of the model.
 */
export interface Polynomial {
  constant: Exact;
  readonly first: number[];
  readonly second: number[];
  readonly coefficients: ExactList;
  /** The terms of degree three and more. */
  higher?: Monomial[];
  /** What eliminating continuous variables left in an objective. The objective gains by making each one small. */
  maxima?: Maximum[];
}

export function polynomial(constant: Exact = 0): Polynomial {
  return { constant, first: [], second: [], coefficients: exactList() };
}

/** Adds `coefficient * x[i]`, or `coefficient * x[i] * x[j]`. */
export function addTerm(to: Polynomial, coefficient: Exact, i: number, j: number = LINEAR): void {
  if (coefficient === 0) return;
  if (typeof coefficient !== "number" && to.first.length >= MOST_EXACT_TERMS) {
    throw new LimitError(`with fractions or long numbers, the limit is ${MOST_EXACT_TERMS} terms`);
  }
  to.first.push(i);
  to.second.push(j);
  append(to.coefficients, coefficient);
}

/** As `addTerm`, with the coefficient that `appendMultiple` makes of entry `t` of a list. */
export function addListedTerm(to: Polynomial, list: ExactList, t: number, factor: number, i: number, j: number): void {
  if (isZeroAt(list, t)) return;
  to.first.push(i);
  to.second.push(j);
  appendMultiple(to.coefficients, list, t, factor);
}

/** Adds `coefficient` times a product of any number of variables. */
export function addProduct(to: Polynomial, coefficient: Exact, factors: readonly number[]): void {
  if (factors.length === 0) to.constant = add(to.constant, coefficient);
  else if (factors.length <= 2) addTerm(to, coefficient, factors[0], factors[1]);
  else if (coefficient !== 0) {
    to.higher ??= [];
    to.higher.push({ coefficient, factors });
  }
}

/** Every term but the constant and the maxima. */
export function* monomialsOf({ first, second, coefficients, higher = [] }: Polynomial): Generator<Monomial> {
  for (let t = 0; t < first.length; t++) {
    yield { coefficient: entryAt(coefficients, t), factors: second[t] === LINEAR ? [first[t]] : [first[t], second[t]] };
  }
  yield* higher;
}

/** What a term counts for towards `LIMITS.terms`. One of a high degree takes the memory of many. */
export function costOfTerm(degree: number): number {
  return degree <= 2 ? 1 : 4 * degree;
}

export function termCount({ first, higher = [] }: Polynomial): number {
  return first.length + higher.reduce((sum, { factors }) => sum + costOfTerm(factors.length), 0);
}

export function isQuadratic({ higher, maxima }: Polynomial): boolean {
  return !higher && !maxima;
}

/** Adds `factor` times a function that has no maxima, and returns `to`. */
export function addMultiple(
  to: Polynomial,
  factor: Exact,
  { constant, first, second, coefficients, higher = [] }: Polynomial,
): Polynomial {
  if (factor === 0) return to;
  to.constant = add(to.constant, multiply(factor, constant));
  for (let t = 0; t < first.length; t++) {
    if (factor === 1 || factor === -1) addListedTerm(to, coefficients, t, factor, first[t], second[t]);
    else addTerm(to, multiply(factor, entryAt(coefficients, t)), first[t], second[t]);
  }
  for (const { coefficient, factors } of higher) addProduct(to, multiply(factor, coefficient), factors);
  return to;
}

/** The function, which has no maxima, with each variable moved to a new index or replaced by a value. */
export function substituted(body: Polynomial, placeOf: (variable: number) => number | { value: Exact }): Polynomial {
  const result = polynomial(body.constant);
  for (let { coefficient, factors } of monomialsOf(body)) {
    const left: number[] = [];
    for (const place of factors.map(placeOf)) {
      if (typeof place === "number") left.push(place);
      else coefficient = multiply(coefficient, place.value);
    }
    addProduct(result, coefficient, left);
  }
  return result;
}

export function valueAt(body: Polynomial, values: ArrayLike<number>): Exact {
  const { constant, first, second, coefficients, higher = [], maxima = [] } = body;
  const fractions = coefficients.tails && first.length >= LEAST_SUMMED ? new ExactSums(coefficients, 1) : undefined;
  let sum = constant;
  for (let t = 0; t < first.length; t++) {
    const x = values[first[t]];
    const y = second[t] === LINEAR ? 1 : values[second[t]];
    if (x === 0 || y === 0) continue;
    if (fractions && Math.abs(x * y) <= MOST_FACTOR) {
      fractions.select(t);
      fractions.add(0, x * y);
    } else sum = add(sum, multiply(entryAt(coefficients, t), multiply(x, y)));
  }
  if (fractions) sum = add(sum, fractions.value(0));
  for (const { coefficient, factors } of higher) {
    const product = factors.reduce<Exact>((partial, i) => multiply(partial, values[i]), coefficient);
    sum = add(sum, product);
  }
  for (const { coefficient, pieces } of maxima) sum = add(sum, multiply(coefficient, greatestAt(pieces, values)));
  return sum;
}

export function greatestAt(pieces: readonly Polynomial[], values: ArrayLike<number>): Exact {
  return pieces.map((piece) => valueAt(piece, values)).reduce((a, b) => (compare(a, b) >= 0 ? a : b));
}

/**
 * The same function with each term once and none zero, and with the factors of each in order. The flat lists are sorted
 * by `first` and then `second`.
 */
export function collected(
  { constant, first, second, coefficients, higher, maxima }: Polynomial,
  countWork: WorkCounter = UNLIMITED,
): Polynomial {
  const count = first.length;
  const low = new Int32Array(count);
  const high = new Int32Array(count);
  let variables = 0;
  for (let t = 0; t < count; t++) {
    const swap = second[t] !== LINEAR && second[t] < first[t];
    low[t] = swap ? second[t] : first[t];
    high[t] = swap ? first[t] : second[t];
    variables = Math.max(variables, first[t] + 1, second[t] + 1);
  }
  const order = orderOfPairs(low, high, variables);
  const result = polynomial(constant);
  for (let at = 0; at < count; ) {
    countWork(2);
    const t = order[at];
    let sum: Exact | undefined;
    for (at++; at < count && low[order[at]] === low[t] && high[order[at]] === high[t]; at++) {
      sum = add(sum ?? entryAt(coefficients, t), entryAt(coefficients, order[at]));
    }
    if (sum === undefined) addListedTerm(result, coefficients, t, 1, low[t], high[t]);
    else addTerm(result, sum, low[t], high[t]);
  }
  const like = new Map<string, Monomial>();
  for (const term of higher ?? []) {
    countWork(ROW_WORK);
    const factors = term.factors.toSorted((a, b) => a - b);
    const key = factors.join();
    like.set(key, { coefficient: add(like.get(key)?.coefficient ?? 0, term.coefficient), factors });
  }
  for (const { coefficient, factors } of like.values()) addProduct(result, coefficient, factors);
  if (maxima) result.maxima = [...maxima];
  return result;
}

/** The places of the pairs, sorted by `low` and then `high`, whose entries run from `LINEAR` up to `variables`. */
export function orderOfPairs(low: Int32Array, high: Int32Array, variables: number): Int32Array {
  const { length } = low;
  let order = new Int32Array(length);
  let isSorted = true;
  for (let t = 1; t < length; t++) {
    order[t] = t;
    if (low[t] < low[t - 1] || (low[t] === low[t - 1] && high[t] < high[t - 1])) isSorted = false;
  }
  if (isSorted) return order;
  if (length < variables / 8) return order.sort((a, b) => low[a] - low[b] || high[a] - high[b]);
  for (const key of [high, low]) {
    const next = new Int32Array(variables + 2);
    for (let t = 0; t < length; t++) next[key[t] + 2]++;
    for (let k = 1; k < next.length; k++) next[k] += next[k - 1];
    const sorted = new Int32Array(length);
    for (let at = 0; at < length; at++) sorted[next[key[order[at]] + 1]++] = order[at];
    order = sorted;
  }
  return order;
}
