import { add, type Exact, multiply } from "./exact.js";

/** Stands for the missing second variable of a linear term. */
export const LINEAR = -1;

/** `constant + sum coefficients[t] * x[first[t]] * x[second[t]]`. Terms come in any order, and repeats add up. */
export interface Polynomial {
  constant: Exact;
  readonly first: number[];
  readonly second: number[];
  readonly coefficients: Exact[];
}

export function polynomial(constant: Exact = 0): Polynomial {
  return { constant, first: [], second: [], coefficients: [] };
}

/** Adds `coefficient * x[i]`, or `coefficient * x[i] * x[j]`. */
export function addTerm(to: Polynomial, coefficient: Exact, i: number, j: number = LINEAR): void {
  if (coefficient === 0) return;
  to.first.push(i);
  to.second.push(j);
  to.coefficients.push(coefficient);
}

/** Adds `factor` times a function, and returns `to`. */
export function addMultiple(
  to: Polynomial,
  factor: Exact,
  { constant, first, second, coefficients }: Polynomial,
): Polynomial {
  if (factor === 0) return to;
  to.constant = add(to.constant, multiply(factor, constant));
  for (let t = 0; t < first.length; t++) addTerm(to, multiply(factor, coefficients[t]), first[t], second[t]);
  return to;
}

export function valueAt({ constant, first, second, coefficients }: Polynomial, values: ArrayLike<number>): Exact {
  let sum = constant;
  for (let t = 0; t < first.length; t++) {
    const x = values[first[t]];
    const y = second[t] === LINEAR ? 1 : values[second[t]];
    if (x === 0 || y === 0) continue;
    sum = add(sum, x === 1 && y === 1 ? coefficients[t] : multiply(coefficients[t], multiply(x, y)));
  }
  return sum;
}

/**
 * The same function with each term once and none zero, sorted by `first` and then `second`, and with
 * `first <= second` in every product.
 */
export function collected({ constant, first, second, coefficients }: Polynomial): Polynomial {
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
    const t = order[at];
    let sum = coefficients[t];
    for (at++; at < count && low[order[at]] === low[t] && high[order[at]] === high[t]; at++) {
      sum = add(sum, coefficients[order[at]]);
    }
    addTerm(result, sum, low[t], high[t]);
  }
  return result;
}

/** The places of the pairs, sorted by `low` and then `high`, whose entries run from `LINEAR` up to `variables`. */
export function orderOfPairs(low: Int32Array, high: Int32Array, variables: number): Int32Array {
  let order = new Int32Array(low.length);
  let isSorted = true;
  for (let t = 1; t < order.length; t++) {
    order[t] = t;
    if (low[t] < low[t - 1] || (low[t] === low[t - 1] && high[t] < high[t - 1])) isSorted = false;
  }
  if (isSorted) return order;
  if (order.length < variables / 8) return order.sort((a, b) => low[a] - low[b] || high[a] - high[b]);
  for (const key of [high, low]) {
    const next = new Int32Array(variables + 2);
    for (let t = 0; t < key.length; t++) next[key[t] + 2]++;
    for (let k = 1; k < next.length; k++) next[k] += next[k - 1];
    const sorted = new Int32Array(order.length);
    for (let at = 0; at < order.length; at++) sorted[next[key[order[at]] + 1]++] = order[at];
    order = sorted;
  }
  return order;
}
