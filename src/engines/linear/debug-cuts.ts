/** Checks every inequality that a relaxation prices against the debug solution, after each of its rounds. */
import type { Spins } from "../../../core/terms.js";
import { cutOff } from "../../search/debug-solution.js";
import { columnsAt, type PairColumns } from "./columns.js";
import { slackAt } from "./inequalities.js";
import type { LinearRelaxation } from "./relaxation.js";

export function checkInequalities(relaxation: LinearRelaxation, columns: PairColumns, spins: Spins): void {
  const x = columnsAt(columns, spins);
  const nextRound = relaxation.nextRound.bind(relaxation);
  relaxation.nextRound = function* (fixings, standing) {
    const multipliers = yield* nextRound(fixings, standing);
    for (let i = 0; multipliers && i < multipliers.values.length; i++) {
      const inequality = multipliers.inequality(i);
      if (slackAt(inequality, x) < 0) throw cutOff(`a linear inequality of the kind "${inequality.origin.kind}"`);
    }
    return multipliers;
  };
}
