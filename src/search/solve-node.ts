/** Solves one node: propagate, try to exhaust it, bound it, and failing all that choose how to split it. */
import { gramOf } from "../../bounds/gram.js";
import type { Bound, Relaxation, WarmStart } from "../../bounds/relaxation.js";
import { restrict } from "../../bounds/subproblem.js";
import { inherit } from "../../bounds/warm-start.js";
import { roundDown } from "../../core/lattice.js";
import type { Merge } from "../../core/merges.js";
import { partitionOf } from "../../core/merges.js";
import { mix, Random } from "../../core/random.js";
import { propagate } from "../enumeration/propagate.js";
import { loadBound } from "./bounds.js";
import { choosePair } from "./branching.js";
import { exhaust } from "./exhaust.js";
import type { Job } from "./job.js";
import type { Node, Outcome, Reason } from "./node.js";
import type { NodeSolver, NodeSolverFactory, Surroundings, Work } from "./node-solver.js";
import { Scout, type Site } from "./scout.js";
import { reserveFor, tighten, type Verdict } from "./tighten.js";

export const createNodeSolver: NodeSolverFactory = async (job, surroundings) =>
  new Solver(job, surroundings, ...(await Promise.all([loadBound(job.bound), Scout.create(job, surroundings)])));

/** A node once propagation has done what it can. */
interface Settled extends Site {
  readonly node: Node;
  readonly forced: readonly Merge[];
}

const VIOLATED: Reason = { kind: "search", trace: Int32Array.of(0) };

class Solver implements NodeSolver {
  /** For the weights of the one node that is being solved. */
  private readonly memory: Float64Array;

  constructor(
    private readonly job: Job,
    private readonly surroundings: Surroundings,
    private readonly bound: Bound,
    private readonly scout: Scout,
  ) {
    this.memory = new Float64Array(job.problem.size ** 2);
  }

  hunt(seed: number): void {
    this.scout.hunt(new Random(seed));
  }

  *solve(node: Node): Work<Outcome> {
    const { job, surroundings, scout } = this;
    const settled = this.settle(node);
    if (!settled) return this.closed([], -Infinity, VIOLATED);
    const { forced, problem } = settled;
    if (settled.isRoot) yield* scout.open(settled);
    const closure = yield* exhaust(job, surroundings, settled);
    if (closure) return this.closed(forced, closure.bound, closure.reason);
    if (surroundings.timeLeft() <= 0) return { kind: "stopped", forced, bound: node.bound };
    const relaxation = this.bound(problem, {
      warm: this.warmStart(settled),
      random: new Random(node.seed),
      useCuts: job.cuts,
      aim: 4 << node.depth <= surroundings.workers && node.depth < 20 ? "split" : "prune",
      tuning: job.tuning,
      timeLeft: () => surroundings.timeLeft() - reserveFor(problem.size),
      notice: surroundings.notice,
    });
    try {
      return this.conclude(settled, relaxation, yield* tighten(settled, relaxation, scout, surroundings));
    } finally {
      relaxation.release?.();
    }
  }

  /** Undefined if a row is violated. */
  private settle(node: Node): Settled | undefined {
    const root = this.job.problem;
    const partition = partitionOf(root.size, node.merges);
    const problem = restrict(root, partition, this.memory);
    const forced = propagate(problem)?.map((literal) => ({
      vertex: 0,
      literal: 2 * partition.leaders[literal >> 1] + (literal & 1),
    }));
    const common = { node, isRoot: node.depth === 0, random: new Random(mix(node.seed, 2)) };
    if (!forced?.length) return forced && { ...common, forced, partition, problem };
    const finer = partitionOf(root.size, [...node.merges, ...forced]);
    return { ...common, forced, partition: finer, problem: restrict(root, finer, this.memory) };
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

  private conclude(
    { node, forced, partition, problem }: Settled,
    relaxation: Relaxation,
    { kind, certificate }: Verdict,
  ): Outcome {
    const { job } = this;
    const { incumbent } = this.surroundings;
    if (certificate.bound < incumbent.target)
      return this.closed(forced, certificate.bound, { kind: "certificate", certificate });
    const bound = roundDown(certificate.bound, incumbent.lattice);
    const open =
      bound < node.bound
        ? { forced, bound, certificate: job.proof ? certificate : undefined }
        : { forced, bound: node.bound };
    if (kind === "stopped") return { kind, ...open };
    const warm = relaxation.warmStart();
    const [i, j] = choosePair(job.branching, problem, gramOf(relaxation, problem.size), warm.diagonal);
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
