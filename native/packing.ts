/** The two long lists of a proof's leaf. Each function writes at the start of `out`, and returns how many bytes. */
import { addon } from "./addon.js";

interface Packing {
  /** Each cut's number of literals, and its literals in rising order as differences. Needs 3 bytes for each slot. */
  packCuts(literals: Uint16Array, out: Uint8Array): number;
  /** The exponent of a power of two, at least `least`, and the values over it. Needs 8 bytes for each of those. */
  packGrid(values: Float64Array, least: number, out: Uint8Array): number;
}

export const packing = (): Packing => addon<Packing>();
