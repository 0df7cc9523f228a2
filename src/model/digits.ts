/**
 * The digits of a numeral or a double, found without strings or bigints, which cost ten times as much. Floats come in
 * millions, with up to 17 digits from Python and 19 from `numpy.savetxt`.
 */

/** Seven digits. A product of two such limbs, and a sum of very many, is exact in doubles. */
export const LIMB = 1e7;
export const MOST_HIGH = LIMB * LIMB;
export const MOST_PLACES = 400;
export const POWERS_OF_TEN: Float64Array = Float64Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7);

/** `(high * LIMB + low) / 10^places`. `high` and `low` are whole, do not differ in sign, and lie under their limits. */
export class Digits {
  high = 0.5;
  low = 0.5;
  places = 0;

  /** Takes a numeral such as `-1.5e-3`, and returns its end; -1 if none begins here, or one with too many digits. */
  scan(text: string, start: number): number {
    const end = text.length;
    let at = start;
    const first = text.charCodeAt(at);
    if (first === MINUS || first === PLUS) at++;
    const begin = at;
    // The first nine digits are gathered in integers, as that is quicker, then five more, then a limb. A point is at -2.
    let small = 0;
    let point = -1;
    for (; at < end && small < 1e8; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit >= 0 && digit <= 9) small = (small * 10 + digit) | 0;
      else if (digit === -2 && point < 0) point = at;
      else break;
    }
    let next = 0;
    let rest = 0;
    let count = 0;
    for (; at < end; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit >= 0 && digit <= 9) {
        if (count++ < 5) next = (next * 10 + digit) | 0;
        else rest = (rest * 10 + digit) | 0;
      } else if (digit === -2 && point < 0) point = at;
      else break;
    }
    if (at - begin === (point < 0 ? 0 : 1) || at - begin > MOST_CHARACTERS || count > 12) return -1;
    let places = point < 0 ? 0 : at - point - 1;
    if (at + 1 < end && (text.charCodeAt(at) | LOWER_CASE) === LETTER_E) {
      const mark = text.charCodeAt(++at);
      if (mark === MINUS || mark === PLUS) at++;
      const from = at;
      let exponent = 0;
      for (; at < end; at++) {
        const digit = text.charCodeAt(at) - ZERO;
        if (digit < 0 || digit > 9) break;
        exponent = exponent * 10 + digit;
      }
      if (at === from || at - from > 4 || exponent > MOST_EXPONENT) return -1;
      places += mark === MINUS ? exponent : -exponent;
    }
    if (places < 0) return -1;
    const extra = count > 5 ? count - 5 : 0;
    const head = small * POWERS_OF_TEN[count - extra] + next;
    const high = Math.floor(head / POWERS_OF_TEN[7 - extra]);
    const sign = first === MINUS ? -1 : 1;
    this.set(sign * high, sign * ((head - high * POWERS_OF_TEN[7 - extra]) * POWERS_OF_TEN[extra] + rest), places);
    return at;
  }

  /**
   * Takes the decimal that a double prints as: the shortest that lies nearer to it than to any other. The double is
   * scaled to 17 digits in twice its precision (Dekker, 1971), and rounded to 15, 16 and 17 in turn. False where that
   * is too close to call, and for whole numbers and extreme sizes.
   */
  take(value: number): boolean {
    const x = Math.abs(value);
    if (!(x > 1e-270 && x < 1e15)) return false;
    DOUBLE[0] = x;
    const exponent = (WORDS[1] >>> 20) - 1023;
    const isPowerOfTwo = WORDS[0] === 0 && (WORDS[1] & 0xfffff) === 0;
    WORDS[0] = 0;
    WORDS[1] = (exponent + 1023 - 53) << 20;
    let places = 16 - Math.floor(exponent * LOG10_OF_2);
    if (x * powerAt(places)[0] >= 1e17) places--;
    const power = powerAt(places);
    const scaled = x * power[0];
    const reach = DOUBLE[0] * power[0];
    const high = Math.floor(scaled / LIMB);
    const rest = scaled - high * LIMB + productError(x, power);
    for (let step = 100; step >= 1; step /= 10) {
      const low = Math.floor(rest / step + 0.5) * step;
      const distance = Math.abs(low - rest);
      // Below a power of two the doubles lie twice as close.
      if (isPowerOfTwo && distance > MARGIN) return false;
      if (distance > reach + MARGIN) continue;
      if (distance > Math.min(reach, step / 2) - MARGIN) return false;
      const carry = Math.floor(low / LIMB);
      const sign = value < 0 ? -1 : 1;
      this.set(sign * (high + carry), sign * (low - carry * LIMB), places);
      return true;
    }
    return false;
  }

  /** Nearly always the nearest double, for a fraction of up to 17 digits. */
  estimate(): number {
    if (this.places > 280) return Number.NaN;
    const power = powerAt(this.places);
    const x = (this.high * LIMB + this.low) / power[0];
    return x + (this.high * LIMB - x * power[0] + this.low - productError(x, power)) / power[0];
  }

  /** Multiplies by a small whole number, or half of one. False if that gives too many digits. */
  multiply(by: number): boolean {
    const isWhole = Number.isInteger(by);
    const factor = isWhole ? by : 10 * by;
    const places = isWhole ? this.places : this.places + 1;
    const low = this.low * factor;
    const carry = Math.trunc(low / LIMB);
    const high = this.high * factor + carry;
    if (Math.abs(high) >= MOST_HIGH || places > MOST_PLACES) return false;
    this.set(high, low - carry * LIMB, places);
    return true;
  }

  equals({ high, low, places }: Digits): boolean {
    return this.high === high && this.low === low && this.places === places;
  }

  /** In lowest terms. */
  private set(high: number, low: number, places: number): void {
    for (; places > 0 && (low | 0) % 10 === 0; places--) {
      const tenth = Math.trunc(high / 10);
      low = (low + (high - 10 * tenth) * LIMB) / 10;
      high = tenth;
    }
    this.high = high + 0;
    this.low = low + 0;
    this.places = places | 0;
  }
}

const [PLUS, MINUS, ZERO, LETTER_E, LOWER_CASE] = [43, 45, 48, 101, 32];
/** Together they keep a numeral within `MOST_PLACES`. */
const [MOST_CHARACTERS, MOST_EXPONENT] = [60, 340];
const LOG10_OF_2 = Math.log10(2);
/** In units of the seventeenth digit. The arithmetic loses under a hundredth of this. */
const MARGIN = 1e-6;
const DOUBLE = new Float64Array(1);
const WORDS = new Int32Array(DOUBLE.buffer);
const powers: Float64Array[] = [];

/** The first 26 bits. */
function upperHalf(x: number): number {
  const spread = (2 ** 27 + 1) * x;
  return spread - (spread - x);
}

/** What the rounded product of a double and a power of ten misses. */
function productError(x: number, power: Float64Array): number {
  const upper = upperHalf(x);
  const lower = x - upper;
  return upper * power[1] - x * power[0] + upper * power[2] + lower * power[1] + lower * power[2] + x * power[3];
}

/** A power of ten: the nearest double, its two halves, and what it misses. */
function powerAt(exponent: number): Float64Array {
  if (powers[exponent] === undefined) {
    const exact = 10n ** BigInt(exponent);
    const nearest = Number(exact);
    const upper = upperHalf(nearest);
    powers[exponent] = Float64Array.of(nearest, upper, nearest - upper, Number(exact - BigInt(nearest)));
  }
  return powers[exponent];
}
