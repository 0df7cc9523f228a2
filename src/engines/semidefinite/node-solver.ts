/** The node loop: propagate, enumerate if that is quick, bound, and branch on a node that is still open. */
import type { Certificate } from "../../../bounds/multipliers.js";
import type { Bound, Relaxation, WarmStart } from "../../../bounds/relaxation.js";
import { inherit } from "../../../bounds/warm-start.js";
import { roundDown } from "../../../core/lattice.js";
import { type Merge, partitionOf } from "../../../core/merges.js";
import { Random } from "../../../core/random.js";
import type { Closed, Node, Outcome, Stopped } from "../../search/node.js";
import type { NodeSolver, SearchContext, Work } from "../../search/node-solver.js";
import { closingBound, SETTLED } from "../common/closing.js";
import type { EngineJob } from "../common/options.js";
import type { StructuredSearch } from "../common/structured-search.js";
import { beforeCertifying, boundNode } from "./bounding.js";
import { loadBound } from "./bounds.js";
import { choosePair } from "./branching.js";
import { tryEnumeration } from "./enumeration.js";
import { withFixings } from "./fixing.js";
import { shareKernels, stopSharingKernels } from "./kernel-threads.js";
import type { SemidefiniteLeaf } from "./leaves.js";
import { type LocalProblem, localProblemOf, type Restriction, restrictionFor } from "./local-problem.js";
import { PARAMETERS } from "./parameters.js";
import { PrimalHeuristics } from "./primal-heuristics.js";
import { structuredSearchesFor } from "./structured-searches.js";

export async function createSemidefiniteSolver(job: EngineJob, context: SearchContext): Promise<SemidefiniteSolver> {
  const method = await loadBound(job.bound);
  const checked = job.debugSolution ? (await import("./debug-cuts.js")).checkingCuts : undefined;
  const heuristics = await PrimalHeuristics.create(job, context, method);
  return new SemidefiniteSolver(
    job,
    context,
    method.bound,
    restrictionFor(job, method),
    heuristics,
    await structuredSearchesFor(job, context, (work) => heuristics.afterSearch(work)),
    checked,
  );
}

export class SemidefiniteSolver implements NodeSolver {
  private relaxing = 0;

  constructor(
    private readonly job: EngineJob,
    private readonly context: SearchContext,
    private readonly bound: Bound,
    private readonly restricted: Restriction,
    private readonly heuristics: PrimalHeuristics,
    private readonly searches: readonly StructuredSearch[],
    private readonly checked?: (relaxation: Relaxation, local: LocalProblem, job: EngineJob) => Relaxation,
  ) {}

  runHeuristics(seed: number): void {
    this.heuristics.whileIdle(seed);
  }

  /** Of its relaxations, in units of about a nanosecond. */
  get work(): number {
    return this.relaxing;
  }

  /** Closes the node if that needs no relaxation. */
  *enumerate(node: Node): Work<Closed | undefined> {
    const outcome = yield* this.solve(node, false);
    return outcome.kind === "closed" ? outcome : undefined;
  }

