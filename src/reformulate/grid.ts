/**
 * A function of the model, written in spins and divided by a unit that makes its weights whole. Where they would then
 * pass what doubles can add exactly, the unit is made coarser, the weights are cut towards zero, and the error is kept,
 * so that bounds stay rigorous.
 */

import { gcd } from "../../core/lattice.js";
import { MAX_L1_NORM, type Terms } from "../../core/terms.js";
import { add, decimal, type Exact, halve, multiply, scaled } from "../model/exact.js";
import { entryAt, mostPlaces } from "../model/exact-list.js";
import { EXACT_WORK, UNLIMITED, type WorkCounter } from "../model/interruption.js";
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

export function onGrid(body: Polynomial, expansion: Expansion, countWork: WorkCounter = UNLIMITED): GridFunction {
  const { constant: fourfold, first, second, coefficients } = inSpins(body, expansion, countWork);
  const pairs = { from: new Int32Array(first), to: new Int32Array(second) };
  const constant = multiply(fourfold, QUARTER);
  const { heads, tails } = coefficients;
  if (!tails && heads.reduce((l1, w) => l1 + Math.abs(w), 0) <= MAX_L1_NORM) {
    const common = heads.reduce((divisor, w) => (divisor === 1 ? 1 : gcd(w, divisor)), 0);
    const weight = new Float64Array(heads.map((w) => w / common));
    return { from: pairs.from, to: pairs.to, weight, scale: { constant, unit: halve(halve(common || 4)), error: 0 } };
  }
  const places = mostPlaces(coefficients);
  const exact: bigint[] = [];
  let [divisor, norm] = [0n, 0n];
  for (let t = 0; t < first.length; t++) {
    countWork(EXACT_WORK);
    exact.push(scaled(entryAt(coefficients, t), places));
    norm += magnitude(exact[t]);
    if (divisor !== 1n) divisor = bigGcd(exact[t], divisor);
  }
  const unit = multiply(decimal(divisor, places), QUARTER);
  const coarser = coarseningOf(norm / divisor);
  const [from, to, weight]: number[][] = [[], [], []];
  let kept = 0;
  for (let t = 0; t < first.length; t++) {
    countWork(EXACT_WORK);
    if (divisor !== 1n) exact[t] /= divisor;
    const w = Number(exact[t] / coarser);
    if (w === 0) continue;
    from.push(first[t]);
    to.push(second[t]);
    weight.push(w);
    kept += Math.abs(w);
  }
  const lost = norm / divisor - BigInt(kept) * coarser;
  return {
    from: new Int32Array(from),
    to: new Int32Array(to),
    weight: new Float64Array(weight),
    scale: { constant, unit: multiply(unit, decimal(coarser)), error: Number((lost + coarser - 1n) / coarser) },
    ...(lost > 0n && { unrounded: { ...pairs, weight: exact, unit } }),
  };
}

/**
 * Four times the function, as a polynomial in the spins. With `s_0 = 1`, twice a variable is
 * `2 lower + sum weight_k - sum weight_k s_k`.
 */
function inSpins(
  { constant, first, second, coefficients }: Polynomial,
  { start, weight, lower }: Expansion,
  countWork: WorkCounter,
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
    countWork(EXACT_WORK);
    const i = first[t];
    const j = second[t];
    const coefficient = entryAt(coefficients, t);
    const timesOther = multiply(coefficient, j === LINEAR ? 2 : middle(j));
    result.constant = add(result.constant, multiply(timesOther, middle(i)));
    addLinear(i, timesOther);
    if (j === LINEAR) continue;
    addLinear(j, multiply(coefficient, middle(i)));
    for (let k = start[i]; k < start[i + 1]; k++) {
      countWork(EXACT_WORK * (start[j + 1] - start[j]));
      for (let l = start[j]; l < start[j + 1]; l++) {
        const product = multiply(multiply(coefficient, weight[k]), weight[l]);
        if (k === l) result.constant = add(result.constant, product);
        else addTerm(result, product, k, l);
      }
    }
  }
  for (const [i, sum] of linear) {
    countWork(EXACT_WORK);
    for (let k = start[i]; k < start[i + 1]; k++) addTerm(result, multiply(sum, -weight[k]), 0, k);
  }
  return collected(result, countWork);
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
