/**
 * A proof's file: compressed, checksummed blocks. It grows as `PATH.partial` and takes its name only when it is whole,
 * so a run that fails or is killed leaves an earlier proof at that path as it was.
 */
import * as fs from "node:fs";
import { constants, deflateRawSync } from "node:zlib";
import { InputError, OutputError, systemCause } from "../model/errors.js";
import { CHECKSUM_BYTES, checksum, LENGTHS_BYTES, MAX_BLOCK_BYTES, OPENING } from "./checker/format.js";

/** The end of a block. */
export interface Position {
  readonly length: number;
  /** In hexadecimal. */
  readonly checksum: string;
}

export class BlockFile {
  private readonly target: string;
  private readonly partial: string;
  private readonly descriptor: number;
  private length = 0;
  private previous: Buffer = OPENING;
  private isOpen = true;

  /** Starts a file, or goes on from a position in one that an earlier run left, finished or not. */
  constructor(
    private readonly path: string,
    from?: Position,
  ) {
    this.target = this.guarded(() => targetOf(path));
    this.partial = `${this.target}.partial`;
    this.descriptor = this.guarded(() => (from ? this.recover(from) : this.begin()));
    if (from) [this.length, this.previous] = [from.length, Buffer.from(from.checksum, "hex")];
  }

  append(records: Uint8Array): void {
    if (records.length > MAX_BLOCK_BYTES) throw new OutputError("the proof", this.path, "a leaf is too large");
    if (this.length === 0) this.write(OPENING);
    // Cuts and multipliers hold next to no repeated strings, and looking for them would take most of the writing time.
    const packed = deflateRawSync(records, { strategy: constants.Z_HUFFMAN_ONLY, chunkSize: records.length + 1024 });
    const lengths = Buffer.alloc(LENGTHS_BYTES);
    lengths.writeUInt32LE(packed.length, 0);
    lengths.writeUInt32LE(records.length, 4);
    this.previous = checksum(this.previous, lengths, packed);
    this.write(Buffer.concat([lengths, packed, this.previous]));
  }

  /** Waits until every block is on the disk. */
  sync(): Position {
    this.guarded(() => fs.fsyncSync(this.descriptor));
    return { length: this.length, checksum: this.previous.toString("hex") };
  }

  /** Gives the file its name. */
  commit(): Position {
    const position = this.sync();
    this.guarded(() => fs.renameSync(this.partial, this.target));
    this.close({ keep: position });
    return position;
  }

  /** Keeps the unfinished file up to a position, or else removes it. On a full disk that makes room for the result. */
  close({ keep }: { keep?: Position }): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const steps = [
      () => (keep ? fs.ftruncateSync(this.descriptor, keep.length) : fs.rmSync(this.partial, { force: true })),
      () => fs.closeSync(this.descriptor),
    ];
    for (const step of steps) {
      try {
        step();
      } catch {
        // Whatever is of use has been synced before.
      }
    }
  }

  private begin(): number {
    fs.rmSync(this.partial, { force: true });
    return fs.openSync(this.partial, "wx");
  }

  private recover(from: Position): number {
    if (!reaches(this.partial, from)) {
      if (!reaches(this.target, from)) {
        throw new InputError("the proof that the checkpoint belongs to is missing or has changed", { file: this.path });
      }
      fs.rmSync(this.partial, { force: true });
      fs.copyFileSync(this.target, this.partial, fs.constants.COPYFILE_FICLONE);
    }
    fs.truncateSync(this.partial, from.length);
    return fs.openSync(this.partial, "r+");
  }

  private write(bytes: Uint8Array): void {
    if (!this.isOpen) throw new Error("the proof is closed");
    for (let done = 0; done < bytes.length; ) {
      done += this.guarded(() => fs.writeSync(this.descriptor, bytes, done, bytes.length - done, this.length + done));
    }
    this.length += bytes.length;
  }

  private guarded<Value>(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      throw new OutputError("the proof", this.path, systemCause(error));
    }
  }
}

/** Where the path leads. Renaming onto a link or a device would replace it. */
function targetOf(path: string): string {
  const found = fs.statSync(path, { throwIfNoEntry: false });
  if (path === "-" || found?.isFile() === false) throw new InputError("a proof needs a regular file", { file: path });
  return found ? fs.realpathSync(path) : path;
}

/** Whether the file has a block that ends at this position. */
function reaches(path: string, { length, checksum }: Position): boolean {
  const found = fs.statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile() || !(CHECKSUM_BYTES <= length && length <= found.size)) return false;
  const stored = Buffer.alloc(CHECKSUM_BYTES);
  const descriptor = fs.openSync(path, "r");
  try {
    fs.readSync(descriptor, stored, 0, CHECKSUM_BYTES, length - CHECKSUM_BYTES);
  } finally {
    fs.closeSync(descriptor);
  }
  return stored.toString("hex") === checksum;
}
