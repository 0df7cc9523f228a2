/**
 * A function of the model, written in spins and divided by a unit that makes its weights whole. Where they would then
 * pass what doubles can add exactly, the unit is made coarser, the weights are cut towards zero, and the error is kept,
 * so that bounds stay rigorous.
 */

import { gcd } from "../../core/lattice.js";
import { MAX_L1_NORM, type Terms } from "../../core/terms.js";
import { add, decimal, type Exact, halve, multiply, placesOf, scaled } from "../model/exact.js";
import { entriesIn, entryAt } from "../model/exact-list.js";
import { addTerm, collected, LINEAR, type Polynomial, polynomial } from "../model/polynomial.js";
import type { Expansion } from "./expansion.js";

/** A function of the model is within `error` units of `constant + unit * (sum of its terms)`. */
export interface Scale {
  readonly constant: Exact;
  readonly unit: Exact;
  readonly error: number;
}

export interface GridFunction extends Terms {
  readonly scale: Scale;
  /** Before rounding, if there was any: the terms and their unit. */
  readonly unrounded?: {
    readonly from: Int32Array;
    readonly to: Int32Array;
    readonly weight: bigint[];
    readonly unit: Exact;
  };
}

const QUARTER = decimal(25n, 2);

export function onGrid(body: Polynomial, expansion: Expansion): GridFunction {
  const { constant: fourfold, first, second, coefficients: list } = inSpins(body, expansion);
  const coefficients = entriesIn(list);
  const pairs = { from: Int32Array.from(first), to: Int32Array.from(second) };
  const constant = multiply(fourfold, QUARTER);
  const weight = new Float64Array(coefficients.length);
  let l1 = 0;
  let common = 0;
  for (let t = 0; t < weight.length && l1 <= MAX_L1_NORM; t++) {
    const coefficient = coefficients[t];
    weight[t] = typeof coefficient === "number" ? coefficient : 2 * MAX_L1_NORM;
    l1 += Math.abs(weight[t]);
    if (common !== 1) common = gcd(weight[t], common);
  }
  if (l1 <= MAX_L1_NORM) {
    for (let t = 0; t < weight.length; t++) weight[t] /= common;
    return { ...pairs, weight, scale: { constant, unit: halve(halve(common || 4)), error: 0 } };
  }
  const places = coefficients.reduce<number>((most, coefficient) => Math.max(most, placesOf(coefficient)), 0);
  const whole = coefficients.map((coefficient) => scaled(coefficient, places));
  const divisor = whole.reduce(bigGcd, 0n);
  const exact = whole.map((w) => w / divisor);
  const unit = multiply(decimal(divisor, places), QUARTER);
  const exactNorm = exact.reduce((sum, w) => sum + magnitude(w), 0n);
  const coarser = coarseningOf(exactNorm);
  const lost = exact.reduce((sum, w) => sum + magnitude(w % coarser), 0n);
  const kept = exact.flatMap((w, t) => (magnitude(w) >= coarser ? [t] : []));
  return {
    from: Int32Array.from(kept, (t) => first[t]),
    to: Int32Array.from(kept, (t) => second[t]),
    weight: Float64Array.from(kept, (t) => Number(exact[t] / coarser)),
    scale: { constant, unit: multiply(unit, decimal(coarser)), error: Number((lost + coarser - 1n) / coarser) },
    unrounded: lost > 0n ? { ...pairs, weight: exact, unit } : undefined,
  };
}

/**
 * Four times the function, as a polynomial in the spins. With `s_0 = 1`, twice a variable is
 * `2 lower + sum weight_k - sum weight_k s_k`.
 */
function inSpins(
  { constant, first, second, coefficients }: Polynomial,
  { start, weight, lower }: Expansion,
): Polynomial {
  const result = polynomial(multiply(constant, 4));
  const linear = new Map<number, Exact>();
  const middle = (i: number): number => {
    let sum = 2 * lower[i];
    for (let k = start[i]; k < start[i + 1]; k++) sum += weight[k];
    return sum;
  };
  /** Notes `coefficient` times the part of twice variable `i` that holds spins. */
  const addLinear = (i: number, coefficient: Exact): void => void linear.set(i, add(linear.get(i) ?? 0, coefficient));
  for (let t = 0; t < first.length; t++) {
    const i = first[t];
    const j = second[t];
    const coefficient = entryAt(coefficients, t);
    const timesOther = multiply(coefficient, j === LINEAR ? 2 : middle(j));
    result.constant = add(result.constant, multiply(timesOther, middle(i)));
    addLinear(i, timesOther);
    if (j === LINEAR) continue;
    addLinear(j, multiply(coefficient, middle(i)));
    for (let k = start[i]; k < start[i + 1]; k++) {
      for (let l = start[j]; l < start[j + 1]; l++) {
        const product = multiply(multiply(coefficient, weight[k]), weight[l]);
        if (k === l) result.constant = add(result.constant, product);
        else addTerm(result, product, k, l);
      }
    }
  }
  for (const [i, sum] of linear) {
    for (let k = start[i]; k < start[i + 1]; k++) addTerm(result, multiply(sum, -weight[k]), 0, k);
  }
  return collected(result);
}

/** The least power of two that brings a norm within what doubles add exactly. */
export function coarseningOf(norm: bigint): bigint {
  let coarser = 1n;
  while (norm > coarser * BigInt(MAX_L1_NORM)) coarser *= 2n;
  return coarser;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return magnitude(a);
}
