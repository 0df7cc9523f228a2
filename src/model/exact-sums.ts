/**
 * Exact sums of small multiples of a list's entries, many sums at a time. Each sum is a fixed-point number in limbs of
 * seven digits, held in doubles. Those have room for every term of a model, so carries wait until a sum is asked for.
 */
import { Digits, LIMB, POWERS_OF_TEN } from "./digits.js";
import { decimal, type Exact, scaled } from "./exact.js";
import { type ExactList, entryAt, mostPlaces, readDigits } from "./exact-list.js";

/** The greatest size of a factor. */
export const MOST_FACTOR = 4;
const LIMB_DIGITS = 7;
/** An entry has three limbs, and a fourth once it is shifted. */
const ENTRY_LIMBS = 4;
/** Past this many limbs in all, the sums are kept as bigints alone. */
const MOST_LIMBS = 2 ** 25;
const PER_LIMB = 1 / LIMB;
const BIG_LIMB = BigInt(LIMB);

export class ExactSums {
  /** Every entry, and so every sum, is a whole number of `10^-places`. */
  readonly places: number;
  private readonly width: number;
  private readonly limbs: Float64Array;
  /** What was added of entries that have no limbs. */
  private readonly rest = new Map<number, bigint>();
  private readonly digits = new Digits();
  private readonly entry = new Float64Array(ENTRY_LIMBS);
  private offset = 0;
  private other?: bigint;

  constructor(
    private readonly list: ExactList,
    count: number,
  ) {
    this.places = mostPlaces(list);
    const width = Math.floor(this.places / LIMB_DIGITS) + ENTRY_LIMBS;
    this.width = width * count <= MOST_LIMBS ? width : 0;
    this.limbs = new Float64Array(this.width * count);
  }

  /** Chooses the entry that `add` adds. */
  select(t: number): void {
    const { digits, entry } = this;
    const hasLimbs = readDigits(this.list, t, digits) && this.width > 0;
    this.other = hasLimbs ? undefined : scaled(entryAt(this.list, t), this.places);
    if (!hasLimbs) return;
    const missing = this.places - digits.places;
    this.offset = (missing / LIMB_DIGITS) | 0;
    const shift = POWERS_OF_TEN[missing - LIMB_DIGITS * this.offset];
    // A carry that is off by one leaves a limb a little large, and the number the same.
    const top = Math.trunc(digits.high * PER_LIMB);
    const first = digits.low * shift;
    const second = (digits.high - top * LIMB) * shift;
    const third = top * shift;
    const intoSecond = Math.trunc(first * PER_LIMB);
    const intoThird = Math.trunc(second * PER_LIMB);
    const intoFourth = Math.trunc(third * PER_LIMB);
    entry[0] = first - intoSecond * LIMB;
    entry[1] = second - intoThird * LIMB + intoSecond;
    entry[2] = third - intoFourth * LIMB + intoThird;
    entry[3] = intoFourth;
  }

  add(sum: number, factor: number): void {
    if (this.other !== undefined) {
      this.rest.set(sum, (this.rest.get(sum) ?? 0n) + BigInt(factor) * this.other);
      return;
    }
    const { limbs, entry } = this;
    const at = sum * this.width + this.offset;
    limbs[at] += factor * entry[0];
    limbs[at + 1] += factor * entry[1];
    limbs[at + 2] += factor * entry[2];
    limbs[at + 3] += factor * entry[3];
  }

  /** A sum in units of `10^-places`. */
  units(sum: number): bigint {
    let units = 0n;
    for (let at = (sum + 1) * this.width - 1; at >= sum * this.width; at--) {
      if (units !== 0n || this.limbs[at] !== 0) units = units * BIG_LIMB + BigInt(this.limbs[at]);
    }
    return this.rest.size > 0 ? units + (this.rest.get(sum) ?? 0n) : units;
  }

  value(sum: number): Exact {
    return decimal(this.units(sum), this.places);
  }
}
