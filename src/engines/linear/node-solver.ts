/** Branch and cut. The node loop: propagate, relax in rounds, certify and fix by reduced costs, and branch on a column. */
import { roundDown } from "../../../core/lattice.js";
import { satisfies } from "../../../core/maxcut.js";
import { isLinear } from "../../../core/rows.js";
import { sumAt } from "../../../core/terms.js";
import type { Closed, Node, Outcome } from "../../search/node.js";
import type { NodeSolver, SearchContext, Work } from "../../search/node-solver.js";
import { closingBound, SETTLED } from "../common/closing.js";
import type { EngineJob } from "../common/options.js";
import { columnsOf, type PairColumns } from "./columns.js";
import { Conflicts } from "./conflicts.js";
import { Fixings, FREE } from "./fixings.js";
import { type Inequality, type RowSide, sidesOf } from "./inequalities.js";
import { certificateOf } from "./leaves.js";
import { Packing } from "./packing.js";
import { LinearHeuristics } from "./primal-heuristics.js";
import { isLinearWarmStart, type LinearWarmStart, type RoundBound } from "./progress.js";
import { certify, type LinearMultipliers, type LinearRelaxation } from "./relaxation.js";

/** With more nonzeros, one call of HiGHS takes longer than a signal may wait, and the rows are left to propagation. */
const MOST_SIMPLEX_NONZEROS = 1e6;
/** A bound within this share of a step from the incumbent can hardly improve. */
const CONVERGED = 1e-3;

/** What the rounds on a node have proven. */
interface Bounding {
  /** On the points that the fixings keep, and on those that they do not. */
  bound: number;
  excluded: number;
  multipliers?: LinearMultipliers;
}

export async function createLinearSolver(job: EngineJob, context: SearchContext): Promise<LinearSolver> {
  const { problem } = job;
  const columns = columnsOf(problem);
  const sides = sidesOf(problem.rows, columns);
  const nonzeros = columns.weight.length + problem.rows.weight.length;
  const inequalities = sides.flat().filter((side) => side !== undefined);
  let relaxation: LinearRelaxation;
  let conflicts: Conflicts | undefined;
  if (sides.length > 0 && nonzeros <= MOST_SIMPLEX_NONZEROS) {
    const { loadHighs, Simplex } = await import("./simplex.js");
    if (!job.proof) conflicts = Conflicts.of(inequalities, columns.size - 1);
    relaxation = new Simplex(await loadHighs(), columns, sides, conflicts, job.cuts, context.timeLeft);
  } else relaxation = new Packing(columns, context.timeLeft);
  if (job.debugSolution) (await import("./debug-cuts.js")).checkInequalities(relaxation, columns, job.debugSolution);
  // The checker propagates a quadratic row in its own way.
  const isChecked = ({ origin }: Inequality): boolean => !job.proof || isLinear(problem.rows, (origin as RowSide).row);
  return new LinearSolver(
    job,
    context,
    columns,
    inequalities.filter(isChecked),
    conflicts,
    relaxation,
    await LinearHeuristics.create(job, context, columns, relaxation),
  );
}

export class LinearSolver implements NodeSolver {
  /** Of the latest node. */
  history: RoundBound[] = [];
  /** The share of its free columns that were fractional, if it was branched. */
  fractionalShare = 0;
  private isFirst = true;

  constructor(
    private readonly job: EngineJob,
    private readonly context: SearchContext,
    private readonly columns: PairColumns,
    /** Those that are propagated. */
    private readonly rows: readonly Inequality[],
    private readonly conflicts: Conflicts | undefined,
    private readonly relaxation: LinearRelaxation,
    private readonly heuristics: LinearHeuristics,
  ) {}

  get work(): number {
    return this.relaxation.work;
  }

  runHeuristics(seed: number): void {
    this.heuristics.whileIdle(seed);
  }

  release(): void {
    this.relaxation.release?.();
  }

