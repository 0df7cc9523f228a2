/** Bounds without a tree. */
import { safeBound } from "../../../bounds/certify.js";
import { bound as lowRank } from "../../../bounds/low-rank/index.js";
import { restrict } from "../../../bounds/subproblem.js";
import type { MaxCut } from "../../../core/maxcut.js";
import { partitionOf } from "../../../core/merges.js";
import { Random } from "../../../core/random.js";
import { NO_ROWS } from "../../../core/rows.js";
import { l1Norm } from "../../../core/terms.js";
import { Incumbent } from "../../search/incumbent.js";
import type { SearchContext } from "../../search/node-solver.js";
import type { RootBound } from "../common/engine.js";
import type { EngineJob } from "../common/options.js";
import { beforeCertifying, certifyingTime, safeBoundOf } from "./bounding.js";
import { loadBound } from "./bounds.js";
import { shareKernels, stopSharingKernels } from "./kernel-threads.js";
import { restrictionFor } from "./local-problem.js";
import { PARAMETERS } from "./parameters.js";
import { PrimalHeuristics } from "./primal-heuristics.js";

export async function rootBound(
  job: EngineJob,
  { timeLeft, notice, idleCores }: Pick<SearchContext, "timeLeft" | "notice" | "idleCores">,
): Promise<RootBound> {
  const incumbent = new Incumbent(job);
  const method = await loadBound(job.bound);
  const partition = partitionOf(job.problem.size, []);
  const problem = restrictionFor(job, method)(partition);
  const boundingTimeLeft = beforeCertifying(problem, timeLeft);
  const heuristics = await PrimalHeuristics.create(job, { incumbent, timeLeft: boundingTimeLeft }, method);
  const random = new Random(job.seed);
  const relaxation = method.bound(problem, {
    random,
    useCuts: job.cuts,
    aim: "converge",
    tuning: job.tuning,
    timeLeft: boundingTimeLeft,
    notice,
  });
  shareKernels(problem.size, { idleCores });
  let hasMoved = false;
  let bound = Infinity;
  const certify = async (refinements: number): Promise<void> => {
    const work = safeBoundOf(problem, relaxation, refinements, timeLeft);
    let step = work.next();
    for (; !step.done; step = work.next()) await new Promise(setImmediate);
    bound = Math.min(bound, step.value?.bound ?? Infinity);
  };
  // A small problem gets a first round even with no time at all.
  while (boundingTimeLeft() > 0 || (!hasMoved && certifyingTime(problem.size) < PARAMETERS.lateRefinement / 10)) {
    const { estimate, moved, exhausted, settled } = relaxation.advance(-Infinity);
    hasMoved ||= moved;
    if (moved && boundingTimeLeft() > 0)
      heuristics.round({ problem, partition, forced: [], isRoot: true, random }, relaxation, estimate);
    if (exhausted) break;
    // A stop may leave no time for a sparse node's last certificate.
    if (settled) await certify(0);
    await new Promise(setImmediate);
  }
  const isInTime =
    timeLeft() > PARAMETERS.refinements.polished * certifyingTime(problem.size) - PARAMETERS.lateRefinement;
  const refinements =
    boundingTimeLeft() > 0 ? PARAMETERS.refinements.root : isInTime ? PARAMETERS.refinements.polished : 0;
  // Multipliers that have not moved prove nothing.
  if (hasMoved) await certify(refinements);
  stopSharingKernels();
  relaxation.release?.();
  return { bound: bound < Infinity ? bound : l1Norm(job.problem.objective), solution: incumbent.best };
}

/** Rigorous bounds on the objective over all points, rows ignored, from the basic semidefinite relaxation. */
export function basicRange(maxcut: MaxCut): { lower: number; upper: number } {
  const problem = restrict({ ...maxcut, rows: NO_ROWS }, partitionOf(maxcut.size, []));
  const highest = (weights: Float64Array): number => {
    const options = { random: new Random(1), useCuts: false, tuning: {}, timeLeft: () => Infinity, notice: () => {} };
    const relaxation = lowRank({ ...problem, weights }, { ...options, aim: "converge" });
    while (!relaxation.advance(-Infinity).exhausted);
    const { bound } = safeBound({ ...problem, weights }, relaxation.multipliers(), PARAMETERS.refinements.range);
    relaxation.release?.();
    return bound;
  };
  return { lower: -highest(problem.weights.map((weight) => -weight)), upper: highest(problem.weights) };
}
