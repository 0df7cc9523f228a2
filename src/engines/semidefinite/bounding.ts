/** The bounding loop, the same for every relaxation. */
import { certifyAt, certifyBelow, safeBound } from "../../../bounds/certify.js";
import type { Certificate } from "../../../bounds/multipliers.js";
import type { Relaxation, RelaxationProgress } from "../../../bounds/relaxation.js";
import { roundDown } from "../../../core/lattice.js";
import { project } from "../../../core/merges.js";
import type { Incumbent } from "../../search/incumbent.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import type { LocalProblem } from "./local-problem.js";
import { PARAMETERS } from "./parameters.js";
import type { PrimalHeuristics } from "./primal-heuristics.js";

export interface NodeBound {
  /** Missing if none would have been better than the bound that the node came with. */
  readonly certificate?: Certificate;
  /** What more work would have certified, if the node is to be branched. */
  readonly estimate?: number;
  /** Whether a limit ended the work. */
  readonly isStopped?: boolean;
  readonly slices: number;
}

/** Milliseconds that a safe bound may take. It is computed that long before the time limit. */
export function certifyingTime(size: number): number {
  return PARAMETERS.certifyingCost * size ** 3;
}

/** Tightens a node's bound until it prunes the node, or branching looks cheaper than more rounds, or time is up. */
export function* boundNode(
  local: LocalProblem,
  relaxation: Relaxation,
  heuristics: PrimalHeuristics,
  { incumbent, timeLeft }: SearchContext,
  usesIdleCores: boolean,
): Work<NodeBound> {
  const { problem, isRoot } = local;
  const { willBranch, reportsBound } = PARAMETERS;
  let best: Certificate | undefined;
  const bestSoFar = ({ polished }: RelaxationProgress): Certificate => {
    const latest = safeBound(problem, relaxation.multipliers(), polished ? PARAMETERS.refinements.polished : 0);
    if (!best || latest.bound < best.bound) best = latest;
    return best;
  };
  for (let slices = 1, rounds = 0; ; slices++) {
    let progress = relaxation.advance(incumbent.target);
    for (; progress.paused; progress = relaxation.advance(incumbent.target)) {
      yield;
      if (timeLeft() <= certifyingTime(problem.size))
        return { certificate: bestSoFar(progress), isStopped: true, slices };
    }
    if (progress.moved) yield* heuristics.afterRound(local, relaxation, progress.estimate, ++rounds);
    const certificate = certifyPruning(local, relaxation, progress, incumbent);
    if (certificate) return { certificate, slices };
    if (timeLeft() <= certifyingTime(problem.size))
      return { certificate: bestSoFar(progress), isStopped: true, slices };
    if (progress.exhausted) {
      yield* heuristics.beforeBranching(local, relaxation);
      return { certificate: progress.rough ? best : bestSoFar(progress), estimate: progress.estimate, slices };
    }
    yield* heuristics.afterSlice(local);
    const isHard =
      slices === willBranch.slices && problem.size >= willBranch.size && progress.estimate > incumbent.target;
    if (isRoot && isHard && !usesIdleCores) yield { kind: "will-branch" };
    const reports = isRoot && slices % reportsBound.slices === 0 && problem.size >= reportsBound.size;
    yield reports ? { kind: "bound", bound: roundDown(bestSoFar(progress).bound, incumbent.lattice) } : undefined;
  }
}

/** A certificate under the incumbent's target, if the multipliers give one. */
function certifyPruning(
  { partition, problem }: LocalProblem,
  relaxation: Relaxation,
  { estimate, promising }: RelaxationProgress,
  { target, best, lattice }: Incumbent,
): Certificate | undefined {
  const certificate = promising ? certifyBelow(problem, relaxation.multipliers(), target) : undefined;
  // Where single precision cannot resolve a step of the lattice, the incumbent may still be the node's optimum.
  const precision = PARAMETERS.singlePrecision * Math.abs(estimate - problem.constant);
  const isClose = Math.abs(estimate - target) < precision && lattice.step < 2 * precision;
  const point = !certificate && isClose && best && project(partition, best.spins);
  return point ? certifyAt(problem, relaxation.multipliers(), point, target) : certificate;
}