  *solve(node: Node): Work<Outcome> {
    const { job, context, relaxation, heuristics } = this;
    const fixings = new Fixings(this.columns, node.merges);
    if (!fixings.propagate(this.rows, this.conflicts)) return this.close(undefined, -Infinity, () => SETTLED);
    if (node.depth === 0) yield* heuristics.beforeRoot(node);
    if (isLinearWarmStart(node.warm) && node.warm.basis) relaxation.startFrom?.(node.warm.basis);
    const bounding = yield* this.tighten(node, fixings, "prune");
    const { excluded, multipliers } = bounding;
    const certificate = (): object | undefined => multipliers && certificateOf(this.columns, multipliers);
    if (bounding.bound < context.incumbent.target)
      return this.close(fixings, Math.max(bounding.bound, excluded), certificate);
    if (!fixings.fixed.includes(FREE)) {
      const spins = fixings.point();
      context.incumbent.offer(spins);
      const value = satisfies(job.problem, spins) ? sumAt(job.problem.objective, spins) : -Infinity;
      return this.close(fixings, Math.max(value, excluded), () => SETTLED);
    }

    const own = roundDown(bounding.bound, context.incumbent.lattice);
    const open =
      own < node.bound ? { bound: own, certificate: job.proof ? certificate() : undefined } : { bound: node.bound };
    if (context.timeLeft() <= 0) return { kind: "stopped", forced: job.proof ? fixings.forced : [], ...open };
    const x = relaxation.x.slice();
    const free = x.filter((_, column) => fixings.fixed[column] === FREE);
    this.fractionalShare = free.filter((value) => Math.min(value, 1 - value) > 1e-3).length / free.length;
    const basis = relaxation.basis?.();
    const column = yield* relaxation.branchingColumn(fixings, context.incumbent.target, basis);
    yield* heuristics.beforeBranching(node, fixings);
    const warm: LinearWarmStart = { column, value: x[column], bound: bounding.bound, basis };
    const split = fixings.mergeFor(column, x[column] > 0.5 ? 1 : 0);
    return {
      kind: "branched",
      forced: fixings.forced,
      excluded: roundDown(excluded, context.incumbent.lattice),
      ...open,
      estimate: bounding.bound,
      split,
      warm,
    };
  }

  /** The bound of the node's relaxation, however far under the incumbent's target that is. */
  *relax(node: Node): Work<number> {
    const fixings = new Fixings(this.columns, node.merges);
    if (!fixings.propagate(this.rows, this.conflicts)) return -Infinity;
    yield* this.heuristics.beforeRoot(node);
    const { bound } = yield* this.tighten(node, fixings, "converge");
    return fixings.fixed.includes(FREE) ? bound : sumAt(this.job.problem.objective, fixings.point());
  }

  private *tighten(node: Node, fixings: Fixings, aim: "prune" | "converge"): Work<Bounding> {
    const { relaxation, columns, isFirst } = this;
    const { incumbent, timeLeft } = this.context;
    const bounding: Bounding = { bound: Infinity, excluded: -Infinity };
    const history: RoundBound[] = [];
    [this.history, this.isFirst] = [history, false];
    const target = (): number =>
      aim === "prune" ? incumbent.target : incumbent.threshold + CONVERGED * incumbent.lattice.step;
    // A proof has no record for fixing by reduced costs.
    const fixes = aim === "prune" && !this.job.proof;
    while (bounding.bound >= target() && fixings.fixed.includes(FREE) && timeLeft() > 0) {
      const standing = { history, target: target(), isFirst };
      const multipliers = yield* this.heuristics.during(relaxation.nextRound(fixings, standing), node);
      if (!multipliers) break;
      const { bound, needed, excluded } = certify(columns, fixings, multipliers, fixes ? target() : -Infinity);
      if (history.length === 0 && isLinearWarmStart(node.warm))
        relaxation.learn?.(node.warm, fixings.fixed[node.warm.column], bound);
      if (bound < bounding.bound) [bounding.bound, bounding.multipliers] = [bound, multipliers];
      history.push({ bound: bounding.bound, work: relaxation.work });
      if (bounding.bound < target()) break;
      if (needed.length > 0) {
        bounding.excluded = Math.max(bounding.excluded, excluded);
        const isLeft =
          needed.every((literal) => fixings.fix(literal >> 1, literal & 1)) &&
          fixings.propagate(this.rows, this.conflicts);
        if (!isLeft) return { ...bounding, bound: -Infinity };
      }
      yield* this.heuristics.afterRound(node, standing);
      const reported = roundDown(Math.max(bounding.bound, incumbent.threshold), incumbent.lattice);
      yield node.depth === 0 ? { kind: "bound", bound: reported } : undefined;
    }
    return bounding;
  }

  private close(fixings: Fixings | undefined, value: number, leaf: () => object | undefined): Closed {
    const bound = closingBound(value, this.context.incumbent);
    return this.job.proof
      ? { kind: "closed", forced: fixings?.forced ?? [], bound, leaf: leaf() }
      : { kind: "closed", forced: [], bound };
  }
}
