/** Set partitioning over the points of blocks. `src/decomposition/columns.h` and `partitioning.h` describe it. */
import type { MaxCut } from "../core/maxcut.js";
import type { Spins } from "../core/terms.js";
import { addon } from "./addon.js";

export type PartitioningHandle = { readonly handle: "partitioning" };

export const MOST_ITEMS = 128;

export interface DecompositionBlock {
  readonly vertices: Int32Array;
  /** The rows and the objective's terms that it answers for. Each term has one such block. */
  readonly rows: Int32Array;
  readonly terms: Int32Array;
  /** `literals[k]` covers `items[k]`. It is twice a place in `vertices`, plus the value of that bit. */
  readonly literals: Int32Array;
  readonly items: Int32Array;
  /** Whether it shares a vertex with an earlier block, and no item makes them agree. */
  readonly mustJoin: boolean;
}

/** Every feasible point covers each item exactly once, or at most once if it is optional. Block `b` is item `b`. */
export interface Decomposition {
  readonly blocks: readonly DecompositionBlock[];
  readonly items: number;
  readonly optional: Int32Array;
}

export interface PartitioningState {
  /** Either of these closes the search. It is refused if the blocks turn out not to suit it. */
  readonly isComplete: boolean;
  readonly isRefused: boolean;
  /** So far, in units of about a nanosecond. */
  readonly work: number;
  /** On the points that reach the target and have not been returned. */
  readonly bound: number;
  /** It may reach the target, and may be feasible. */
  readonly point?: Spins;
  /** Once it is complete. No column is worth more than the prices of its items. */
  readonly prices?: Float64Array;
}

interface Part {
  openPartitioning(problem: MaxCut, decomposition: Decomposition, mostColumns: number): PartitioningHandle;
  /** The target may only rise from one call to the next. */
  advancePartitioning(search: PartitioningHandle, target: number, work: number): PartitioningState;
  closePartitioning(search: PartitioningHandle): void;
}

export function decomposition(): Part {
  return addon<Part>();
}
