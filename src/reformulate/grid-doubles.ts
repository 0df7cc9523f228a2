/**
 * `onGrid` for the common case, with the same result: every variable is binary or a spin, and the coefficients are
 * whole and small enough for doubles to add exactly. Large models are spared the garbage of exact numbers, and small
 * ones, which are encoded before the compiler has warmed up, their calls.
 */

import { gcd } from "../../core/lattice.js";
import { MAX_L1_NORM, type Terms } from "../../core/terms.js";
import { add, halve } from "../model/exact.js";
import { UNLIMITED, type WorkCounter } from "../model/interruption.js";
import { LINEAR, orderOfPairs, type Polynomial } from "../model/polynomial.js";
import type { Expansion } from "./expansion.js";
import type { GridFunction } from "./grid.js";

const TERMS_PER_COUNT = 4096;

/**
 * Variable `i` must be vertex `i + 1`, and twice its value `(2 - w) - w s`, where `w` is 1 for a binary variable and 2
 * for a spin. Undefined if the coefficients do not allow it.
 */
export function onGridInDoubles(
  body: Polynomial,
  { weight: width }: Expansion,
  countWork: WorkCounter = UNLIMITED,
): GridFunction | undefined {
  const { first, second } = body;
  const { heads: coefficients, tails } = body.coefficients;
  if (tails) return undefined;
  const count = first.length;
  const size = width.length;
  // Four times the function. Its products come after room for one term between vertex 0 and each other vertex.
  const from = new Int32Array(size + count);
  const to = new Int32Array(size + count);
  const weight = new Float64Array(size + count);
  const linear = new Float64Array(size);
  let end = size;
  let constant = 0;
  let l1 = 0;
  let ascending = true;
  for (let t = 0, last = 0; t < count; t++) {
    if (t % TERMS_PER_COUNT === TERMS_PER_COUNT - 1) countWork(TERMS_PER_COUNT);
    const c = coefficients[t];
    l1 += c < 0 ? -c : c;
    const i = first[t] + 1;
    const wi = width[i] | 0;
    if (second[t] === LINEAR) {
      constant += 2 * c * (2 - wi);
      linear[i] += 2 * c;
      continue;
    }
    const j = second[t] + 1;
    const wj = width[j] | 0;
    if (wj === 1) linear[i] += c;
    if (wi === 1) linear[j] += c;
    if (wi === 1 && wj === 1) constant += c;
    if (i === j) constant += c * wi * wj;
    else if (c !== 0) {
      const key = i < j ? i * size + j : j * size + i;
      if (key <= last) ascending = false;
      last = key;
      from[end] = Math.min(i, j);
      to[end] = Math.max(i, j);
      weight[end++] = c * wi * wj;
    }
  }
  // No sum here or below passes four times the coefficients' sizes, so under this limit all of them are exact.
  if (4 * l1 > MAX_L1_NORM) return undefined;
  let begin = size;
  for (let v = size - 1; v > 0; v--) {
    if (linear[v] === 0) continue;
    to[--begin] = v;
    weight[begin] = -width[v] * linear[v];
  }
  const listed = { from: from.subarray(begin, end), to: to.subarray(begin, end), weight: weight.subarray(begin, end) };
  const terms = ascending ? firstTerms(listed, end - begin) : merged(listed, size, countWork);
  countWork(count);
  const divisor = divideOut(terms.weight);
  const scale = { constant: add(body.constant, halve(halve(constant))), unit: halve(halve(divisor || 4)), error: 0 };
  return { from: terms.from, to: terms.to, weight: terms.weight, scale };
}

/** The first terms, in arrays of their own. */
export function firstTerms({ from, to, weight }: Terms, count: number): Terms {
  return { from: from.slice(0, count), to: to.slice(0, count), weight: weight.slice(0, count) };
}

/** In order, each pair once, and none of weight zero. */
function merged({ from, to, weight }: Terms, size: number, countWork: WorkCounter): Terms {
  const order = orderOfPairs(from, to, size);
  const { length } = order;
  countWork(length);
  const result = { from: new Int32Array(length), to: new Int32Array(length), weight: new Float64Array(length) };
  let count = 0;
  for (let at = 0; at < length; ) {
    const u = from[order[at]];
    const v = to[order[at]];
    let sum = weight[order[at++]];
    while (at < length && from[order[at]] === u && to[order[at]] === v) sum += weight[order[at++]];
    if (sum === 0) continue;
    result.from[count] = u;
    result.to[count] = v;
    result.weight[count++] = sum;
  }
  return count === length ? result : firstTerms(result, count);
}

/** Divides the weights by their greatest common divisor, and returns it. */
function divideOut(weight: Float64Array): number {
  const { length } = weight;
  let divisor = 0;
  for (let t = 0, last = 0; t < length && divisor !== 1; t++) {
    if (weight[t] === last) continue;
    last = weight[t];
    if (last % divisor !== 0) divisor = gcd(last, divisor);
  }
  if (divisor > 1) for (let t = 0; t < length; t++) weight[t] /= divisor;
  return divisor;
}
