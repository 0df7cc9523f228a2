import type { Subproblem } from "../../bounds/subproblem.js";
import { type DepthFirstOptions, type DepthFirstResult, DepthFirstSearch } from "../../src/enumeration/depth-first.js";

/** One slice of `budget` work. */
export function searchDepthFirst(
  problem: Subproblem,
  options: DepthFirstOptions & { readonly budget: number },
): DepthFirstResult {
  const search = new DepthFirstSearch(problem, options);
  try {
    return search.advance(options.budget);
  } finally {
    search.close();
  }
}
