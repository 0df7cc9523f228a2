/**
 * Whether a problem is worth searching for squared rows, from a few passes over its terms. Penalties outweigh the
 * objective, and leave one of two marks. A row that sets few of its bits gives each a strong field, against which all
 * of its couplings pull. Rows that set about half of them give a complete graph of low rank.
 */
import type { MaxCut } from "../../core/maxcut.js";
import { penaltyMarks } from "../../native/penalty.js";

export const MOST_DENSE_ROWS = 10;

const PARAMETERS = {
  leastVertices: 5,
  /** For the first mark. A row that sets two in five of its bits still gives fields of 0.4. */
  fields: { leastShare: 0.15, leastAgainst: 0.6 },
  /** For the second. The cosine for `r` rows is about `1 / sqrt(r)`, and a random block's pivots stay over a quarter. */
  lowRank: { leastDensity: 0.95, leastCosine: 0.28, mostPivotShare: 0.15 },
} as const;

/** The vertex whose terms are the fields, if the problem bears a mark. It is 0 unless symmetry lets another be fixed. */
export function referenceIfPenalised(problem: MaxCut): number | undefined {
  const { leastVertices, fields, lowRank } = PARAMETERS;
  if (problem.rows.lower.length > 0 || problem.size < leastVertices) return undefined;
  const { reference, fieldShare, againstFields, density, cosine, pivotShare } = penaltyMarks(problem, MOST_DENSE_ROWS);
  const hasFields = fieldShare >= fields.leastShare && againstFields >= fields.leastAgainst;
  const isLowRank =
    density >= lowRank.leastDensity && cosine >= lowRank.leastCosine && pivotShare <= lowRank.mostPivotShare;
  return hasFields || isLowRank ? reference : undefined;
}
