/**
 * NumPy's numeric types. A float is read as the decimal that NumPy prints for it, the shortest that identifies it in its
 * own width, so that 0.1 is one tenth in a float32 too, and a matrix means the same saved or printed.
 */
import { InputError, quote } from "../../model/errors.js";
import { decimal, type Exact, fromNumber } from "../../model/exact.js";

export interface Scalar {
  readonly size: number;
  /** Refuses a NaN or an infinity. */
  read(bytes: Buffer, at: number): Exact;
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
  if (kind === "f") return { size, read: floatReader(size, end) };
  const [small, large] =
    kind === "i" ? (["readInt", "readBigInt64"] as const) : (["readUInt", "readBigUInt64"] as const);
  const [readSmall, readLarge] = [`${small}${end}` as const, `${large}${end}` as const];
  return {
    size,
    read: size < 8 ? (bytes, at) => bytes[readSmall](at, size) : (bytes, at) => decimal(bytes[readLarge](at)),
  };
}

function floatReader(size: number, end: "BE" | "LE"): Scalar["read"] {
  const [half, single, double] = [`readUInt16${end}`, `readFloat${end}`, `readDouble${end}`] as const;
  if (size === 8) return (bytes, at) => finite(bytes[double](at));
  if (size === 4) return (bytes, at) => finite(shortest(bytes[single](at), Math.fround));
  return (bytes, at) => finite(shortest(fromHalf(bytes[half](at)), roundToHalf));
}

function finite(value: number): Exact {
  const exact = fromNumber(value);
  if (exact === undefined) throw new InputError(`expected a finite number, found ${value}`);
  return exact;
}

/** A whole number keeps all its digits. */
function shortest(value: number, round: (value: number) => number): number {
  for (let digits = 1; digits <= 9 && !Number.isInteger(value); digits++) {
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
