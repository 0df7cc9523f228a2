/** A cursor over the bytes of a binary file. No size that a file declares is believed until its bytes are seen. */
import { InputError } from "../../model/errors.js";

export class Bytes {
  constructor(
    readonly buffer: Buffer,
    public at = 0,
  ) {}

  take(length: number, what: string): Buffer {
    const { buffer, at } = this;
    if (!(Number.isInteger(length) && at >= 0 && length >= 0 && at + length <= buffer.length)) {
      throw new InputError(`the file ends before the end of ${what}; it is cut short or damaged`);
    }
    this.at += length;
    return buffer.subarray(at, this.at);
  }

  /** An unsigned integer of so many bytes, the lowest first. */
  whole(length: 1 | 2 | 4 | 8, what: string): number {
    const bytes = this.take(length, what);
    return length === 8 ? Number(bytes.readBigUInt64LE()) : bytes.readUIntLE(0, length);
  }

  /** Takes these characters, if they come next. */
  accept(magic: string): boolean {
    const found = this.buffer.toString("latin1", this.at, this.at + magic.length) === magic;
    if (found) this.at += magic.length;
    return found;
  }
}
