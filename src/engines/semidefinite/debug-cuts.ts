/** Checks every cut and row that a relaxation prices against the debug solution, after each slice of its work. */

import { cutSum } from "../../../bounds/cuts.js";
import type { Multipliers } from "../../../bounds/multipliers.js";
import type { Relaxation } from "../../../bounds/relaxation.js";
import { project } from "../../../core/merges.js";
import { isLinear, type Rows } from "../../../core/rows.js";
import { type Spins, sumAt } from "../../../core/terms.js";
import { cutOff } from "../../search/debug-solution.js";
import type { EngineJob } from "../common/options.js";
import type { LocalProblem } from "./local-problem.js";

export function checkingCuts(relaxation: Relaxation, { problem, partition }: LocalProblem, job: EngineJob): Relaxation {
  const spins = job.debugSolution && project(partition, job.debugSolution);
  if (!spins) return relaxation;
  const advance = relaxation.advance.bind(relaxation);
  relaxation.advance = (target) => {
    const progress = advance(target);
    check(relaxation.multipliers(), problem.rows, spins);
    return progress;
  };
  return relaxation;
}

/** No term that `bounds/multipliers.ts` adds to the objective may be negative at a feasible point. */
function check({ cuts, products, equalities }: Multipliers, rows: Rows, spins: Spins): void {
  const activity = (row: number): number => sumAt(rows, spins, rows.start[row], rows.start[row + 1]);
  for (const cut of cuts.multipliers.keys()) if (cutSum(cuts, cut, spins) === 0) throw cutOff(`cut ${cut}`);
  for (const [p, row] of products.rows.entries()) {
    const multiplier = products.multipliers[p];
    const slack = (multiplier > 0 ? rows.upper[row] : rows.lower[row]) - activity(row);
    const isValid = (products.literals[p] === 0 || isLinear(rows, row)) && !(multiplier * slack < 0);
    if (!isValid) throw cutOff(`an RLT row of row ${row}`);
  }
  for (const { row } of equalities) if (activity(row) !== rows.upper[row]) throw cutOff(`the equality of row ${row}`);
}
