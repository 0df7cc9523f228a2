/** Tells the user what was found, and whether a solution keeps it. */
import { printable } from "../model/errors.js";
import type { PenaltyForm, SquaredRow } from "../model/penalty-form.js";
import { missesOf } from "./misses.js";

/** The constraints that were found squared into the objective. */
export interface Penalties {
  rows: number;
  /** Pairs of values that a product keeps apart. */
  conflicts: number;
  /** How many of both the solution breaks. If an optimum breaks any, their penalty is too small, or no point meets them. */
  violated: number;
}

const NAMES_SHOWN = 4;

export function describeFound({ rows, conflicts }: PenaltyForm): string {
  const counts = new Map<string, number>();
  for (const row of rows) counts.set(kindOf(row), (counts.get(kindOf(row)) ?? 0) + 1);
  if (conflicts.length > 0) counts.set("conflict", conflicts.length);
  const parts = [...counts].map(([kind, count]) => `${count} ${kind}${count === 1 ? "" : "s"}`);
  return `Found penalties in the objective: ${parts.join(", ")}`;
}

/** `values` are the user's. The notice is for an optimum that breaks a row. */
export function penaltiesAt(form: PenaltyForm, values: ArrayLike<number>): { penalties: Penalties; notice?: string } {
  const { qubo, rows, conflicts } = form;
  const bits = qubo.bitsAt(values);
  const broken = rows.filter((row) => missesOf(row, bits).some(Boolean));
  const violated = broken.length + conflicts.filter(([i, j]) => bits[i] && bits[j]).length;
  const penalties = { rows: rows.length, conflicts: conflicts.length, violated };
  if (broken.length === 0) return { penalties };
  const [first] = broken;
  const names = first.bits
    .toSorted((a, b) => a - b)
    .slice(0, NAMES_SHOWN)
    .map((i) => printable(qubo.model.variables[i].name));
  const more = first.bits.length > NAMES_SHOWN ? ` and ${first.bits.length - NAMES_SHOWN} more` : "";
  const which = rows.length === 1 ? "the row" : `${broken.length} of the ${rows.length} rows`;
  return {
    penalties,
    notice:
      `the optimum breaks ${which} found in the objective: it misses the ${kindOf(first)} on ${names.join(", ")}${more} ` +
      `by ${Math.max(...missesOf(first, bits))}. The penalty is too small, or no point meets every row`,
  };
}

function kindOf({ coefficients, lower, upper }: SquaredRow): string {
  if (coefficients.some((a) => a !== 1)) return "weighted row";
  return upper !== 1 ? "cardinality row" : lower === 1 ? "one-hot row" : "at-most-one row";
}
