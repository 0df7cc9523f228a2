/**
 * Finds a first point, and learns from it which rows hold anything back. A row that the objective could push across its
 * usual range is no constraint to the search. Beside firm rows it is most likely part of the objective, as a factor of
 * a covariance is.
 */
import { PenaltyForm } from "../model/penalty-form.js";
import { valueAt } from "../model/polynomial.js";
import type { Encoding } from "../reformulate/encode.js";
import { type CostedPoint, improvedPoints } from "./first-point.js";
import { firmRows } from "./leeways.js";

export interface Recovery {
  readonly form: PenaltyForm;
  readonly best: CostedPoint;
  /** All rows are soft. They are worth a report, but the QUBO is better searched as it is. */
  readonly isSoft?: boolean;
}

export interface RecoveryControl {
  /** Milliseconds. */
  readonly timeLeft: () => number;
  readonly seed: number;
  readonly heuristics: boolean;
  readonly isForProof?: boolean;
  /** The values of a point. */
  readonly start?: ArrayLike<number>;
  readonly onImproved?: (recovery: Recovery) => void;
}

/** `encoding` is that of the QUBO. */
export async function settled(found: PenaltyForm, encoding: Encoding, control: RecoveryControl): Promise<Recovery> {
  const { qubo, treatment } = found;
  const { timeLeft, seed, heuristics, start, onImproved } = control;
  const bits = start ? qubo.bitsAt(start) : qubo.base.map(() => 0);
  let best: CostedPoint = { bits, cost: valueAt(qubo.cost, bits) };
  let form = found;
  while (heuristics) {
    for (const point of improvedPoints(form, encoding, best, seed)) {
      if (point !== best) onImproved?.({ form, best: point });
      best = point;
      await new Promise(setImmediate);
      if (timeLeft() <= 0) return { form, best };
    }
    const firm = firmRows(form, best.cost);
    if (firm.length === form.rows.length) break;
    if (firm.length === 0) return { form, best, isSoft: true };
    form = new PenaltyForm(qubo, firm, treatment);
  }
  return { form, best };
}
