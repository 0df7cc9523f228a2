/**
 * Cuts for any bound. Triangles come from a full scan. Larger cuts come from local search: start at a known cut,
 * perhaps add two literals, then swap one literal at a time while keeping `Xb`, at O(n) a literal.
 */
import { type SeparationPlan, separateCuts } from "../native/cuts.js";
import { CUT_SLOTS, type Cuts } from "./multipliers.js";

/** The plan where a caller gives none: rougher than the low-rank bound's, for bounds with few and dear rounds. */
const USUAL = {
  /** New cuts. */
  cutsPerVertex: 5,
  /** Local searches, of which many end at a known cut. */
  searchesPerVertex: 6,
  /** Swaps in a search. */
  moves: 5,
  /** Vertices in a cut, whose cost grows with their square. */
  maxSize: 9,
  /** The share of the searches that first add two vertices. */
  growth: 1 / 3,
  /** A cut that is violated by less gains too little to be worth its multiplier. */
  violation: 0.02,
  sizePower: 0.5,
};

export interface SeparationRequest extends Partial<SeparationPlan> {
  /** `X` in full, row by row. */
  readonly gram: Float32Array;
  readonly size: number;
  /** These are not found again. */
  readonly cuts: Cuts;
  readonly seed: number;
}

/** The most violated new cuts, with zero multipliers. */
export function separate({ gram, size, cuts, most = USUAL.cutsPerVertex * size, ...plan }: SeparationRequest): Cuts {
  return separateCuts(gram, size, cuts, {
    ...USUAL,
    triangles: most,
    searches: USUAL.searchesPerVertex * size,
    most,
    ...plan,
  });
}

/** `b's` for one cut. */
export function cutSum({ literals }: Cuts, cut: number, spins: Int8Array): number {
  let sum = 0;
  for (let at = cut * CUT_SLOTS + 1, end = at + literals[at - 1]; at < end; at++) {
    sum += literals[at] & 1 ? -spins[literals[at] >> 1] : spins[literals[at] >> 1];
  }
  return sum;
}
