/** The best rigorous bound that costs next to nothing beside a heuristic run, so that its result can show a gap. */
import { latticeOf, roundDown } from "../../core/lattice.js";
import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm } from "../../core/terms.js";

const PARAMETERS = {
  /** Up to this size the basic semidefinite bound takes milliseconds. */
  mostSemidefinite: 200,
  /** The roof dual is a maximum flow, and the iterated one a flow from each vertex: terms, and vertices times terms. */
  mostRoofTerms: 50_000,
  mostIterated: 2e6,
  /** With more terms for each vertex than this, the odd-cycle relaxation is weak. */
  mostCycleDegree: 40,
  /** Nanoseconds of packing cycles. The most is under half a second. */
  cycleWork: { perTerm: 3e4, most: 3e8 },
};

/** An upper bound on the objective, rows ignored. */
export async function cheapBound(problem: MaxCut, timeLeft: () => number): Promise<number> {
  const { size, objective } = problem;
  const terms = objective.weight.length;
  let bound = l1Norm(objective);
  if (terms > 0 && terms <= PARAMETERS.mostCycleDegree * size && timeLeft() > 0) {
    const { cycleBound } = await import("../engines/linear/root-bound.js");
    const { perTerm, most } = PARAMETERS.cycleWork;
    bound = cycleBound(problem, Math.min(most, perTerm * terms), timeLeft);
  }
  if (terms > 0 && terms <= PARAMETERS.mostRoofTerms && timeLeft() > 0) {
    const { roofBound } = await import("../presolve/roof-dual.js");
    bound = Math.min(bound, roofBound(problem, { iterated: size * terms <= PARAMETERS.mostIterated, timeLeft }));
  }
  if (terms > 0 && size <= PARAMETERS.mostSemidefinite && timeLeft() > 0) {
    const { basicRange } = await import("../engines/semidefinite/root-bound.js");
    bound = Math.min(bound, basicRange(problem).upper);
  }
  // Finding the lattice is a pass over the terms, which only a large model notices.
  return terms > PARAMETERS.mostRoofTerms && timeLeft() <= 0
    ? Math.floor(bound)
    : roundDown(bound, latticeOf(objective));
}
