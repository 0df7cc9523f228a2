/**
 * Good feasible points from any start, feasible or not. The search is native (`native/src/feasible_search.h`): tabu
 * search that prices violated rows by adaptive penalties, exchanges for one-hot rows, swaps, a table that repairs many
 * equalities at once, and annealing for large sparse problems.
 */

import { type MaxCut, satisfies } from "../../../core/maxcut.js";
import { isLinear, type Rows } from "../../../core/rows.js";
import type { Spins } from "../../../core/terms.js";
import { constrained, type FeasibleHandle } from "../../../native/constrained.js";

export interface FeasibleImprover {
  /**
   * The best feasible point met in about `moves` moves from `start`, with `s_0 = 1`; never worse than a feasible start.
   * The result depends on the arguments alone.
   */
  improve(start: Spins, moves: number, seed: number): Spins | undefined;
}

export function createFeasibleImprover(problem: MaxCut): FeasibleImprover {
  const { size, objective, rows } = problem;
  const stages = [withoutProductRows(rows), rows].filter((stage) => stage !== undefined);
  const handles: FeasibleHandle[] = [];
  return {
    improve(start, moves, seed) {
      for (const [k, stage] of stages.entries()) {
        handles[k] ??= constrained().createFeasible(size, objective, stage);
        const best = constrained().improveFeasible(handles[k], start, Math.ceil(moves), seed >>> 0);
        if (!best || satisfies(problem, best)) return best;
      }
      // Only a row with too many digits for doubles can refuse the last stage's point.
      return satisfies(problem, start) ? start.map((spin) => spin * start[0]) : undefined;
    },
  };
}

/**
 * Models written for semidefinite solvers often repeat a linear equality times each variable. Such rows hold of
 * themselves and would slow each move a hundredfold, so the search first tries without anything that looks like them.
 */
function withoutProductRows(rows: Rows): Rows | undefined {
  const { start, lower, upper } = rows;
  const isLongEquality = (r: number): boolean => lower[r] === upper[r] && start[r + 1] - start[r] > 3;
  const all = Array.from(lower.keys());
  const kept = all.filter((r) => !isLongEquality(r) || isLinear(rows, r));
  if (kept.length === all.length || !kept.some(isLongEquality)) return undefined;
  const terms: number[] = [];
  const keptStart = new Int32Array(kept.length + 1);
  for (const [k, r] of kept.entries()) {
    for (let t = start[r]; t < start[r + 1]; t++) terms.push(t);
    keptStart[k + 1] = terms.length;
  }
  return {
    from: Int32Array.from(terms, (t) => rows.from[t]),
    to: Int32Array.from(terms, (t) => rows.to[t]),
    weight: Float64Array.from(terms, (t) => rows.weight[t]),
    start: keptStart,
    lower: Float64Array.from(kept, (r) => lower[r]),
    upper: Float64Array.from(kept, (r) => upper[r]),
  };
}
