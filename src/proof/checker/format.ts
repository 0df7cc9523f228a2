/** The constants of the proof format, which docs/proofs.md specifies. The writer takes them from here. */
import { createHash } from "node:crypto";

export const MAGIC = "biqsolve proof ";
/** Those of versions 1 and 2. */
export const OPENINGS = [1, 2].map((version) => Buffer.from(`${MAGIC}${version}\n`));
export const OPENING = OPENINGS[1];

/** A block is two lengths, the deflated records, and a checksum. */
export const LENGTHS_BYTES = 8;
export const CHECKSUM_BYTES = 16;
export const MAX_BLOCK_BYTES = 2 ** 27;
/** Of the power of two that a list of multipliers shares, in either direction. */
export const MAX_EXPONENT = 300;

export const RECORD = {
  header: 1,
  branch: 2,
  certificate: 3,
  enumeration: 4,
  search: 5,
  trivial: 6,
  claim: 7,
  penalties: 8,
  linear: 9,
  partition: 10,
} as const;

/** How an inequality of a linear leaf is derived. */
export const INEQUALITY = { row: 0, cycle: 1, rounding: 2 } as const;

/** Each checksum covers the one before it, so the last stands for the whole file. */
export function checksum(previous: Uint8Array, lengths: Uint8Array, packed: Uint8Array): Buffer {
  return createHash("sha256").update(previous).update(lengths).update(packed).digest().subarray(0, CHECKSUM_BYTES);
}
