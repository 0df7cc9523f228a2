/** Bounds without a tree. */
import type { MaxCut } from "../../../core/maxcut.js";
import { withoutPauses } from "../../../core/pausing.js";
import { NO_ROWS } from "../../../core/rows.js";
import { l1Norm, sumAt } from "../../../core/terms.js";
import { Incumbent } from "../../search/incumbent.js";
import { rootOf } from "../../search/job.js";
import type { SearchContext } from "../../search/node-solver.js";
import type { RootBound } from "../common/engine.js";
import type { EngineJob } from "../common/options.js";
import { columnsOf } from "./columns.js";
import { Fixings } from "./fixings.js";
import { Packing } from "./packing.js";
import type { RoundBound } from "./progress.js";
import { certify } from "./relaxation.js";

/** The root's rounds, with nothing fixed by reduced costs, so that the figure is the relaxation's own. */
export async function rootBound(
  job: EngineJob,
  limits: Pick<SearchContext, "timeLeft" | "notice">,
): Promise<RootBound> {
  const incumbent = new Incumbent(job);
  const { createLinearSolver } = await import("./node-solver.js");
  const solver = await createLinearSolver(job, { ...limits, incumbent, workers: 1 });
  try {
    for (const work = solver.relax(rootOf(job)); ; await new Promise(setImmediate)) {
      const next = work.next();
      if (next.done) return { bound: Math.min(next.value, l1Norm(job.problem.objective)), solution: incumbent.best };
    }
  } finally {
    solver.release();
  }
}

/** An upper bound on the objective from odd cycles, rows ignored, after about so many nanoseconds' work. */
export function cycleBound(problem: MaxCut, work: number, timeLeft: () => number): number {
  const columns = columnsOf({ ...problem, rows: NO_ROWS });
  const [packing, fixings] = [new Packing(columns, timeLeft), new Fixings(columns, [])];
  const history: RoundBound[] = [];
  let [bound, target] = [l1Norm(columns), -Infinity];
  while (packing.work < work && timeLeft() > 0) {
    const multipliers = withoutPauses(packing.nextRound(fixings, { history, target, isFirst: true }));
    if (!multipliers) break;
    bound = Math.min(bound, certify(columns, fixings, multipliers, -Infinity).bound);
    history.push({ bound, work: packing.work });
    target = Math.max(target, sumAt(columns, packing.rounded()));
  }
  return bound;
}
