/**
 * A node is only a list of merges, so either engine can solve it, and its children go to the one whose warm start they
 * carry. At the root the two bounds are compared. Under a linear root, the semidefinite engine is tried on the cores that
 * fixing leaves, and keeps those on which it does far better.
 */
import { l1Norm } from "../../../core/terms.js";
import type { Branched, Node, Outcome } from "../../search/node.js";
import type { NodeSolver, SearchContext, Work } from "../../search/node-solver.js";
import type { EngineJob } from "../common/options.js";
import type { LinearSolver } from "../linear/node-solver.js";
import { isLinearWarmStart, type RoundBound, recentGain } from "../linear/progress.js";
import { semidefinite } from "../semidefinite/index.js";
import type { SemidefiniteSolver } from "../semidefinite/node-solver.js";
import { PARAMETERS } from "./parameters.js";

export async function createRace(job: EngineJob, context: SearchContext): Promise<NodeSolver> {
  const race = new Race(job, context);
  await race.prepare();
  return race;
}

class Race implements NodeSolver {
  private linear?: LinearSolver;
  private semidefinite?: SemidefiniteSolver;
  private readonly fits: boolean;
  private readonly hasRows: boolean;
  /** For nodes that have lost their warm starts, as a checkpoint's have. */
  private winner?: "linear" | "semidefinite";
  private lostWork = 0;
  /** The linear nodes under the root that were branched, and how far their bounds fell from their parents', in all. */
  private branchings = 0;
  private falls = 0;

  constructor(
    private readonly job: EngineJob,
    private readonly context: SearchContext,
  ) {
    this.fits = semidefinite.takes(job.problem, job);
    this.hasRows = job.problem.rows.lower.length > 0;
  }

  /** Loads the engine that goes first, whose heuristics an idle worker runs. */
  async prepare(): Promise<void> {
    for (const pause of this.fits && this.hasRows ? this.loadSemidefinite() : this.loadLinear())
      if (pause?.kind === "loading") await pause.done;
  }

  runHeuristics(seed: number): void {
    (this.linear ?? this.semidefinite)?.runHeuristics(seed);
  }

  release(): void {
    this.linear?.release();
  }

  *solve(node: Node): Work<Outcome> {
    const engine = node.warm ? (isLinearWarmStart(node.warm) ? "linear" : "semidefinite") : this.winner;
    if (engine === "semidefinite" && this.takes(node.merges.length))
      return yield* (yield* this.loadSemidefinite()).solve(node);
    if (engine || !this.fits) return yield* this.afterLinear(node, yield* (yield* this.loadLinear()).solve(node));
    const outcome = yield* this.hasRows ? this.rootWithRows(node) : this.graphRoot(node);
    if (outcome.kind === "branched") this.winner = isLinearWarmStart(outcome.warm) ? "linear" : "semidefinite";
    return outcome;
  }

  /** The odd cycles get a few rounds to show that the graph is nearly planar. */
  private *graphRoot(node: Node): Work<Outcome> {
    const { planar, leastGain, narrowGap } = PARAMETERS;
    const { objective } = this.job.problem;
    const l1 = l1Norm(objective);
    const narrow = (narrowGap * l1) / objective.weight.length;
    const rounds = planar.rounds * Math.max(1, this.job.problem.size / planar.size);
    const linear = yield* this.loadLinear();
    const isBehind = (history: readonly RoundBound[]): boolean => {
      if (history.length < planar.leastRounds) return false;
      const gap = history[history.length - 1].bound - this.context.incumbent.target;
      const allowed = planar.gap * l1 * Math.max(1, rounds / history.length) ** 2;
      return gap > allowed || (gap > narrow && history.length > rounds && recentGain(history) < leastGain * gap);
    };
    const first = yield* until(linear.solve(node), () => isBehind(linear.history));
    if (!first) return yield* (yield* this.loadSemidefinite()).solve(node);
    return first.kind !== "branched" || this.gapOf(first) <= narrow ? first : yield* this.trySemidefinite(node, first);
  }

  /** Enumeration comes first, since it settles many small models in less time than HiGHS takes to load. */
  private *rootWithRows(node: Node): Work<Outcome> {
    const enumerated = yield* (yield* this.loadSemidefinite()).enumerate(node);
    if (enumerated) return enumerated;
    if (this.context.timeLeft() <= 0) return { kind: "stopped", forced: [], bound: node.bound };
    const linear = yield* this.loadLinear();
    const first = yield* linear.solve(node);
    const isGood = first.kind !== "branched" || linear.fractionalShare < PARAMETERS.manyFractional;
    return isGood ? first : yield* this.trySemidefinite(node, first);
  }

