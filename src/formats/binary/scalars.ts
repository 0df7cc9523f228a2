/**
 * NumPy's numeric types. A float is read as the decimal that NumPy prints for it, the shortest that identifies it in its
 * own width, so that 0.1 is one tenth in a float32 too, and a matrix means the same saved or printed.
 */

import { InputError, quote } from "../../model/errors.js";
import { decimal, type Exact, fromNumber } from "../../model/exact.js";
import { append, appendDouble, type ExactList } from "../../model/exact-list.js";

export interface Scalar {
  readonly size: number;
  /** Refuses a NaN or an infinity. */
  read(bytes: Buffer, at: number): Exact;
  /** The same, onto the end of a list. */
  readInto(list: ExactList, bytes: Buffer, at: number): void;
}

const NAME = /^(?:(u)int|(i)nt|(f)loat)(8|16|32|64)$/;

/** The type with a name such as "float64", or a code such as "<f8". */
export function scalarOf(type: string): Scalar {
  const named = NAME.exec(type);
  const code = named ? `<${named[1] ?? named[2] ?? named[3]}${Number(named[4]) / 8}` : type;
  const [, order, kind, width] = /^([<>|=])(b(?=1)|[iu]|f(?!1))([1248])$/.exec(code) ?? [];
  if (kind === undefined) {
    throw new InputError(
      `${quote(type)} is not a type of real numbers of up to 64 bits; convert it with astype(float)`,
    );
  }
  const [size, end] = [Number(width), order === ">" ? ("BE" as const) : ("LE" as const)];
  if (kind === "f") {
    const float = floatReader(size, end);
    return {
      size,
      read: (bytes, at) => fromNumber(float(bytes, at)) ?? refuse(float(bytes, at)),
      readInto: (list, bytes, at) => void (appendDouble(list, float(bytes, at)) || refuse(float(bytes, at))),
    };
  }
  const [small, large] =
    kind === "i" ? (["readInt", "readBigInt64"] as const) : (["readUInt", "readBigUInt64"] as const);
  const [readSmall, readLarge] = [`${small}${end}` as const, `${large}${end}` as const];
  const read: Scalar["read"] =
    size < 8 ? (bytes, at) => bytes[readSmall](at, size) : (bytes, at) => decimal(bytes[readLarge](at));
  return { size, read, readInto: (list, bytes, at) => append(list, read(bytes, at)) };
}

function floatReader(size: number, end: "BE" | "LE"): (bytes: Buffer, at: number) => number {
  const [half, single, double] = [`readUInt16${end}`, `readFloat${end}`, `readDouble${end}`] as const;
  if (size === 8) return (bytes, at) => bytes[double](at);
  if (size === 4) return (bytes, at) => shortest(bytes[single](at), Math.fround);
  return (bytes, at) => shortest(fromHalf(bytes[half](at)), roundToHalf);
}

function refuse(value: number): never {
  throw new InputError(`expected a finite number, found ${value}`);
}

/** A whole number keeps all its digits. */
function shortest(value: number, round: (value: number) => number): number {
  if (Number.isInteger(value)) return value;
  const size = Math.abs(value);
  // A float32 times one of these powers is exact in doubles, so this is what `toPrecision` would give.
  for (let power = 1; power <= 1e12; power *= 10) {
    const short = Math.round(size * power) / power;
    if (round(short) === size) return Math.sign(value) * short;
  }
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (round(short) === value) return short;
  }
  return value;
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? Number.NaN : Infinity;
  return (bits >> 15 ? -1 : 1) * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

function roundToHalf(value: number): number {
  const step = 2 ** (Math.max(-14, Math.floor(Math.log2(Math.abs(value)))) - 10);
  return Math.round(value / step) * step;
}
