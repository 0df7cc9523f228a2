/** Closing a node without a relaxation, by trying all of its points that matter. */
import { satisfies } from "../../core/maxcut.js";
import { lift } from "../../core/merges.js";
import { DepthFirstSearch } from "../enumeration/depth-first.js";
import { enumerate } from "../enumeration/gray-code.js";
import type { Job } from "./job.js";
import type { Reason } from "./node.js";
import type { Surroundings, Work } from "./node-solver.js";
import type { Site } from "./scout.js";

export interface Closure {
  readonly bound: number;
  readonly reason: Reason;
}

/** Enumerating this many vertices costs about as much as one round of the bound. */
const ENUMERATED = 18;
/** Work between pauses, in the search's units of about a nanosecond. */
const SLICE = 2e6;

export function* exhaust(
  job: Job,
  surroundings: Surroundings,
  { problem, partition, isRoot }: Site,
): Work<Closure | undefined> {
  const { incumbent, timeLeft } = surroundings;
  const { size, rows } = problem;
  if (size > 1 && !job.enumeration) return undefined;
  if (rows.lower.length === 0) {
    const best = size <= ENUMERATED ? enumerate(problem) : undefined;
    if (best) incumbent.offer(lift(partition, best.spins));
    return best && { bound: best.value, reason: { kind: "enumeration" } };
  }
  const search = new DepthFirstSearch(problem, {
    threshold: incumbent.threshold,
    step: incumbent.lattice.step,
    trace: job.proof,
    accept: (spins) => job.problem.longRows.length === 0 || satisfies(job.problem, lift(partition, spins)),
  });
  // A trial costs a small share of bounding the node. The search goes on while it looks set to end within the limit.
  const trial = (2e5 + size ** 3 * 0.1) * (isRoot ? 20 : 1);
  const limit = (isRoot ? 100 : 8) * trial;
  try {
    for (;;) {
      const { complete, bound, best, trace, work, covered } = search.advance(
        Math.min(SLICE, trial),
        incumbent.threshold,
      );
      if (best) incumbent.offer(lift(partition, best));
      if (complete) return { bound, reason: { kind: "search", trace: trace ?? new Int32Array() } };
      if ((work >= trial && work > covered * limit) || timeLeft() <= 0) return undefined;
      yield;
    }
  } finally {
    search.close();
  }
}
