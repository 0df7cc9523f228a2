/** Solves one node: propagate, try to exhaust it, bound it, and failing all that choose how to split it. */
import { certifyAt, certifyBelow, safeBound } from "../../bounds/certify.js";
import { gramOf } from "../../bounds/gram.js";
import type { Certificate } from "../../bounds/multipliers.js";
import type { Subproblem } from "../../bounds/problem.js";
import { mix, Random } from "../../bounds/random.js";
import type { Bound, Progress, Relaxation, WarmStart } from "../../bounds/relaxation.js";
import { inherit } from "../../bounds/warm-start.js";
import { roundDown } from "../reformulate/maxcut.js";
import { loadBound } from "./bounds.js";
import { choosePair } from "./branching.js";
import { exhaust } from "./exhaust.js";
import type { Job } from "./job.js";
import type { Merge, Node, Outcome, Reason } from "./node.js";
import type { NodeSolver, NodeSolverFactory, Surroundings, Work } from "./node-solver.js";
import { propagate } from "./propagate.js";
import { lower, type Partition, partitionOf, restrict } from "./restrict.js";
import { Scout } from "./scout.js";

export const createNodeSolver: NodeSolverFactory = async (job, surroundings) =>
  new Solver(
    job,
    surroundings,
    ...(await Promise.all([loadBound(job.bound), Scout.create(job, surroundings.incumbent)])),
  );

/** A node once propagation has done what it can. */
interface Settled {
  readonly node: Node;
  readonly forced: readonly Merge[];
  readonly partition: Partition;
  readonly problem: Subproblem;
}

type Verdict = { readonly kind: "closed" | "branched" | "stopped"; readonly certificate: Certificate };

const VIOLATED: Reason = { kind: "search", trace: Int32Array.of(0) };

class Solver implements NodeSolver {
  constructor(
    private readonly job: Job,
    private readonly surroundings: Surroundings,
    private readonly bound: Bound,
    private readonly scout: Scout,
  ) {}

  hunt(seed: number): void {
    this.scout.fromRandomPoint(new Random(seed), "hunt");
  }

  *solve(node: Node): Work<Outcome> {
    const { job, surroundings, scout } = this;
    const settled = this.settle(node);
    if (!settled) return this.closed([], -Infinity, VIOLATED);
    const { forced, partition, problem } = settled;
    if (node.depth === 0 && problem.size > 18) scout.fromRandomPoint(new Random(mix(node.seed, 2)), "opening");
    if (node.depth === 0 && job.consult) yield* scout.fromUser("root", partition, new Float64Array(problem.size));
    const closure = yield* exhaust(job, surroundings, problem, partition, node.depth === 0);
    if (closure) return this.closed(forced, closure.bound, closure.reason);
    if (surroundings.timeLeft() <= 0) return { kind: "stopped", forced, bound: node.bound };
    const relaxation = this.bound(problem, {
      warm: this.warmStart(settled),
      random: new Random(node.seed),
      useCuts: job.cuts,
      aim: 4 << node.depth <= surroundings.workers && node.depth < 20 ? "split" : "prune",
      tuning: job.tuning,
      timeLeft: surroundings.timeLeft,
      notice: surroundings.notice,
    });
    try {
      return yield* this.conclude(settled, relaxation, yield* this.tighten(settled, relaxation));
    } finally {
      relaxation.release?.();
    }
  }

  /** Undefined if a row is violated. */
  private settle(node: Node): Settled | undefined {
    const root = this.job.problem;
    const partition = partitionOf(root.size, node.merges);
    const problem = restrict(root, partition);
    const forced = propagate(problem)?.map((literal) => ({
      vertex: 0,
      literal: 2 * partition.leaders[literal >> 1] + (literal & 1),
    }));
    if (!forced?.length) return forced && { node, forced, partition, problem };
    const finer = partitionOf(root.size, [...node.merges, ...forced]);
    return { node, forced, partition: finer, problem: restrict(root, finer) };
  }