  *solve(node: Node, relaxes = true): Work<Outcome> {
    const { job, context, heuristics } = this;
    const local = localProblemOf(job.problem, node, this.restricted);
    if (!local) return this.close([], -Infinity, SETTLED);
    const { forced } = local;
    if (local.isRoot) yield* heuristics.beforeRoot(local);

    const searched = yield* this.search(node, forced);
    if (searched) return searched;
    const enumerated = yield* tryEnumeration(job, context, local, this.relaxing, !relaxes);
    if (enumerated) return this.close(forced, enumerated.bound, enumerated.leaf);
    if (!relaxes || context.timeLeft() <= 0) return { kind: "stopped", forced, ...this.betterBound(node) };

    const boundingTimeLeft = beforeCertifying(local.problem, context.timeLeft);
    const relaxation = this.relax(node, local, boundingTimeLeft);
    const isShared = local.isRoot && shareKernels(local.problem.size, context);
    try {
      const { certificate, estimate, isStopped, slices } = yield* boundNode(
        local,
        relaxation,
        heuristics,
        { ...context, boundingTimeLeft },
        isShared,
      );
      const { fixed: perSlice, perEntry, withRows } = PARAMETERS.sliceWork;
      const { size, rows } = local.problem;
      this.relaxing += slices * (perSlice + perEntry * size ** 2) * (rows.lower.length > 0 ? withRows : 1);
      if (certificate && certificate.bound < context.incumbent.target) {
        return this.close(forced, certificate.bound, { kind: "certificate", certificate });
      }
      const { bound } = this.betterBound(node, certificate);
      const late = local.isRoot && !isStopped && (yield* this.search({ ...node, bound }, forced, this.relaxing));
      if (late) return late;
      const open = { forced, ...this.betterBound(node, certificate) };
      if (isStopped) return { kind: "stopped", ...open };
      const branching = { forced, ...this.branch(local, relaxation) };
      // A proof has no record for such fixings.
      const fixed = job.proof ? branching : withFixings(branching, local, relaxation, context.incumbent, certificate);
      return { kind: "branched", ...open, estimate, ...fixed };
    } finally {
      relaxation.release?.();
      if (isShared) stopSharingKernels();
    }
  }

  private *search(node: Node, forced: readonly Merge[], spent?: number): Work<Outcome | undefined> {
    for (const search of this.searches) {
      const outcome = yield* search.solve(node, forced, spent);
      if (outcome) return outcome;
      if (node.depth > 0 && search.settles && (yield* search.settles(this.relaxing)))
        return { kind: "closed", forced, bound: this.context.incumbent.threshold };
    }
    return undefined;
  }

  private relax(node: Node, local: LocalProblem, timeLeft: () => number): Relaxation {
    const { job, context } = this;
    const relaxation = this.bound(local.problem, {
      warm: this.warmStart(node, local),
      random: new Random(node.seed),
      useCuts: job.cuts,
      inheritedBound: node.bound,
      reportsBound: context.isLate?.(),
      aim: PARAMETERS.workersPerEarlyNode * 2 ** node.depth <= context.workers ? "split" : "prune",
      tuning: job.tuning,
      timeLeft,
      notice: context.notice,
    });
    return this.checked?.(relaxation, local, job) ?? relaxation;
  }

  private warmStart({ warm, merges }: Node, { partition, problem }: LocalProblem): WarmStart | undefined {
    if (!warm) return undefined;
    const parent = partitionOf(this.job.problem.size, merges.slice(0, -1));
    const image = parent.leaders.map((vertex) => partition.literalOf[vertex]);
    return inherit(warm as WarmStart, image, problem.size);
  }

  /** The node's own bound, or its parent's where that is as good. */
  private betterBound(node: Node, certificate?: Certificate): Pick<Stopped, "bound" | "certificate"> {
    const own = roundDown(certificate?.bound ?? Infinity, this.context.incumbent.lattice);
    const bound = Math.min(own, ...this.searches.map((search) => search.bound ?? Infinity));
    return bound < node.bound
      ? { bound, certificate: this.job.proof ? certificate : undefined }
      : { bound: node.bound };
  }

  private branch({ problem, partition }: LocalProblem, relaxation: Relaxation): { split: Merge; warm: WarmStart } {
    const warm = relaxation.warmStart();
    const [i, j] = choosePair(this.job.branching, problem, relaxation, warm.diagonal);
    return { split: { vertex: partition.leaders[i], literal: 2 * partition.leaders[j] }, warm };
  }

  private close(forced: readonly Merge[], value: number, leaf: SemidefiniteLeaf): Closed {
    const bound = closingBound(value, this.context.incumbent);
    return { kind: "closed", forced, bound, leaf: this.job.proof ? leaf : undefined };
  }
}
