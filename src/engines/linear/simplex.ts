/** The relaxation of a problem with rows, by the simplex method: rounds of cuts, dives for feasible points, and branching. */
import type { Highs } from "highs";
import type { Spins } from "../../../core/terms.js";
import type { Work } from "../../search/node-solver.js";
import type { SavedBasis } from "./basis.js";
import type { PairColumns } from "./columns.js";
import type { Conflicts } from "./conflicts.js";
import { type Fixings, FREE, type Requirement } from "./fixings.js";
import type { Inequality, RowSides } from "./inequalities.js";
import { LinearProgram } from "./linear-program.js";
import type { LinearWarmStart } from "./progress.js";
import { PseudoCosts } from "./pseudo-costs.js";
import type { LinearMultipliers, LinearRelaxation, Standing } from "./relaxation.js";
import { Separation } from "./separation.js";

const PARAMETERS = {
  /** Rounds of cuts on a node. Those of triangles are not counted. */
  mostRounds: { first: 60, later: 1 },
  /** They end once the last few have gained less than this share of what all have, and of the gap. */
  stall: { rounds: 4, share: 0.01 },
  /** Rounds or nodes for which a slack cut stays in the program. */
  patience: { first: 3, later: 10 },
  /** A dive that backtracks takes this many times the steps of its descent, and keeps so many of the latest choices open. */
  backtracking: { length: 2, depth: 16 },
  tolerance: 1e-6,
};

/** A value to try for a bit, under fixings that leave these rows. */
interface DiveStep {
  readonly fixings: Fixings;
  readonly rows: readonly Requirement[];
  readonly bit: number;
  readonly value: number;
}

let loading: Promise<Highs> | undefined;

/** It takes a tenth of a second, once in each thread. */
export function loadHighs(): Promise<Highs> {
  loading ??= import("highs").then(({ default: load }) => (load as unknown as () => Promise<Highs>)());
  return loading;
}

export class Simplex implements LinearRelaxation {
  private readonly program: LinearProgram;
  private readonly separation: Separation;
  private readonly pseudoCosts: PseudoCosts;
  private readonly rows: readonly Inequality[];
  private readonly bits: number;
  /** The program's value before each round of cuts on this node. */
  private values: number[] = [];
  /** Those before this node. */
  private earlierIterations = 0;

  constructor(
    highs: Highs,
    columns: PairColumns,
    sides: readonly RowSides[],
    private readonly conflicts: Conflicts | undefined,
    private readonly useCuts: boolean,
    private readonly timeLeft: () => number,
  ) {
    this.bits = columns.size - 1;
    this.rows = sides.flat().filter((side) => side !== undefined);
    this.program = new LinearProgram(highs, columns, sides, timeLeft);
    this.separation = new Separation(columns, this.rows, conflicts, this.program, timeLeft);
    this.pseudoCosts = new PseudoCosts(this.bits);
  }

  get x(): Float64Array {
    return this.program.x;
  }

  get work(): number {
    return this.program.work + this.separation.work;
  }

  *nextRound({ fixed }: Fixings, standing: Standing): Work<LinearMultipliers | undefined> {
    const { program, separation } = this;
    // A value that was cut off has not closed the node, so the program is now solved to its end.
    const isResumed = standing.history.length > 0 && program.status === "cut-off";
    const isMoved = standing.history.length === 0 || isResumed || this.isOutside(fixed);
    if (standing.history.length === 0) [this.values, this.earlierIterations] = [[], program.iterations];
    else if (!isMoved) {
      const cuts = this.program.status === "optimal" ? this.nextCuts(standing) : [];
      if (cuts.length === 0 || standing.isFirst)
        separation.keep(program.removeIdle(PARAMETERS.patience[standing.isFirst ? "first" : "later"]));
      if (cuts.length === 0) return undefined;
      program.add(cuts);
    }
    program.restrict(fixed);
    yield* program.solve(isResumed || standing.isFirst ? -Infinity : standing.target);
    return program.multipliers();
  }

  basis(): SavedBasis | undefined {
    return this.program.basis();
  }