  private warmStart({ node: { warm, merges }, partition, problem }: Settled): WarmStart | undefined {
    if (!warm) return undefined;
    const parent = partitionOf(this.job.problem.size, merges.slice(0, -1));
    return inherit(
      warm,
      parent.leaders.map((vertex) => partition.literalOf[vertex]),
      problem.size,
    );
  }

  /** Tightens the bound until the node is closed, or branching looks cheaper than more rounds, or time is up. */
  private *tighten(settled: Settled, relaxation: Relaxation): Work<Verdict> {
    const { job, scout } = this;
    const { incumbent, timeLeft } = this.surroundings;
    const { node, partition, problem } = settled;
    const random = new Random(mix(node.seed, 3));
    /** Milliseconds that a safe bound may take on a slow machine. It is computed that much before the time limit. */
    const reserve = 5e-8 * problem.size ** 3;
    let last: Certificate | undefined;
    for (let slice = 1; ; slice++) {
      const progress = relaxation.advance(incumbent.target);
      if (progress.moved && (node.depth === 0 || slice % (job.tuning.roundEvery ?? 1) === 0))
        scout.fromRelaxation(relaxation, progress.estimate, partition, node.depth === 0, random);
      if (progress.moved && job.consult) yield* scout.fromUser("bounding", partition, gramOf(relaxation, problem.size));
      const certificate = this.certify(settled, relaxation, progress);
      if (certificate) return { kind: "closed", certificate };
      if (timeLeft() < reserve) last ??= safeBound(problem, relaxation.multipliers());
      if (last && timeLeft() <= 0) return { kind: "stopped", certificate: last };
      if (progress.exhausted) return { kind: "branched", certificate: safeBound(problem, relaxation.multipliers()) };
      if (node.depth === 0 && slice === 12 && problem.size >= 80 && !progress.promising) yield { kind: "hard" };
      const report = node.depth === 0 && problem.size >= 300 && slice % 8 === 0 && !last;
      yield report
        ? { kind: "bound", bound: roundDown(safeBound(problem, relaxation.multipliers()).bound, incumbent.lattice) }
        : undefined;
    }
  }

  private certify(
    { partition, problem }: Settled,
    relaxation: Relaxation,
    { estimate, promising }: Progress,
  ): Certificate | undefined {
    const { target, best } = this.surroundings.incumbent;
    const certificate = promising ? certifyBelow(problem, relaxation.multipliers(), target) : undefined;
    // Single precision cannot come closer than this to the node's optimum, but the incumbent may be that optimum.
    if (certificate || !best || Math.abs(estimate - target) > 3e-4 * Math.abs(estimate - problem.constant))
      return certificate;
    const point = lower(partition, best.spins);
    return point && certifyAt(problem, relaxation.multipliers(), point, target);
  }

  private *conclude(
    { node, forced, partition, problem }: Settled,
    relaxation: Relaxation,
    { kind, certificate }: Verdict,
  ): Work<Outcome> {
    const { job } = this;
    const { incumbent } = this.surroundings;
    if (kind === "branched" && job.consult)
      yield* this.scout.fromUser("node", partition, gramOf(relaxation, problem.size));
    if (certificate.bound < incumbent.target)
      return this.closed(forced, certificate.bound, { kind: "certificate", certificate });
    const bound = roundDown(certificate.bound, incumbent.lattice);
    const open =
      bound < node.bound
        ? { forced, bound, certificate: job.proof ? certificate : undefined }
        : { forced, bound: node.bound };
    if (kind === "stopped") return { kind, ...open };
    const warm = relaxation.warmStart();
    const [i, j] = choosePair(job.branching, problem, gramOf(relaxation, problem.size), warm.diagonal, job.tuning);
    return {
      kind: "branched",
      ...open,
      split: { vertex: partition.leaders[i], literal: 2 * partition.leaders[j] },
      warm,
    };
  }

  private closed(forced: readonly Merge[], value: number, reason: Reason): Outcome {
    const { lattice, threshold } = this.surroundings.incumbent;
    const bound = roundDown(value, lattice);
    if (!(bound <= threshold)) throw new Error("a node was about to be closed above the incumbent");
    return { kind: "closed", forced, bound, reason: this.job.proof ? reason : undefined };
  }
}
