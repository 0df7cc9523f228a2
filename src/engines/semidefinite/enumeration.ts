/**
 * Closing a node without a relaxation: by a Gray code if it has no rows, and else by meeting in the middle or by
 * depth-first search. The first two take a known time. The open nodes never hold more points than the root, so once the
 * relaxations have cost a share of what enumerating the root would, all further nodes are enumerated.
 */
import { type Solution, satisfies } from "../../../core/maxcut.js";
import { lift } from "../../../core/merges.js";
import { sumAt } from "../../../core/terms.js";
import { DepthFirstSearch } from "../../enumeration/depth-first.js";
import { enumerateInSlices, MOST_ENUMERATED, WORK_PER_POINT } from "../../enumeration/gray-code.js";
import { MeetInTheMiddle, MOST_SUMMED_BITS } from "../../enumeration/meet-in-the-middle.js";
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
  /** That share. */
  relaxingShare: 0.1,
  /** A larger node would take more than seconds, which neither other workers nor a checkpoint could share. */
  largestDue: 36,
  /** The most work for meeting in the middle. Where many points meet the rows the objective matters, and a bound can use it. */
  meeting: { node: 1e6, root: 3e8, rootWithFew: 3e10, fewMatches: 1e4 },
  /** Work between pauses. */
  slice: 2e6,
  /** The search is first given a small share of what bounding the node costs, which is cubic in its size. */
  trial: { fixed: 2e5, cubic: 0.1 },
  /** Where the linear engine comes next, whose root costs far less, a trial is at most this. */
  trialBeforeLinear: 3e6,
  /** It goes on while it looks set to end within so many trials. At the root it may save the whole tree. */
  trials: { first: 1, most: 8 },
  rootTrials: { first: 20, most: 2000 },
} as const;

export function* tryEnumeration(
  job: EngineJob,
  context: SearchContext,
  local: LocalProblem,
  /** The work that this worker has put into relaxations. */
  relaxing: number,
  isBeforeLinear = false,
): Work<Enumerated | undefined> {
  const { problem, partition } = local;
  if (problem.size > 1 && !job.enumeration) return undefined;
  if (problem.rows.lower.length > 0)
    return (
      (yield* searchDepthFirst(job, context, local, isBeforeLinear)) ?? (yield* meetInTheMiddle(job, context, local))
    );
  const isDue = relaxing * context.workers >= PARAMETERS.relaxingShare * WORK_PER_POINT * 2 ** (job.problem.size - 1);
  if (problem.size > (isDue ? (job.proof ? MOST_ENUMERATED : PARAMETERS.largestDue) : PARAMETERS.largestEnumerated))
    return undefined;
  let best: Solution | undefined;
  for (const latest of enumerateInSlices(problem)) {
    if (best && context.timeLeft() <= 0) return undefined;
    if (latest !== best) context.incumbent.offer(lift(partition, latest.spins));
    best = latest;
    if (problem.size > MOST_ENUMERATED) yield;
  }
  return best && { bound: best.value, leaf: { kind: "enumeration" } };
}

/** A proof has no such leaf, so there it only finds points, and only at the root. */
function* meetInTheMiddle(
  job: EngineJob,
  { incumbent, timeLeft }: SearchContext,
  { problem, partition, isRoot }: LocalProblem,
): Work<Enumerated | undefined> {
  if (problem.size - 1 > MOST_SUMMED_BITS || (job.proof && !isRoot)) return undefined;
  const search = new MeetInTheMiddle(problem);
  const isFew = isRoot && search.matches <= PARAMETERS.meeting.fewMatches;
  if (search.work > PARAMETERS.meeting[isFew ? "rootWithFew" : isRoot ? "root" : "node"]) return undefined;
  const { objective } = job.problem;
  let bound = -Infinity;
  for (const points = search.points(); ; yield) {
    const next = points.next();
    if (next.done) return next.value && !job.proof ? { bound, leaf: { kind: "enumeration" } } : undefined;
    for (const spins of next.value.map((point) => lift(partition, point))) {
      if (!satisfies(job.problem, spins)) continue;
      bound = Math.max(bound, sumAt(objective, spins));
      incumbent.offer(spins);
    }
    if (timeLeft() <= 0) return undefined;
  }
}

function* searchDepthFirst(
  job: EngineJob,
  { incumbent, timeLeft }: SearchContext,
  { problem, partition, isRoot }: LocalProblem,
  isBeforeLinear: boolean,
): Work<Enumerated | undefined> {
  const search = new DepthFirstSearch(problem, {
    threshold: incumbent.threshold,
    step: incumbent.lattice.step,
    trace: job.proof,
    accept: (spins) => job.problem.longRows.length === 0 || satisfies(job.problem, lift(partition, spins)),
  });
  const trial = Math.min(
    PARAMETERS.trial.fixed + PARAMETERS.trial.cubic * problem.size ** 3,
    isBeforeLinear ? PARAMETERS.trialBeforeLinear : Infinity,
  );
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
