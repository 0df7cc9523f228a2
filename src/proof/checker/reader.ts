/** Reads the numbers of one block's records. Whatever the bytes, it returns a value in range or rejects the proof. */
import { decimal, type Exact } from "../../model/exact.js";
import { demand } from "./error.js";
import { MAX_EXPONENT } from "./format.js";

/** The numbers `wholes[i] * 2^exponent`. */
export interface Grid {
  readonly exponent: number;
  readonly wholes: Float64Array;
}

const MAX_TEXT = 4096;

export class ByteReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }

  /** The share of the bytes that has been read. */
  get share(): number {
    return this.at / this.bytes.length;
  }

  count(): number {
    const first = this.byte();
    return first < 128 ? first : this.continued(first & 127, 128);
  }

  integer(): number {
    const first = this.byte();
    const size = first < 128 ? first >> 1 : this.continued((first & 127) >> 1, 64);
    return first & 1 ? 0 - size : size;
  }

  /** The length of a list. Each item takes a byte or more, so no length can pass what is left. */
  length(): number {
    const length = this.count();
    demand(length <= this.bytes.length - this.at, "a list is longer than its block");
    return length;
  }

  flag(): boolean {
    const flag = this.count();
    demand(flag <= 1, "a flag is neither 0 nor 1");
    return flag === 1;
  }

  text(): string {
    const length = this.length();
    demand(length <= MAX_TEXT, "a text is too long");
    this.at += length;
    return String.fromCharCode(...this.bytes.subarray(this.at - length, this.at));
  }

  exact(): Exact {
    const match = /^(-?\d+)(?:\.(\d+))?$/.exec(this.text());
    demand(match !== null, "a decimal number is malformed");
    const [, whole, fraction = ""] = match;
    return decimal(BigInt(whole + fraction), fraction.length);
  }

  grid(length: number): Grid {
    const exponent = this.integer();
    demand(Math.abs(exponent) <= MAX_EXPONENT, "an exponent is out of range");
    const wholes = new Float64Array(length);
    for (let i = 0; i < length; i++) wholes[i] = this.integer();
    return { exponent, wholes };
  }

  private continued(value: number, place: number): number {
    for (let byte = 128; byte >= 128; place *= 128) {
      byte = this.byte();
      value += (byte & 127) * place;
      demand(value < 2 ** 53 && place < 2 ** 53, "a number is too large");
    }
    return value;
  }

  private byte(): number {
    demand(this.at < this.bytes.length, "a record runs past the end of its block");
    return this.bytes[this.at++];
  }
}
