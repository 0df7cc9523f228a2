/**
 * `onGrid` for binary variables and spins with fractions among the coefficients, with the same result and no bigint for
 * each term. Totals are summed exactly. A weight is worked out in doubles, with a bound on their error, and again
 * exactly only where that leaves a doubt. What the weights lose is the exact norm less theirs.
 */

import { MAX_L1_NORM, type Terms } from "../../core/terms.js";
import { Digits, LIMB, MOST_PLACES } from "../model/digits.js";
import { add, decimal, halve, powerOfTen, scaled, toNumber } from "../model/exact.js";
import { type ExactList, entryAt, readDigits } from "../model/exact-list.js";
import { ExactSums } from "../model/exact-sums.js";
import { EXACT_WORK, UNLIMITED, type WorkCounter } from "../model/interruption.js";
import { LINEAR, orderOfPairs, type Polynomial } from "../model/polynomial.js";
import type { Expansion } from "./expansion.js";
import { bigGcd, coarseningOf, type GridFunction, magnitude } from "./grid.js";
import { firstTerms } from "./grid-doubles.js";

/** Turning an entry into a double, adding it and dividing by the unit lose under this share of the entries' sizes. */
const ROUNDOFF = 2 ** -50;
/** Between these, doubles neither overflow nor lose digits to underflow. */
const [TINY, HUGE] = [1e-280, 1e280];
/** The product of two remainders is exact. */
const MOST_MODULUS = 2 ** 26;
const BATCH = 1024;
const TENTHS = Array.from({ length: MOST_PLACES + 1 }, (_, places) => Number(`1e-${places}`));

/** Variable `i` must be vertex `i + 1`, as for `onGridInDoubles`. The result has no `unrounded` terms. */
export function onGridWithFractions(
  body: Polynomial,
  { weight: width }: Expansion,
  countWork: WorkCounter = UNLIMITED,
): GridFunction {
  const size = width.length;
  // Of four times the function: sum 0 is the constant, sum v the factor of `-width[v] s_v`, and the last the norm.
  const sums = new ExactSums(body.coefficients, size + 1);
  const products = new Products(body, width, sums, countWork);
  const linear = Array.from(width, (w, v) => {
    countWork(EXACT_WORK);
    return v === 0 ? 0n : BigInt(-w) * sums.units(v);
  });
  const divisor = products.commonDivisor(
    linear.reduce((common, w) => (common === 1n ? common : bigGcd(common, w)), 0n),
  );
  const norm = linear.reduce((sum, w) => sum + magnitude(w), sums.units(size));
  const coarser = divisor === 0n ? 1n : coarseningOf(norm / divisor);
  const step = divisor * coarser || 4n * powerOfTen(sums.places);

  const most = size - 1 + products.count;
  const [from, to, weight] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  let count = 0;
  for (let v = 1; v < size; v++) {
    to[count] = v;
    weight[count] = Number(linear[v] / step);
    if (weight[count] !== 0) count++;
  }
  count = products.inSteps(step, coarser === 1n, { from, to, weight }, count);
  let kept = 0;
  for (let t = 0; t < count; t++) kept += Math.abs(weight[t]);
  if (!(kept <= MAX_L1_NORM)) throw new Error("the weights pass their norm");
  return {
    ...(count === most ? { from, to, weight } : firstTerms({ from, to, weight }, count)),
    scale: {
      constant: add(body.constant, halve(halve(sums.value(0)))),
      unit: halve(halve(decimal(step, sums.places))),
      error: Number((norm - BigInt(kept) * step + step - 1n) / step),
    },
  };
}

/** The products of two spins, in order. Pair `p` has the terms `order[start[p]]` up to `order[start[p + 1]]`. */
class Products {
  count = 0;
  private readonly list: ExactList;
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private readonly order: Int32Array;
  private readonly start: Int32Array;
  private readonly digits = new Digits();
  /** For each pair: its weight in doubles, and how far that may be off, which is infinite or NaN where they cannot tell. */
  private readonly estimates: Float64Array;
  private readonly doubts: Float64Array;

  /** Adds every term to the sums. */
  constructor(
    { first, second, coefficients }: Polynomial,
    private readonly width: Float64Array,
    private readonly sums: ExactSums,
    private readonly countWork: WorkCounter,
  ) {
    const { length } = first;
    const [low, high] = [new Int32Array(length), new Int32Array(length)];
    // A term that is no product of two spins takes the last pair's place in the order, so as not to disturb it.
    const isProduct = new Uint8Array(length);
    for (let t = 0, u = 0, v = 0; t < length; t++) {
      if (second[t] !== LINEAR && second[t] !== first[t]) {
        isProduct[t] = 1;
        u = Math.min(first[t], second[t]) + 1;
        v = Math.max(first[t], second[t]) + 1;
      } else {
        const i = first[t] + 1;
        sums.select(t);
        if (second[t] === LINEAR || width[i] === 1) sums.add(i, 2);
        sums.add(0, second[t] === LINEAR ? 2 * (2 - width[i]) : 2 * width[i]);
      }
      low[t] = u;
      high[t] = v;
    }
    const order = orderOfPairs(low, high, width.length);
    const start = new Int32Array(length + 1);
    let end = 0;
    for (let at = 0, last = -1; at < length; at++) {
      const t = order[at];
      if (!isProduct[t]) continue;
      if (last < 0 || low[t] !== low[last] || high[t] !== high[last]) start[this.count++] = end;
      order[end++] = last = t;
    }
    start[this.count] = end;
    [this.list, this.low, this.high, this.order, this.start] = [coefficients, low, high, order, start];
    [this.estimates, this.doubts] = [new Float64Array(this.count), new Float64Array(this.count)];
    this.addProducts();
  }

