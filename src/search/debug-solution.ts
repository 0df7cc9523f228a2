/**
 * The debug solution, as in HiGHS and SCIP. Given a feasible point, every step on the way down to it is checked, so a
 * test fails at the very step that cuts it off, even where the incumbent is as good and would hide the fault.
 */
import { type Merge, partitionOf, project } from "../../core/merges.js";
import { type Spins, sumAt } from "../../core/terms.js";
import type { Job } from "./job.js";
import type { NodeSolver } from "./node-solver.js";

export function cutOff(step: string): Error {
  return new Error(`the debug solution is cut off by ${step}`);
}

/** The same solver, with the fixings and bounds of each node that holds `spins` checked against it. */
export function withDebugSolution(solver: NodeSolver, { problem }: Job, spins: Spins): NodeSolver {
  const value = sumAt(problem.objective, spins);
  const holds = ({ vertex, literal }: Merge): boolean =>
    (spins[vertex] !== spins[literal >> 1]) === (literal % 2 === 1);
  return {
    runHeuristics: (seed) => solver.runHeuristics(seed),
    release: () => solver.release?.(),
    *solve(node) {
      const outcome = yield* solver.solve(node);
      if (!project(partitionOf(problem.size, node.merges), spins)) return outcome;
      const where = `a node at depth ${node.depth}`;
      const wrong = outcome.forced.find((merge) => !holds(merge));
      if (wrong && outcome.kind === "branched" && value <= (outcome.excluded ?? -Infinity)) return outcome;
      if (wrong) throw cutOff(`the fixing of vertex ${wrong.literal >> 1} in ${where}`);
      if (outcome.bound < value) throw cutOff(`the bound ${outcome.bound} of ${where}, as its value is ${value}`);
      return outcome;
    },
  };
}
