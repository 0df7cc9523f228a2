/** Closing a node without a relaxation: by a Gray code if it is small, and by depth-first search if it has rows. */
import { satisfies } from "../../../core/maxcut.js";
import { lift } from "../../../core/merges.js";
import { DepthFirstSearch } from "../../enumeration/depth-first.js";
import { enumerate } from "../../enumeration/gray-code.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import type { EngineJob } from "../common/options.js";
import type { SemidefiniteLeaf } from "./leaves.js";
import type { LocalProblem } from "./local-problem.js";

export interface Enumerated {
  readonly bound: number;
  readonly leaf: SemidefiniteLeaf;
}

/** Work is in the depth-first search's units, of about a nanosecond. */
const PARAMETERS = {
  /** Enumerating this many vertices costs about as much as one round of the bound. */
  largestEnumerated: 18,
  /** Work between pauses. */
  slice: 2e6,
  /** The search is first given a small share of what bounding the node costs, which is cubic in its size. */
  trial: { fixed: 2e5, cubic: 0.1 },
  /** It goes on while it looks set to end within so many trials. At the root it may save the whole tree. */
  trials: { first: 1, most: 8 },
  rootTrials: { first: 20, most: 2000 },
} as const;

export function* tryEnumeration(
  job: EngineJob,
  context: SearchContext,
  local: LocalProblem,
): Work<Enumerated | undefined> {
  const { problem, partition } = local;
  if (problem.size > 1 && !job.enumeration) return undefined;
  if (problem.rows.lower.length > 0) return yield* searchDepthFirst(job, context, local);
  const best = problem.size <= PARAMETERS.largestEnumerated ? enumerate(problem) : undefined;
  if (best) context.incumbent.offer(lift(partition, best.spins));
  return best && { bound: best.value, leaf: { kind: "enumeration" } };
}

function* searchDepthFirst(
  job: EngineJob,
  { incumbent, timeLeft }: SearchContext,
  { problem, partition, isRoot }: LocalProblem,
): Work<Enumerated | undefined> {
  const search = new DepthFirstSearch(problem, {
    threshold: incumbent.threshold,
    step: incumbent.lattice.step,
    trace: job.proof,
    accept: (spins) => job.problem.longRows.length === 0 || satisfies(job.problem, lift(partition, spins)),
  });
  const trial = PARAMETERS.trial.fixed + PARAMETERS.trial.cubic * problem.size ** 3;
  const { first, most } = isRoot ? PARAMETERS.rootTrials : PARAMETERS.trials;
  const slice = Math.min(PARAMETERS.slice, first * trial);
  try {
    for (;;) {
      const { complete, bound, best, trace, work, covered } = search.advance(slice, incumbent.threshold);
      if (best) incumbent.offer(lift(partition, best));
      if (complete) return { bound, leaf: { kind: "search", trace: trace ?? new Int32Array() } };
      if ((work >= first * trial && work > covered * most * trial) || timeLeft() <= 0) return undefined;
      yield;
    }
  } finally {
    search.close();
  }
}
