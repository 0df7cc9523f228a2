/** The bounding loop, the same for every relaxation. */
import { certifyAt, certifyBelow, findSafeBound, safeBound } from "../../../bounds/certify.js";
import { bestDiagonal } from "../../../bounds/diagonal.js";
import type { Certificate } from "../../../bounds/multipliers.js";
import type { Relaxation, RelaxationProgress } from "../../../bounds/relaxation.js";
import { isSparse, type Subproblem } from "../../../bounds/subproblem.js";
import { roundDown } from "../../../core/lattice.js";
import { project } from "../../../core/merges.js";
import type { Pausing } from "../../../core/pausing.js";
import type { Spins } from "../../../core/terms.js";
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

/** The time that is left for a relaxation, which must leave enough for a safe bound. */
export function beforeCertifying(problem: Subproblem, timeLeft: () => number): () => number {
  const { share, perVertex } = PARAMETERS.sparseCertifying;
  const kept = isSparse(problem)
    ? Math.min(share * Math.max(0, timeLeft()), certifyingTime(problem.size) + perVertex * problem.size)
    : certifyingTime(problem.size);
  return () => timeLeft() - kept;
}

export function safeBoundOf(
  problem: Subproblem,
  relaxation: Relaxation,
  refinements: number,
  timeLeft: () => number,
): Pausing<Certificate | undefined> {
  const most = isSparse(problem) ? PARAMETERS.mostSparseRefinements : Infinity;
  return findSafeBound(problem, relaxation.multipliers(), Math.min(most, refinements), timeLeft);
}

/** Tightens a node's bound until it prunes the node, or branching looks cheaper than more rounds, or time is up. */
export function* boundNode(
  local: LocalProblem,
  relaxation: Relaxation,
  heuristics: PrimalHeuristics,
  context: SearchContext & { readonly boundingTimeLeft: () => number },
  usesIdleCores: boolean,
): Work<NodeBound> {
  const { incumbent, timeLeft, boundingTimeLeft } = context;
  const { problem, isRoot } = local;
  const { willBranch, reportsBound, newDiagonal } = PARAMETERS;
  let best: Certificate | undefined;
  function* bestSoFar({ polished }: RelaxationProgress): Pausing<Certificate | undefined> {
    const latest = yield* safeBoundOf(problem, relaxation, polished ? PARAMETERS.refinements.polished : 0, timeLeft);
    if (latest && latest.bound < (best?.bound ?? Infinity)) best = latest;
    return best;
  }
  for (let slices = 1, rounds = 0, attempts = 0, pointIsDue = 0; ; slices++) {
    let progress = relaxation.advance(incumbent.target);
    for (; progress.paused; progress = relaxation.advance(incumbent.target)) {
      yield;
      if (boundingTimeLeft() <= 0) return { certificate: yield* bestSoFar(progress), isStopped: true, slices };
    }
    if (progress.moved) yield* heuristics.afterRound(local, relaxation, progress.estimate, ++rounds);
    const point =
      slices >= pointIsDue || progress.exhausted || isSparse(problem)
        ? pointToCertify(local, progress, context)
        : undefined;
    // Each attempt costs as much as a slice, so they are spaced ever wider.
    if (point) pointIsDue = slices + Math.sqrt(++attempts) - 0.5;
    const certificate = yield* certifyPruning(problem, relaxation, progress, context, point);
    if (certificate) return { certificate, slices };
    if (boundingTimeLeft() <= 0) return { certificate: yield* bestSoFar(progress), isStopped: true, slices };
    if (progress.exhausted) {
      yield* heuristics.beforeBranching(local, relaxation);
      const { estimate, rough, polished } = progress;
      const found = rough ? best : yield* bestSoFar(progress);
      const isLoose =
        polished && found && found.bound - estimate > newDiagonal.gapShare * (estimate - incumbent.target);
      const isWorthIt = isLoose && problem.rows.lower.length > 0 && problem.size <= newDiagonal.size;
      return { certificate: isWorthIt ? withNewDiagonal(local, relaxation, found) : found, estimate, slices };
    }
    yield* heuristics.afterSlice(local, progress);
    const isHard =
      slices === willBranch.slices && problem.size >= willBranch.size && progress.estimate > incumbent.target;
    if (isRoot && isHard && !usesIdleCores) yield { kind: "will-branch" };
    const isDue = isSparse(problem) ? progress.settled : slices % reportsBound.slices === 0;
    const reported = isRoot && isDue && problem.size >= reportsBound.size ? yield* bestSoFar(progress) : undefined;
    yield reported && { kind: "bound", bound: roundDown(reported.bound, incumbent.lattice) };
  }
}

function withNewDiagonal(
  { problem, random }: LocalProblem,
  relaxation: Relaxation,
  certificate: Certificate,
): Certificate {
  const diagonal = bestDiagonal(problem, certificate, relaxation.factor(), random);
  const other = safeBound(problem, { ...certificate, diagonal }, PARAMETERS.refinements.polished);
  return other.bound < certificate.bound ? other : certificate;
}

/** Where single precision cannot resolve a step of the lattice, the incumbent may still be the node's optimum. */
function pointToCertify(
  { partition, problem }: LocalProblem,
  { estimate, polished }: RelaxationProgress,
  { incumbent: { target, best, lattice } }: SearchContext,
): Spins | undefined {
  const precision = PARAMETERS.singlePrecision * Math.abs(estimate - problem.constant);
  const isClose = Math.abs(estimate - target) < precision && lattice.step < 2 * precision;
  return isClose && best && (polished || !isSparse(problem)) ? project(partition, best.spins) : undefined;
}

/** A certificate under the incumbent's target, if the multipliers give one as they are or at the point. */
function* certifyPruning(
  problem: Subproblem,
  relaxation: Relaxation,
  { promising, polished }: RelaxationProgress,
  { incumbent: { target }, timeLeft }: SearchContext,
  point?: Spins,
): Pausing<Certificate | undefined> {
  if (isSparse(problem) && !polished) return undefined;
  const certificate = promising ? yield* certifyBelow(problem, relaxation.multipliers(), target, timeLeft) : undefined;
  return certificate ?? (point && (yield* certifyAt(problem, relaxation.multipliers(), point, target, timeLeft)));
}
