/** What the engines share in closing a node. */
import { roundDown } from "../../../core/lattice.js";
import type { Incumbent } from "../../search/incumbent.js";

/** The leaf of a search that ends at once, by a violated row or at the node's only point. */
export const SETTLED = { kind: "search", trace: Int32Array.of(0) } as const;

/** The bound that a closed node reports. It throws if that would not close it. */
export function closingBound(value: number, { lattice, threshold }: Incumbent): number {
  const bound = roundDown(value, lattice);
  if (!(bound <= threshold)) throw new Error("a node was about to be closed above the incumbent");
  return bound;
}
