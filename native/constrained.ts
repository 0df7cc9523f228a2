/** Enumeration, propagation and the searches for constrained problems. `core/terms.ts` gives the conventions. */
import type { Rows } from "../core/rows.js";
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";

export type DepthFirstHandle = { readonly handle: "depth-first" };
export type SubsetSumsHandle = { readonly handle: "subset-sums" };
export type SplitSumsHandle = { readonly handle: "split-sums" };
export type FeasibleHandle = { readonly handle: "feasible" };

export interface DepthFirstState {
  readonly complete: boolean;
  /** The largest termwise bound that closed a branch. */
  readonly bound: number;
  readonly work: number;
  readonly nodes: number;
  readonly covered: number;
  /** Present when the search stopped at a point that meets the rows and the target; `value` is then its value. */
  readonly point?: Int8Array;
  readonly value: number;
}

export interface SubsetSumsState {
  readonly complete: boolean;
  /** Too many points meet the rows, and the search cannot go on. */
  readonly crowded: boolean;
  /** Two words for each, with the first 32 bits in the first. */
  readonly matches: Uint32Array;
}

export interface SplitSumsState {
  readonly complete: boolean;
  readonly crowded: boolean;
  readonly work: number;
  /** The bits of the matches that reach the target, one match after another. */
  readonly found: Int8Array;
}

interface Part {
  /** Fills `spins` with a best point, and returns its value. */
  enumerate(size: number, weights: Float64Array, spins: Int8Array): number;
  /** What is forced, or only some of it if the fixpoint is more than a few tenths of a second away. */
  propagate(size: number, rows: Rows): Int32Array | undefined;
  openDepthFirst(size: number, constant: number, weights: Float64Array, rows: Rows, trace: boolean): DepthFirstHandle;
  /** Goes on until the next point worth `target` or more, or until the total work reaches `limit`. */
  runDepthFirst(search: DepthFirstHandle, target: number, limit: number): DepthFirstState;
  traceOfDepthFirst(search: DepthFirstHandle): Int32Array;
  closeDepthFirst(search: DepthFirstHandle): void;
  /** For dense equalities over at most 64 bits, with the coefficients row after row. */
  createSubsetSums(bits: number, coefficients: Float64Array, sides: Float64Array): SubsetSumsHandle;
  advanceSubsetSums(search: SubsetSumsHandle, sums: number): SubsetSumsState;
  /** For such equalities over at most 128 bits, which imply that the set bits weigh `total`. The objective is a Subproblem's. */
  createSplitSums(
    weights: Int32Array,
    total: number,
    coefficients: Float64Array,
    sides: Float64Array,
    constant: number,
    objective: Float64Array,
  ): { readonly handle: SplitSumsHandle; readonly paths: number; readonly listingWork: number };
  /** Goes on until there are matches worth `target` or more, or until the total work reaches `limit`. */
  advanceSplitSums(search: SplitSumsHandle, target: number, limit: number): SplitSumsState;
  createFeasible(size: number, objective: Terms, rows: Rows): FeasibleHandle;
  /** Starts a run of so many moves and so much work, whichever ends first. `advanceFeasible` does them. */
  improveFeasible(improver: FeasibleHandle, start: Int8Array, moves: number, seed: number, work?: number): void;
  /** Pauses at the first of these limits, after at least one step. Returns whether the run is over. */
  advanceFeasible(improver: FeasibleHandle, work: number, seconds: number, halt?: Int32Array): boolean;
  workOfFeasible(improver: FeasibleHandle): number;
  /** The best feasible point of the run so far, with `s_0 = 1`. */
  bestOfFeasible(improver: FeasibleHandle): Int8Array | undefined;
}

export function constrained(): Part {
  return addon<Part>();
}
