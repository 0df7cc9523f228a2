/** Passes over an objective's terms that every solve makes, and that would take cold JavaScript milliseconds. */
import type { MaxCut } from "../core/maxcut.js";
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";

/** native/src/penalty/marks.h defines them. */
export type PenaltyMarks = Readonly<
  Record<"reference" | "fieldShare" | "againstFields" | "density" | "cosine" | "pivotShare", number>
>;

export function penaltyMarks({ size, objective }: MaxCut, rank: number): PenaltyMarks {
  return addon<{ penaltyMarks(size: number, terms: Terms, rank: number): PenaltyMarks }>().penaltyMarks(
    size,
    objective,
    rank,
  );
}
