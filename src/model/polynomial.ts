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

export function valueAt({ constant, first, second, coefficients }: Polynomial, values: ArrayLike<number>): Exact {
  let sum = constant;
  for (let t = 0; t < first.length; t++) {
    const product = multiply(values[first[t]], second[t] === LINEAR ? 1 : values[second[t]]);
    if (product !== 0) sum = add(sum, multiply(coefficients[t], product));
  }
  return sum;
}

/**
 * The same function with each term once and none zero, sorted by `first` and then `second`, and with
 * `first <= second` in every product. Takes linear time but for sorting each variable's own terms.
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
  const order = count < variables / 8 ? sortedByComparing(low, high) : sortedByCounting(low, high, variables);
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

function sortedByComparing(low: Int32Array, high: Int32Array): Int32Array {
  return low.map((_, t) => t).sort((a, b) => low[a] - low[b] || high[a] - high[b]);
}

function sortedByCounting(low: Int32Array, high: Int32Array, variables: number): Int32Array {
  let order = new Int32Array(low.length);
  for (let t = 0; t < order.length; t++) order[t] = t;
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
