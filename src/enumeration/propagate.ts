/**
 * Propagation by activities. In the bits `z_v = (1 - s_0 s_v) / 2`, with the fixed ones substituted, a row can reach no
 * less than its constant plus its negative coefficients, and no more than its constant plus its positive ones. It is
 * violated when that interval misses its sides, and a bit is forced when its other value would violate a row. This is
 * repeated to its fixpoint, or for a few tenths of a second. The proof checker reaches the fixpoint by its own code,
 * and accepts any part of it.
 */

import type { Subproblem } from "../../bounds/subproblem.js";
import type { Literal } from "../../core/terms.js";
import { constrained } from "../../native/constrained.js";

/** The literals that must equal `s_0`, in the order of their vertices; undefined if a row is violated. */
export function propagate({ size, rows }: Pick<Subproblem, "size" | "rows">): Literal[] | undefined {
  if (rows.lower.length === 0) return [];
  const forced = constrained().propagate(size, rows);
  return forced && Array.from(forced);
}
