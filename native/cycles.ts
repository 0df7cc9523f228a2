/** A rigorous bound for sparse graphs, from the odd-cycle relaxation. `src/cycles/packing.h` describes it. */
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";

interface Part {
  cyclePacking(size: number, terms: Terms, work: number, seconds: number): number;
}

/** An upper bound on the terms' sum, after about `work` visits of edges, or sooner: after so many seconds, or a signal. */
export function cyclePackingBound(size: number, terms: Terms, work: number, seconds: number): number {
  return addon<Part>().cyclePacking(size, terms, Math.ceil(work), seconds);
}
