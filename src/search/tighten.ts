/** The bounding loop, the same for every bound. */
import { certifyAt, certifyBelow, safeBound } from "../../bounds/certify.js";
import type { Certificate } from "../../bounds/multipliers.js";
import type { Relaxation, RelaxationProgress } from "../../bounds/relaxation.js";
import { roundDown } from "../../core/lattice.js";
import { lower } from "../../core/merges.js";
import type { Incumbent } from "./incumbent.js";
import type { Surroundings, Work } from "./node-solver.js";
import type { Scout, Site } from "./scout.js";

export interface Verdict {
  readonly kind: "closed" | "branched" | "stopped";
  readonly certificate: Certificate;
}

/** A root that is not about to close after so many slices, and is this large, is worth starting threads for. */
const HARD = { slices: 8, size: 80 };
/** A root this large takes long enough that its bound is worth reporting, once in so many slices. */
const SLOW = { slices: 8, size: 400 };

/** Milliseconds that a safe bound may take. It is computed that long before the time limit. */
export function reserveFor(size: number): number {
  return 4e-8 * size ** 3;
}

/** Tightens a node's bound until it is closed, or branching looks cheaper than more rounds, or time is up. */
export function* tighten(
  site: Site,
  relaxation: Relaxation,
  scout: Scout,
  { incumbent, timeLeft }: Surroundings,
): Work<Verdict> {
  const { problem, isRoot } = site;
  let best: Certificate | undefined;
  const bestSoFar = (): Certificate => {
    const latest = safeBound(problem, relaxation.multipliers());
    if (!best || latest.bound < best.bound) best = latest;
    return best;
  };
  for (let slice = 1, rounds = 0; ; slice++) {
    const progress = relaxation.advance(incumbent.target);
    if (progress.moved) yield* scout.afterRound(site, relaxation, progress.estimate, ++rounds);
    const certificate = certify(site, relaxation, progress, incumbent);
    if (certificate) return { kind: "closed", certificate };
    if (timeLeft() <= reserveFor(problem.size)) return { kind: "stopped", certificate: bestSoFar() };
    if (progress.exhausted) {
      yield* scout.beforeBranching(site, relaxation);
      return { kind: "branched", certificate: bestSoFar() };
    }
    if (isRoot && slice === HARD.slices && problem.size >= HARD.size && progress.estimate > incumbent.target)
      yield { kind: "hard" };
    const reports = isRoot && slice % SLOW.slices === 0 && problem.size >= SLOW.size;
    yield reports ? { kind: "bound", bound: roundDown(bestSoFar().bound, incumbent.lattice) } : undefined;
  }
}

function certify(
  { partition, problem }: Site,
  relaxation: Relaxation,
  { estimate, promising }: RelaxationProgress,
  { target, best, lattice }: Incumbent,
): Certificate | undefined {
  const certificate = promising ? certifyBelow(problem, relaxation.multipliers(), target) : undefined;
  // Single precision can hardly come closer than this to the node's optimum, but the incumbent may be that optimum.
  const precision = 3e-4 * Math.abs(estimate - problem.constant);
  const isClose = Math.abs(estimate - target) < precision && lattice.step < 2 * precision;
  const point = !certificate && isClose && best && lower(partition, best.spins);
  return point ? certifyAt(problem, relaxation.multipliers(), point, target) : certificate;
}
