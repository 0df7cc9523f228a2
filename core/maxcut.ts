/** The problem that presolve, the heuristics and the search see. `terms.ts` gives the conventions. */
import { type LongRow, meetsRows, type Rows } from "./rows.js";
import type { Spins, Terms } from "./terms.js";

/** Maximise `objective(s)` over `s` in `{-1,1}^size`, subject to the rows. */
export interface MaxCut {
  readonly size: number;
  readonly objective: Terms;
  readonly rows: Rows;
  readonly longRows: readonly LongRow[];
}

/** A point and its value. */
export interface Solution {
  readonly value: number;
  readonly spins: Spins;
}

export function satisfies({ rows, longRows }: MaxCut, spins: Spins): boolean {
  if (!meetsRows(rows, spins)) return false;
  return longRows.every(({ from, to, weight, lower, upper }) => {
    const value = weight.reduce((sum, w, t) => (spins[from[t]] === spins[to[t]] ? sum + w : sum - w), 0n);
    return (lower === null || lower <= value) && (upper === null || value <= upper);
  });
}
