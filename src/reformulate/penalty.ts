/**
 * Weights `w` for minimising `f + w g`, where `g` is 0 at feasible points and at least 1 elsewhere. If `f` is nowhere
 * under `lower`, and some feasible point is at most `upper` unless there is none, then any `w > upper - lower` is exact.
 * The methods differ in where the two ends come from: the coefficients (Diez García, Ayodele and Moraglio, 2022), or
 * semidefinite bounds and a known point (EXPEDIS, by Gusmeroli and Wiegele). Functions here are in bits, each term once.
 */

import { add, compare, type Exact, negate, subtract } from "../model/exact.js";
import { entriesIn, entryAt } from "../model/exact-list.js";
import { LINEAR, type Polynomial } from "../model/polynomial.js";

export const PENALTY_METHODS = ["expedis", "sum", "posiform", "verma-lewis", "sequential", "scaled", "binary"] as const;
export type PenaltyMethod = (typeof PENALTY_METHODS)[number];

export interface Range {
  readonly lower: Exact;
  readonly upper: Exact;
}

export interface ExactPenalty {
  readonly weight: Exact;
  /** Every point at or under it is feasible, and a minimum above it proves that none is. */
  readonly threshold: Exact;
}

/** `margin` is any positive number. The value of a feasible point may stand for `upper`, and gives a smaller weight. */
export function exactPenalty({ lower, upper }: Range, margin: Exact): ExactPenalty {
  return { weight: add(subtract(upper, lower), margin), threshold: upper };
}

export function isExact(weight: Exact, { lower, upper }: Range): boolean {
  return compare(weight, subtract(upper, lower)) > 0;
}

/** What two valid ranges prove together. */
export function narrower(a: Range, b: Range): Range {
  return { lower: most(a.lower, b.lower), upper: least(a.upper, b.upper) };
}

/** Each term at its own best and worst. The width is the sum of the coefficients' sizes. */
export function sumRange({ constant, coefficients }: Polynomial): Range {
  return {
    lower: entriesIn(coefficients).reduce<Exact>((sum, coefficient) => add(sum, least(coefficient, 0)), constant),
    upper: entriesIn(coefficients).reduce<Exact>((sum, coefficient) => add(sum, most(coefficient, 0)), constant),
  };
}

/**
 * The constants of a posiform and a negaform. Complementing one factor of a product moves its coefficient to the other
 * factor's linear term. The choice matters, so both the first and the second factors are tried.
 */
export function posiformRange({ constant, first, second, coefficients }: Polynomial): Range {
  const rangeWith = (receivers: readonly number[]): Range => {
    const gains = new Gains();
    for (let t = 0; t < first.length; t++) {
      if (second[t] === LINEAR) gains.addLinear(first[t], entryAt(coefficients, t));
      else gains.addProduct(receivers[t], entryAt(coefficients, t));
    }
    return {
      lower: gains.lowest.reduce<Exact>((sum, gain) => add(sum, least(gain, 0)), constant),
      upper: gains.highest.reduce<Exact>((sum, gain) => add(sum, most(gain, 0)), constant),
    };
  };
  return narrower(rangeWith(first), rangeWith(second));
}

/** The most that one flip can change the function (Verma and Lewis). As a weight it is small, and not always exact. */
export function largestFlip({ first, second, coefficients }: Polynomial): Exact {
  const gains = new Gains();
  for (let t = 0; t < first.length; t++) {
    if (second[t] === LINEAR) gains.addLinear(first[t], entryAt(coefficients, t));
    else for (const bit of [first[t], second[t]]) gains.addProduct(bit, entryAt(coefficients, t));
  }
  return gains.highest.reduce<Exact>((largest, gain, bit) => most(largest, most(gain, negate(gains.lowest[bit]))), 0);
}

/** For each bit, the least and the most that setting it adds through the terms charged to it. */
class Gains {
  readonly lowest: Exact[] = [];
  readonly highest: Exact[] = [];

  addLinear(bit: number, coefficient: Exact): void {
    this.charge(bit, coefficient, coefficient);
  }

  addProduct(bit: number, coefficient: Exact): void {
    this.charge(bit, least(coefficient, 0), most(coefficient, 0));
  }

  private charge(bit: number, low: Exact, high: Exact): void {
    this.lowest[bit] = add(this.lowest[bit] ?? 0, low);
    this.highest[bit] = add(this.highest[bit] ?? 0, high);
  }
}

export function least(a: Exact, b: Exact): Exact {
  return compare(a, b) <= 0 ? a : b;
}

export function most(a: Exact, b: Exact): Exact {
  return compare(a, b) >= 0 ? a : b;
}
