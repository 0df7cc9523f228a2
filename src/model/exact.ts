/**
 * Exact decimal numbers. Nearly all coefficients are small integers, and models hold millions of them, so those stay
 * plain numbers; only the rest pay for a bigint. Both forms are plain data that can be sent to a thread.
 */
import { Digits, LIMB } from "./digits.js";
import { LIMITS } from "./limits.js";

/** `units / 10^places`, in lowest terms, and never a safe integer. */
export interface Decimal {
  readonly units: bigint;
  readonly places: number;
}

/** A safe integer, or a Decimal. Each value has one form. */
export type Exact = number | Decimal;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const NUMERAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const BIG_LIMB = BigInt(LIMB);
const powers: bigint[] = [];
/** Holds one number at a time, on its way from a numeral or a double. */
const digits = new Digits();

export function powerOfTen(exponent: number): bigint {
  powers[exponent] ??= 10n ** BigInt(exponent);
  return powers[exponent];
}

/** The number `units / 10^places`. */
export function decimal(units: bigint, places = 0): Exact {
  if (places < 0) return decimal(units * powerOfTen(-places));
  while (places > 0 && units % 10n === 0n) {
    units /= 10n;
    places--;
  }
  return places === 0 && -SAFE <= units && units <= SAFE ? Number(units) : { units, places };
}

export function fromDigits({ high, low, places }: Digits): Exact {
  const near = high * LIMB + low;
  if (Number.isSafeInteger(near)) return places === 0 ? near : { units: BigInt(near), places };
  return { units: BigInt(high) * BIG_LIMB + BigInt(low), places };
}

/** The value of a numeral such as `-1.5e3`; undefined for any other text, or one past the limit on digits. */
export function parseExact(text: string): Exact | undefined {
  if (digits.scan(text, 0) === text.length) return fromDigits(digits);
  const match = text.length <= 2 * LIMITS.digits ? NUMERAL.exec(text) : null;
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  if (whole.length + fraction.length > LIMITS.digits || Math.abs(Number(exponent)) > LIMITS.digits) return undefined;
  return decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
}

/** A double read as the decimal that it prints as, so that 0.1 is one tenth; undefined unless it is finite. */
export function fromNumber(value: number): Exact | undefined {
  if (Number.isSafeInteger(value)) return value + 0;
  return digits.take(value) ? fromDigits(digits) : parseExact(String(value));
}

export function placesOf(value: Exact): number {
  return typeof value === "number" ? 0 : value.places;
}

/** `value * 10^places`, where `places` is at least the value's own. */
export function scaled(value: Exact, places: number): bigint {
  if (typeof value === "number") return places === 0 ? BigInt(value) : BigInt(value) * powerOfTen(places);
  return places === value.places ? value.units : value.units * powerOfTen(places - value.places);
}

export function add(a: Exact, b: Exact): Exact {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  if (a === 0 || b === 0) return a === 0 ? b : a;
  const places = Math.max(placesOf(a), placesOf(b));
  return decimal(scaled(a, places) + scaled(b, places), places);
}

export function negate(value: Exact): Exact {
  return typeof value === "number" ? 0 - value : { units: -value.units, places: value.places };
}

export function subtract(a: Exact, b: Exact): Exact {
  return add(a, negate(b));
}

export function multiply(a: Exact, b: Exact): Exact {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b + 0;
  if (a === 1 || b === 1) return a === 1 ? b : a;
  if (a === -1 || b === -1) return negate(a === -1 ? b : a);
  return decimal(scaled(a, placesOf(a)) * scaled(b, placesOf(b)), placesOf(a) + placesOf(b));
}

export function halve(value: Exact): Exact {
  return typeof value === "number" && value % 2 === 0 ? value / 2 : multiply(value, { units: 5n, places: 1 });
}

/** Negative, zero or positive as `a` is below, at or above `b`. */
export function compare(a: Exact, b: Exact): number {
  const difference = subtract(a, b);
  return Math.sign(typeof difference === "number" ? difference : Number(difference.units));
}

export function absolute(value: Exact): Exact {
  return compare(value, 0) < 0 ? negate(value) : value;
}

/** Every digit of the value, with no exponent. */
export function formatExact(value: Exact): string {
  if (typeof value === "number") return String(value);
  const { units, places } = value;
  const all = (units < 0n ? -units : units).toString().padStart(places + 1, "0");
  const point = all.length - places;
  return `${units < 0n ? "-" : ""}${all.slice(0, point)}${places > 0 ? "." : ""}${all.slice(point)}`;
}

/** The value of what `formatExact` or `String` wrote, however many digits it has. */
export function readExact(text: string): Exact {
  const [whole, fraction = ""] = text.split(".");
  return parseExact(text) ?? decimal(BigInt(whole + fraction), fraction.length);
}

/** The nearest double. */
export function toNumber(value: Exact): number {
  return typeof value === "number" ? value : Number(`${value.units}e-${value.places}`);
}

/** `a / b` as a double, also where `a` or `b` lies beyond a double's range. It is 0 if `a` is. */
export function ratio(a: Exact, b: Exact): number {
  if (a === 0) return 0;
  const [top, bottom] = [toNumber(a), toNumber(b)];
  if (b === 0 || [top, bottom].every((value) => Math.abs(value) > 1e-300 && Number.isFinite(value)))
    return top / bottom;
  const shift = decimal(1n, scaled(b, placesOf(b)).toString().length - placesOf(b));
  return toNumber(multiply(a, shift)) / toNumber(multiply(b, shift));
}

/** The largest whole number at most `value / step`, for a positive step. */
export function stepsIn(value: Exact, step: Exact): Exact {
  if (typeof value === "number" && typeof step === "number") {
    const rest = value % step;
    return (value - rest) / step - (rest < 0 ? 1 : 0) + 0;
  }
  const places = Math.max(placesOf(value), placesOf(step));
  const [top, bottom] = [scaled(value, places), scaled(step, places)];
  return decimal(top / bottom - (top % bottom < 0n ? 1n : 0n));
}

/** The greatest number of which both are whole multiples; 0 if both are. */
export function commonStep(a: Exact, b: Exact): Exact {
  let [common, rest] = [absolute(a), absolute(b)];
  while (rest !== 0) [common, rest] = [rest, subtract(common, multiply(stepsIn(common, rest), rest))];
  return common;
}

/** `a / b`, if it has a last digit. */
export function quotient(a: Exact, b: Exact): Exact | undefined {
  const units = scaled(b, placesOf(b));
  const shift = units.toString(2).length;
  const top = scaled(a, placesOf(a) + shift);
  return units === 0n || top % units !== 0n ? undefined : decimal(top / units, placesOf(a) + shift - placesOf(b));
}