  /** The greatest common divisor of the weights and `given`, in the units of the sums. */
  commonDivisor(given: bigint): bigint {
    let divisor = given;
    /** By places: what the digits of a number with so many must be a multiple of. */
    let moduli: number[] = [];
    // Even comparing bigints would be most of this loop's time.
    for (let p = 0, rough = Number(divisor); p < this.count && rough !== 1; p++) {
      const places = this.placesOf(p);
      if (rough !== 0 && places <= MOST_PLACES) {
        moduli[places] ??= Number(divisor / bigGcd(divisor, powerOfTen(this.sums.places - places)));
        if (moduli[places] === 1 || this.isMultiple(p, places, moduli[places])) continue;
      }
      this.countWork(EXACT_WORK);
      const next = bigGcd(divisor, this.exactly(p));
      if (next !== divisor) moduli = [];
      [divisor, rough] = [next, Number(next)];
    }
    return divisor;
  }

  /**
   * Writes the weights from place `start` on, in whole steps and cut towards zero, and returns their end. `isWhole` says
   * that nothing is cut.
   */
  inSteps(step: bigint, isWhole: boolean, into: Terms, start: number): number {
    let end = start;
    const nearest = toNumber(decimal(step, this.sums.places));
    const unit = nearest > TINY && nearest < HUGE ? nearest : Number.NaN;
    for (let p = 0; p < this.count; p++) {
      if (p % BATCH === 0) this.countWork(BATCH);
      const steps = this.estimates[p] / unit;
      const doubt = this.doubts[p] / unit;
      const weight = isWhole ? Math.round(steps) : Math.trunc(steps);
      const isSure = isWhole ? doubt < 0.25 : Math.trunc(steps - doubt) === Math.trunc(steps + doubt);
      const t = this.order[this.start[p]];
      into.from[end] = this.low[t];
      into.to[end] = this.high[t];
      into.weight[end] = isSure ? weight : Number(this.exactly(p) / step);
      if (into.weight[end] !== 0) end++;
    }
    return end;
  }

  private addProducts(): void {
    const { sums, width, order, start } = this;
    for (let p = 0; p < this.count; p++) {
      if (p % BATCH === 0) this.countWork(BATCH);
      const u = this.low[order[start[p]]];
      const v = this.high[order[start[p]]];
      this.estimate(p, width[u] * width[v]);
      const estimate = this.estimates[p];
      const isSure = Math.abs(estimate) > this.doubts[p];
      // Signs come in no order, so a branch on them would be mispredicted half the time.
      const sign = isSure ? 2 * Number(estimate > 0) - 1 : Math.sign(Number(this.exactly(p)));
      for (let at = start[p]; at < start[p + 1]; at++) {
        sums.select(order[at]);
        sums.add(width.length, sign * width[u] * width[v]);
        if (width[v] === 1) sums.add(u, 1);
        if (width[u] === 1) sums.add(v, 1);
        if (width[u] * width[v] === 1) sums.add(0, 1);
      }
    }
  }

  private factorOf(p: number): number {
    const t = this.order[this.start[p]];
    return this.width[this.low[t]] * this.width[this.high[t]];
  }

  private exactly(p: number): bigint {
    let units = 0n;
    for (let at = this.start[p]; at < this.start[p + 1]; at++) {
      units += scaled(entryAt(this.list, this.order[at]), this.sums.places);
    }
    return units * BigInt(this.factorOf(p));
  }

  private estimate(p: number, factor: number): void {
    const { digits, start } = this;
    let sum = 0;
    let sizes = 0;
    for (let at = start[p]; at < start[p + 1]; at++) {
      const hasDigits = readDigits(this.list, this.order[at], digits);
      const value = hasDigits ? (digits.high * LIMB + digits.low) * TENTHS[digits.places] : Number.NaN;
      sum += value;
      sizes += Math.abs(value);
    }
    this.doubts[p] = factor * (start[p + 1] - start[p]) * (ROUNDOFF * sizes + TINY);
    this.estimates[p] = factor * sum;
  }

  /** The most that a term of the pair has; more than `MOST_PLACES` if one has too many digits for the list's columns. */
  private placesOf(p: number): number {
    let places = 0;
    for (let at = this.start[p]; at < this.start[p + 1]; at++) {
      places = readDigits(this.list, this.order[at], this.digits) ? Math.max(places, this.digits.places) : Infinity;
    }
    return places;
  }

  /** Whether the weight's digits, to so many places, are surely a multiple of `modulus`. */
  private isMultiple(p: number, places: number, modulus: number): boolean {
    if (modulus > MOST_MODULUS) return false;
    const { digits } = this;
    const reduced = (value: number): number => value - Math.trunc(value / modulus) * modulus;
    let sum = 0;
    for (let at = this.start[p]; at < this.start[p + 1]; at++) {
      readDigits(this.list, this.order[at], digits);
      let rest = reduced(reduced(digits.high) * LIMB + digits.low);
      for (let k = digits.places; k < places && rest !== 0; k++) rest = reduced(10 * rest);
      sum = reduced(sum + rest);
    }
    return reduced(sum * this.factorOf(p)) === 0;
  }
}