  private *afterLinear(node: Node, outcome: Outcome): Work<Outcome> {
    if (outcome.kind !== "branched") return outcome;
    const subtree = this.subtreeWork(node, outcome);
    if (!this.takes(node.merges.length + outcome.forced.length)) return outcome;
    const size = this.job.problem.size - node.merges.length - outcome.forced.length;
    const expected = PARAMETERS.workPerEntry[this.hasRows ? "rows" : "graph"] * size ** 2;
    if (this.hasRows && subtree < expected) return outcome;
    if (this.lostWork + expected > PARAMETERS.trialShare * (this.linear?.work ?? 0)) return outcome;
    const before = this.semidefinite?.work ?? 0;
    const tried = yield* this.trySemidefinite(node, outcome);
    if (tried === outcome) this.lostWork += Math.max(expected, (this.semidefinite?.work ?? 0) - before);
    return tried;
  }

  /** What the linear engine would spend under a node, if each branching lowered the bound by the mean so far. */
  private subtreeWork({ warm }: Node, outcome: Branched): number {
    if (!isLinearWarmStart(warm) || outcome.estimate === undefined) return Infinity;
    this.falls += Math.max(0, warm.bound - outcome.estimate);
    const levels = (this.gapOf(outcome) * ++this.branchings) / this.falls;
    return (2 ** levels * (this.linear?.work ?? 0)) / this.branchings;
  }

  private *trySemidefinite(node: Node, first: Branched): Work<Outcome> {
    const second = yield* (yield* this.loadSemidefinite()).solve(after(node, first));
    const isClose = second.kind === "branched" && this.gapOf(second) >= PARAMETERS.gapShare * this.gapOf(first);
    // Without an incumbent the gaps are alike, and the semidefinite engine's heuristics and enumeration count for more.
    return isClose && this.context.incumbent.best ? first : joined(first, second);
  }

  /** Whether the semidefinite engine takes what so many merges leave. */
  private takes(merges: number): boolean {
    return this.fits || this.job.problem.size - merges - 1 <= semidefinite.maxBits;
  }

  private gapOf({ bound, estimate = bound }: Branched): number {
    return Math.min(estimate, bound + this.context.incumbent.lattice.step) - this.context.incumbent.threshold;
  }

  private *loadLinear(): Work<LinearSolver> {
    const create = async (): Promise<void> => {
      this.linear = await (await import("../linear/node-solver.js")).createLinearSolver(this.job, this.context);
    };
    while (!this.linear) yield { kind: "loading", done: create() };
    return this.linear;
  }

  private *loadSemidefinite(): Work<SemidefiniteSolver> {
    const create = async (): Promise<void> => {
      const { createSemidefiniteSolver } = await import("../semidefinite/node-solver.js");
      this.semidefinite = await createSemidefiniteSolver(this.job, this.context);
    };
    while (!this.semidefinite) yield { kind: "loading", done: create() };
    return this.semidefinite;
  }
}

/** Undefined if the work was given up. */
function* until(work: Work<Outcome>, givesUp: () => boolean): Work<Outcome | undefined> {
  for (let next = work.next(); ; next = work.next(yield next.value)) {
    if (next.done) return next.value;
    if (givesUp()) return undefined;
  }
}

/** The node with what one engine has fixed and proven, for the other. */
function after(node: Node, { forced, bound }: Branched): Node {
  return { ...node, merges: [...node.merges, ...forced], bound, warm: undefined };
}

/** The semidefinite engine's outcome, as one for the node that the linear engine was given. */
function joined(first: Branched, second: Outcome): Outcome {
  const forced = [...first.forced, ...second.forced];
  const excluded = first.excluded ?? -Infinity;
  if (second.kind === "closed") return { ...second, forced, bound: Math.max(second.bound, excluded) };
  const certificate = second.certificate ?? first.certificate;
  if (second.kind === "stopped") return second.bound < first.bound ? { ...second, forced, certificate } : first;
  return { ...second, forced, certificate, excluded: Math.max(excluded, second.excluded ?? -Infinity) };
}
