/** The best rigorous bound that costs next to nothing beside a heuristic run, so that its result can show a gap. */
import { latticeOf, roundDown } from "../../core/lattice.js";
import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm } from "../../core/terms.js";

const MOST_SEMIDEFINITE = 200;
const MOST_ROOF_TERMS = 50_000;
/** Of vertices times terms, since the iterated roof dual sends a flow from each vertex. */
const MOST_ITERATED = 2e6;

/** An upper bound on the objective, rows ignored. */
export async function cheapBound(problem: MaxCut, timeLeft: () => number): Promise<number> {
  const { size, objective } = problem;
  const terms = objective.weight.length;
  let bound = l1Norm(objective);
  if (terms === 0 || terms > MOST_ROOF_TERMS || timeLeft() <= 0) return bound;
  const { roofBound } = await import("../presolve/roof-dual.js");
  bound = Math.min(bound, roofBound(problem, { iterated: size * terms <= MOST_ITERATED, timeLeft }));
  if (size <= MOST_SEMIDEFINITE && timeLeft() > 0) {
    const { basicRange } = await import("../engines/semidefinite/root-bound.js");
    bound = Math.min(bound, basicRange(problem).upper);
  }
  return roundDown(bound, latticeOf(objective));
}
