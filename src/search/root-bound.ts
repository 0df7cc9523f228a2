/** Bounds without a tree. */
import { safeBound } from "../../bounds/certify.js";
import { bound as lowRank } from "../../bounds/low-rank/index.js";
import type { Certificate } from "../../bounds/multipliers.js";
import { restrict } from "../../bounds/subproblem.js";
import type { MaxCut, Solution } from "../../core/maxcut.js";
import { partitionOf } from "../../core/merges.js";
import { Random } from "../../core/random.js";
import { NO_ROWS } from "../../core/rows.js";
import { loadBound } from "./bounds.js";
import { Incumbent } from "./incumbent.js";
import type { Job } from "./job.js";
import type { Surroundings } from "./node-solver.js";
import { Scout } from "./scout.js";
import { reserveFor } from "./tighten.js";

export interface RootBound {
  /** Rigorous, and not rounded to the lattice. */
  readonly bound: number;
  readonly solution?: Solution;
  readonly certificate: Certificate;
}

/** Works on the root's relaxation for as long as it improves, giving way to the event loop between slices. */
export async function rootBound(
  job: Job,
  { timeLeft, notice }: Pick<Surroundings, "timeLeft" | "notice">,
): Promise<RootBound> {
  const incumbent = new Incumbent(job);
  const [bound, scout] = await Promise.all([loadBound(job.bound), Scout.create(job, { incumbent, timeLeft })]);
  const partition = partitionOf(job.problem.size, []);
  const problem = restrict(job.problem, partition);
  const random = new Random(job.seed);
  const early = (): number => timeLeft() - reserveFor(problem.size);
  const relaxation = bound(problem, {
    random,
    useCuts: job.cuts,
    aim: "converge",
    tuning: job.tuning,
    timeLeft: early,
    notice,
  });
  for (;;) {
    const { estimate, moved, exhausted } = relaxation.advance(-Infinity);
    if (moved) scout.round({ problem, partition, isRoot: true, random }, relaxation, estimate);
    if (exhausted || early() <= 0) break;
    await new Promise(setImmediate);
  }
  const certificate = safeBound(problem, relaxation.multipliers(), early() > 0 ? 10 : 0);
  relaxation.release?.();
  return { bound: certificate.bound, solution: incumbent.best, certificate };
}

/** Rigorous bounds on the objective over all points, rows ignored, from the basic semidefinite relaxation. */
export function basicRange(maxcut: MaxCut): { lower: number; upper: number } {
  const problem = restrict({ ...maxcut, rows: NO_ROWS }, partitionOf(maxcut.size, []));
  const highest = (weights: Float64Array): number => {
    const setting = { random: new Random(1), useCuts: false, tuning: {}, timeLeft: () => Infinity, notice: () => {} };
    const relaxation = lowRank({ ...problem, weights }, { ...setting, aim: "converge" });
    while (!relaxation.advance(-Infinity).exhausted);
    const { bound } = safeBound({ ...problem, weights }, relaxation.multipliers(), 4);
    relaxation.release?.();
    return bound;
  };
  return { lower: -highest(problem.weights.map((weight) => -weight)), upper: highest(problem.weights) };
}
