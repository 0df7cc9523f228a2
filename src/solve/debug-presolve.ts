/**
 * Follows the debug solution through presolve. A reduction need only keep one optimum of several, so this check is for
 * an optimum that is the only one.
 */
import type { Spins } from "../../core/terms.js";
import type { Reduced } from "../presolve/reduced.js";
import { stepsOf, unwind } from "../presolve/undo.js";
import { cutOff } from "../search/debug-solution.js";

/** The point of each part. Throws at the first reduction that the solution does not survive. */
export function debugSolutionOfParts({ undo }: Reduced, solution: Spins): Spins[] {
  const spins = new Int8Array(undo.vertices);
  spins.set(solution);
  const everyVertex = { ...undo, size: undo.vertices, members: [Array.from(spins.keys())] };
  for (const [number, step] of stepsOf(undo.steps).entries()) {
    const [vertex, original] = step.slice(-4);
    // A vertex that no earlier step has named is a copy that this one makes.
    if (spins[vertex] === 0) spins[vertex] = spins[original];
    const restored = unwind({ ...everyVertex, steps: step }, [spins]);
    if (restored.some((spin, v) => spin !== spins[v] * spins[0])) {
      throw cutOff(`reduction ${number + 1} of presolve, which removes vertex ${vertex}`);
    }
  }
  return undo.members.map((members) => Int8Array.from(members, (vertex) => spins[vertex]));
}
