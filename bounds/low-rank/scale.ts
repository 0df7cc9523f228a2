/**
 * The low-rank bound's constants are for an objective whose rows have unit norm, in the mean square. A soft constraint
 * gives a few bits a cost far above all others. They stay at zero, and the scale must be that of the rest.
 */

import type { Subproblem } from "../subproblem.js";
import { dot } from "../vectors.js";
import type { LowRankTuning } from "./tuning.js";

export interface TypicalPart {
  /** Without the rows and columns of the dominant vertices. */
  readonly weights: Float64Array;
  /** Its norm, as a share of the whole's. */
  readonly share: number;
}

export function typicalPartOf({ size, weights, rows }: Subproblem, tuning: LowRankTuning): TypicalPart {
  if (rows.lower.length === 0) return { weights, share: 1 };
  const squares = new Float64Array(size);
  for (let v = 1; v < size; v++) {
    const row = weights.subarray(v * size, (v + 1) * size);
    squares[v] = dot(row, row);
  }
  const sorted = squares.filter((sum) => sum > 0).sort();
  const typical = sorted[Math.floor(tuning.typicalShare * (sorted.length - 1))];
  const dominant = [...squares.keys()].filter((v) => squares[v] > tuning.dominantNorm ** 2 * typical);
  if (dominant.length === 0) return { weights, share: 1 };
  const rest = weights.slice();
  for (const v of dominant) for (let u = 0; u < size; u++) rest[v * size + u] = rest[u * size + v] = 0;
  const share = Math.sqrt(dot(rest, rest) / dot(weights, weights));
  return share > 0 ? { weights: rest, share: Math.max(share, tuning.minTypicalNorm) } : { weights, share: 1 };
}
