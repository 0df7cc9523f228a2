/** Small nodes without rows are quicker to enumerate than to bound: a Gray code, at well under a nanosecond a point. */
import type { Subproblem } from "../../bounds/subproblem.js";
import type { Solution } from "../../core/maxcut.js";
import { constrained } from "../../native/constrained.js";

const MOST_ENUMERATED = 24;

/** A best point, with `s_0 = 1`; undefined if the subproblem has rows, or more than `MOST_ENUMERATED` vertices. */
export function enumerate({ size, constant, weights, rows }: Subproblem): Solution | undefined {
  if (size > MOST_ENUMERATED || rows.lower.length > 0) return undefined;
  const spins = new Int8Array(size);
  return { value: constant + constrained().enumerate(size, weights, spins), spins };
}
