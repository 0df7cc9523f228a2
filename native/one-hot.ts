/** The search under one-hot rows. `src/one_hot/ascent.h` and `search.h` describe it. */
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";

export type OneHotHandle = { readonly handle: "one-hot" };

/** For forward checking, which takes no one-hot rows but the groups. */
export const MOST_CHECKED_GROUPS = 64;

/** Bit `v - 1` belongs to vertex `v`. */
export interface OneHotRows {
  readonly bits: number;
  /** Each has one bit set. The first `groups` of them share out all bits. */
  readonly rows: readonly Int32Array[];
  readonly groups: number;
  readonly knapsacks: readonly { readonly weights: Float64Array; readonly capacity: number }[];
}

export interface OneHotState {
  readonly isComplete: boolean;
  /** So far, in units of about a nanosecond. */
  readonly work: number;
  /** The set bits of a point that may reach the target. */
  readonly point?: Int32Array;
  /** Unless it is complete: a bound on the points that reach the target, and the bit that it tried first. */
  readonly bound: number;
  readonly firstBit: number;
}

interface Part {
  /** `fixed` is 0, 1 or negative for each bit. The target may only rise from one call to the next. */
  oneHotOpen(rows: OneHotRows, objective: Terms, fixed: Int8Array, target: number, ascends: boolean): OneHotHandle;
  oneHotAdvance(search: OneHotHandle, target: number, work: number): OneHotState;
  /** An estimate of the whole search's work. */
  oneHotProbe(search: OneHotHandle, target: number, seed: number): number;
}

export function oneHot(): Part {
  return addon<Part>();
}
