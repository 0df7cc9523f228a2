/** Odd cycles: their separation, and the first-order method for their relaxation. `src/cycles/` describes both. */
import type { Spins, Terms } from "../core/terms.js";
import { addon } from "./addon.js";

export type SeparatorHandle = { readonly handle: "cycle-separator" };
export type PackingHandle = { readonly handle: "cycle-packing" };

/** Cycle `c` has the literals from `start[c]` up to `start[c + 1]`, in its own order. */
export interface Cycles {
  readonly start: Int32Array;
  /** `2 * edge` stands for the edge's `x`, and one more for `1 - x`. */
  readonly literals: Int32Array;
}

export interface SeparationEffort {
  /** Arcs that the search from one edge may scan, and that all may. */
  readonly reach: number;
  readonly work: number;
  readonly leastViolation: number;
  /** Added to each literal, so that of equally violated cycles the shortest is found. */
  readonly edgeLength: number;
  /** An edge that lies on so many new cycles starts no search. */
  readonly mostUses: number;
}

interface Separated {
  /** Whether no search was cut short. */
  readonly isComplete: boolean;
  readonly added: number;
  readonly scanned: number;
  /** Of all cycles that the packing now has. */
  readonly literals: number;
}

interface Part {
  separatorCreate(size: number, edges: Terms): SeparatorHandle;
  separatorRun(separator: SeparatorHandle, x: Float64Array, effort: SeparationEffort, seconds: number): Cycles;
  packingCreate(size: number, edges: Terms, step: number): PackingHandle;
  packingRestrict(packing: PackingHandle, fixed: Int8Array, perturbation: number): void;
  packingSeparate(packing: PackingHandle, effort: SeparationEffort, patience: number, seconds: number): Separated;
  packingSweep(packing: PackingHandle, sweeps: number): void;
  /** Also fills `x`. */
  packingPolish(packing: PackingHandle, passes: number, x: Float64Array): Cycles & { readonly amounts: Float64Array };
  /** The cut that agrees with `x` on a spanning forest of the edges that are nearest to 0 or 1. */
  packingRound(packing: PackingHandle, x: Float64Array): Spins;
}

export function cycles(): Part {
  return addon<Part>();
}
