/** The numbers of a proof, packed into bytes as docs/proofs.md lays them out. */
import type { Cuts } from "../../bounds/multipliers.js";
import { packing } from "../../native/packing.js";
import { type Exact, formatExact } from "../model/exact.js";
import { MAX_EXPONENT } from "./checker/format.js";

/** Bytes that the longest number takes. */
const LONGEST = 8;

export class ByteWriter {
  private bytes = new Uint8Array(1 << 16);
  length = 0;

  /** A whole number from 0 up to 2^53, seven bits to a byte, the lowest first. */
  count(value: number): void {
    if (this.length + LONGEST > this.bytes.length) this.grow(LONGEST);
    for (; value >= 2 ** 31; value = Math.floor(value / 128)) this.bytes[this.length++] = (value % 128) | 128;
    for (; value >= 128; value >>= 7) this.bytes[this.length++] = value | 128;
    this.bytes[this.length++] = value;
  }

  /** A whole number under 2^53 in size. The first byte holds the sign and six bits. */
  integer(value: number): void {
    if (this.length + LONGEST > this.bytes.length) this.grow(LONGEST);
    const size = Math.abs(value);
    this.bytes[this.length++] = (value < 0 ? 1 : 0) | ((size & 63) << 1) | (size >= 64 ? 128 : 0);
    if (size >= 64) this.count(Math.floor(size / 64));
  }

  text(value: string): void {
    const encoded = Buffer.from(value, "latin1");
    this.count(encoded.length);
    if (this.length + encoded.length > this.bytes.length) this.grow(encoded.length);
    this.bytes.set(encoded, this.length);
    this.length += encoded.length;
  }

  exact(value: Exact): void {
    this.text(formatExact(value));
  }

  /** Multiples of one power of two: its exponent, and then the whole numbers, made as small as they can be. */
  grid(values: Float64Array): void {
    this.length += packing().packGrid(values, -MAX_EXPONENT, this.room(LONGEST * (values.length + 1)));
  }

  /** A cut's literals go in rising order, as differences, which are small and so pack well. */
  cuts({ literals, multipliers }: Cuts): void {
    this.count(multipliers.length);
    this.length += packing().packCuts(literals, this.room(3 * literals.length));
    this.grid(multipliers);
  }

  /** The bytes so far, which the next write overwrites. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  private room(bytes: number): Uint8Array {
    if (this.length + bytes > this.bytes.length) this.grow(bytes);
    return this.bytes.subarray(this.length);
  }

  private grow(more: number): void {
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
