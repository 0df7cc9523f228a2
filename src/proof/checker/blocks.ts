/** Reads a proof's file one block at a time, checking every length before memory is taken for it. */
import { type FileHandle, open } from "node:fs/promises";
import { inflateRawSync } from "node:zlib";
import { InputError } from "../../model/errors.js";
import { demand, ProofError } from "./error.js";
import { CHECKSUM_BYTES, checksum, LENGTHS_BYTES, MAGIC, MAX_BLOCK_BYTES, OPENING, OPENINGS } from "./format.js";

export interface ProofBlock {
  readonly version: number;
  readonly records: Uint8Array;
  /** The share of the file that lies before the block's end; 0 for a pipe. */
  readonly fraction: number;
}

export async function* blocksOf(path: string): AsyncGenerator<ProofBlock> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const { size } = await file.stat();
    let previous = await read(file, OPENING.length);
    demand(previous.toString("latin1").startsWith(MAGIC), "the file is not a biqsolve proof");
    const version = 1 + OPENINGS.findIndex((opening) => opening.equals(previous));
    demand(version > 0, "its format is of a version that this biqsolve does not know");
    for (let position = OPENING.length; ; ) {
      const lengths = await read(file, LENGTHS_BYTES);
      if (lengths.length === 0) return;
      const damaged = `the file is cut short or damaged in the block at byte ${position}`;
      demand(lengths.length === LENGTHS_BYTES, damaged);
      const [packed, unpacked] = [lengths.readUInt32LE(0), lengths.readUInt32LE(4)];
      demand(packed <= 2 * MAX_BLOCK_BYTES && 0 < unpacked && unpacked <= MAX_BLOCK_BYTES, damaged);
      const body = await read(file, packed + CHECKSUM_BYTES);
      previous = checksum(previous, lengths, body.subarray(0, packed));
      demand(previous.equals(body.subarray(packed)), damaged);
      const records = inflated(body.subarray(0, packed), unpacked);
      demand(records?.length === unpacked, damaged);
      position += LENGTHS_BYTES + body.length;
      yield { version, records, fraction: size > 0 ? position / size : 0 };
    }
  } catch (error) {
    if (error instanceof ProofError || !(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(`cannot read the proof: ${/^\w+: ([^,]+)/.exec(error.message)?.[1]}`, { file: path });
  } finally {
    await file?.close();
  }
}

/** Fewer bytes than asked for only at the end of the file. */
async function read(file: FileHandle, length: number): Promise<Buffer> {
  const bytes = Buffer.alloc(length);
  for (let done = 0; done < length; ) {
    const { bytesRead } = await file.read(bytes, done, length - done, null);
    if (bytesRead === 0) return bytes.subarray(0, done);
    done += bytesRead;
  }
  return bytes;
}

function inflated(packed: Uint8Array, length: number): Uint8Array | undefined {
  try {
    return inflateRawSync(packed, { maxOutputLength: length });
  } catch {
    return undefined;
  }
}