  startFrom(basis: SavedBasis): void {
    this.program.startFrom(basis);
  }

  rounded(): Spins {
    return Int8Array.from({ length: this.bits + 1 }, (_, vertex) => (vertex > 0 && this.x[vertex - 1] > 0.5 ? -1 : 1));
  }

  /**
   * Sets the fractional bit that is nearest to 1, or clears it where that fails, until none is left. Under conflicts the
   * last steps lose the most and cost the least, so the dive then backtracks for a while.
   */
  *dive(node: Fixings, target: number): Work<Spins | undefined> {
    const { length, depth } = PARAMETERS.backtracking;
    const open: DiveStep[] = [];
    let step: DiveStep | undefined;
    let best: Spins | undefined;
    let fixings = yield* this.solved(node.copy(), this.rows, target);
    for (let steps = 0, last = Infinity; this.timeLeft() > 0; steps++, yield) {
      const bit = fixings ? this.largestFractional() : -1;
      if (fixings && bit >= 0) {
        const rows = fixings.remainders(step?.rows ?? this.rows);
        open.splice(0, open.length - (this.conflicts ? depth : 0));
        open.push({ fixings, rows, bit, value: 0 }, { fixings, rows, bit, value: 1 });
      } else if (fixings || step?.value !== 1) {
        if (fixings) [best, target] = [this.rounded(), this.program.value + 1];
        last = Math.min(last, this.conflicts ? length * steps : steps);
      }
      step = open.pop();
      if (!step || steps >= last) break;
      fixings = yield* this.after(step, target);
    }
    return best;
  }

  branchingColumn({ fixed }: Fixings, target: number, basis?: SavedBasis): Work<number> {
    return this.pseudoCosts.choose(this.program, basis, fixed, target, this.timeLeft);
  }

  learn({ column, value, bound: before }: LinearWarmStart, side: number, bound: number): void {
    const { status } = this.program;
    if (status === "optimal" || status === "cut-off") this.pseudoCosts.observe(column, value, side, before - bound);
  }

  release(): void {
    this.program.release();
  }

  /** Or -1 if no bit is fractional. */
  private largestFractional(): number {
    const { x } = this;
    let bit = -1;
    for (let b = 0; b < this.bits; b++)
      if (x[b] > PARAMETERS.tolerance && x[b] < 1 - PARAMETERS.tolerance && (bit < 0 || x[b] > x[bit])) bit = b;
    return bit;
  }

  private *after({ fixings, rows, bit, value }: DiveStep, target: number): Work<Fixings | undefined> {
    const deeper = fixings.copy();
    return deeper.fix(bit, value) ? yield* this.solved(deeper, rows, target) : undefined;
  }

  /** The same fixings, propagated and solved. Undefined if they leave no point that reaches the target. */
  private *solved(fixings: Fixings, rows: readonly Requirement[], target: number): Work<Fixings | undefined> {
    const { program } = this;
    if (!fixings.propagate(rows, this.conflicts)) return undefined;
    program.restrict(fixings.fixed);
    return (yield* program.solve(target)) !== "optimal" || program.value < target ? undefined : fixings;
  }

  /** Whether a bit was fixed away from the point. */
  private isOutside(fixed: Int8Array): boolean {
    if (this.program.status !== "optimal") return false;
    for (let bit = 0; bit < this.bits; bit++)
      if (fixed[bit] !== FREE && Math.abs(fixed[bit] - this.x[bit]) > 1e-3) return true;
    return false;
  }

  private nextCuts({ isFirst, target }: Standing): Inequality[] {
    const { values, separation, program } = this;
    const triangles = separation.triangles();
    if (triangles.length > 0 || !this.useCuts) return triangles;
    const { stall, mostRounds } = PARAMETERS;
    if (values.push(program.value) > mostRounds[isFirst ? "first" : "later"]) return [];
    const gain = (values.at(-1 - stall.rounds) ?? Infinity) - program.value;
    return gain <= stall.share * Math.min(values[0] - program.value, program.value - target)
      ? []
      : separation.cuts(isFirst, program.iterations - this.earlierIterations);
  }
}
