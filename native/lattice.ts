/** The search for a lattice's points in an ellipsoid. The methods are in native/src/lattice/. */
import { addon } from "./addon.js";

export type EllipsoidHandle = { readonly handle: "ellipsoid" };
export type EllipsoidSearchHandle = { readonly handle: "ellipsoid-search" };

export const SEARCH_KINDS = { whole: 0, beam: 1, sample: 2 } as const;

export interface EllipsoidSearchState {
  readonly hasEnded: boolean;
  /** Whether no point within the ceiling has been passed over. */
  readonly isExhaustive: boolean;
  readonly work: number;
  /** At the end of a sample, an estimate of the whole search's work. */
  readonly wholeWork: number;
  /** The spins of one point after another. */
  readonly found: Int8Array;
}

/** The points sought are the spins `s` with `s_0 = 1`, `rows s = 0` and `-s' weights s <= ceiling`. */
interface Part {
  createEllipsoid(size: number, rows: Float64Array, weights: Float64Array): EllipsoidHandle;
  /** Forgets the shape, and keeps the basis. */
  resetEllipsoid(ellipsoid: EllipsoidHandle): void;
  /** One step towards the least volume, or the fewest nodes on the widest levels. Returns the logarithm of its gain. */
  reshapeEllipsoid(ellipsoid: EllipsoidHandle, ceiling: number, isForWidest: boolean): number;
  /** One tour of block reduction. */
  reduceEllipsoid(ellipsoid: EllipsoidHandle): void;
  /** Parts with one dimension less, which hold all its points between them. Undefined if it cannot be sliced. */
  sliceEllipsoid(ellipsoid: EllipsoidHandle, ceiling: number): EllipsoidHandle[] | undefined;
  createEllipsoidSearch(
    ellipsoid: EllipsoidHandle,
    ceiling: number,
    kind: number,
    width: number,
  ): EllipsoidSearchHandle;
  /** Does about `budget` more work, or less if it finds points. The ceiling must not rise. */
  advanceEllipsoidSearch(search: EllipsoidSearchHandle, ceiling: number, budget: number): EllipsoidSearchState;
}

export function lattice(): Part {
  return addon<Part>();
}
