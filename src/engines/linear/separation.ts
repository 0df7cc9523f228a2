/** Finds the cuts for a round of the simplex method, and keeps those that have left the program for later nodes. */
import { cycles, type SeparatorHandle } from "../../../native/cycles.js";
import type { PairColumns } from "./columns.js";
import type { Conflicts } from "./conflicts.js";
import { gomoryCuts } from "./gomory-cuts.js";
import { type Inequality, normOf, oddCycle, slackAt } from "./inequalities.js";
import type { LinearProgram } from "./linear-program.js";
import { rowCuts } from "./row-cuts.js";
import { SparseSum } from "./sparse-sum.js";

const PARAMETERS = {
  /** The least distance from the point to a cut that is worth adding. */
  leastEfficacy: 1e-4,
  /** A product's inequality is added if it is violated by more. */
  tolerance: 1e-6,
  /** Of rounding cuts in a round: a fixed number, and one for so many rows. */
  mostCuts: { fixed: 100, rowsPerCut: 4 },
  /** The most that the cosine between two cuts of a round may be. */
  mostParallel: 0.9,
  /** A cut may have so many columns, and this share of the bits more. Dense ones slow every iteration. */
  density: { fixed: 100, share: 0.1 },
  /** Under the root, cliques are sought once a node has taken so many iterations, beside which a further round is cheap. */
  cliqueIterations: 100,
  /** Cuts that wait outside the program. The oldest give way. */
  poolSize: 2000,
  cycles: { reach: 2000, work: 2e6, leastViolation: 0.02, edgeLength: 0.001, mostUses: 2 },
  /** Work is in units of about a nanosecond. */
  workPerCoefficient: 100,
};

export class Separation {
  work = 0;
  private pool: Inequality[] = [];
  private readonly sum: SparseSum;
  private readonly separator?: SeparatorHandle;

  constructor(
    private readonly columns: PairColumns,
    private readonly rows: readonly Inequality[],
    private readonly conflicts: Conflicts | undefined,
    private readonly program: LinearProgram,
    private readonly timeLeft: () => number,
  ) {
    this.sum = new SparseSum(columns.weight.length);
    if (columns.weight.length >= columns.size) this.separator = cycles().separatorCreate(columns.size, columns);
  }

  /** A triangle's inequality is found again as quickly as it is looked up. */
  keep(cuts: readonly Inequality[]): void {
    this.pool.push(...cuts.filter(({ origin }) => origin.kind !== "cycle").slice(-PARAMETERS.poolSize));
    this.pool = this.pool.slice(-PARAMETERS.poolSize);
  }

  /** Those that tie each product to its two bits (Fortet, 1960). Without them, the relaxation is not of the model. */
  triangles(): Inequality[] {
    const { from, to, size } = this.columns;
    const { x } = this.program;
    const cuts: Inequality[] = [];
    for (let c = size - 1; c < x.length; c++) {
      const [i, j] = [from[c] - 1, to[c] - 1];
      if (x[i] - x[j] - x[c] > PARAMETERS.tolerance) cuts.push(oddCycle([2 * i + 1, 2 * c, 2 * j]));
      if (x[j] - x[i] - x[c] > PARAMETERS.tolerance) cuts.push(oddCycle([2 * i, 2 * c, 2 * j + 1]));
      if (x[i] + x[j] + x[c] > 2 + PARAMETERS.tolerance) cuts.push(oddCycle([2 * i + 1, 2 * c + 1, 2 * j + 1]));
    }
    return cuts;
  }

  /** At a root, the cuts in the program are rounded again, and Gomory's are added. The node has taken `iterations`. */
  cuts(isRoot: boolean, iterations: number): Inequality[] {
    const { program, sum } = this;
    const { x } = program;
    const candidates = this.pool.filter((cut) => slackAt(cut, x) < 0);
    const rounded = isRoot ? program.cuts.filter(({ origin }) => origin.kind === "rounding") : [];
    for (const [r, row] of [...this.rows, ...rounded].entries()) {
      if (r % 64 === 0 && this.timeLeft() <= 0) return [];
      candidates.push(...rowCuts(row, x, sum));
      this.work += PARAMETERS.workPerCoefficient * row.columns.length;
    }
    if (this.conflicts && (isRoot || iterations >= PARAMETERS.cliqueIterations))
      candidates.push(...this.conflicts.cuts(x, program.reducedCosts()));
    if (isRoot && !this.separator) candidates.push(...gomoryCuts(program, sum));
    const chosen = this.select(candidates);
    const isChosen = new Set(chosen);
    this.pool = this.pool.filter((cut) => !isChosen.has(cut));
    return [...chosen, ...this.oddCycles()];
  }

  private oddCycles(): Inequality[] {
    if (!this.separator) return [];
    const seconds = this.timeLeft() / 1000;
    const { start, literals } = cycles().separatorRun(this.separator, this.program.x, PARAMETERS.cycles, seconds);
    return Array.from(start.subarray(1), (end, c) => oddCycle(literals.subarray(start[c], end)));
  }

  /** The deepest cuts, but none that is nearly parallel to a deeper one. */
  private select(candidates: readonly Inequality[]): Inequality[] {
    const { density, mostCuts, leastEfficacy, mostParallel } = PARAMETERS;
    const { sum, program } = this;
    const ranked = candidates
      .map((cut) => ({ cut, norm: normOf(cut) }))
      .map(({ cut, norm }) => ({ cut, norm, efficacy: -slackAt(cut, program.x) / norm }))
      .filter(({ cut, efficacy }) => {
        const isSparse = cut.columns.length <= density.fixed + density.share * this.columns.size;
        const isOfOneRow = cut.origin.kind === "rounding" && cut.origin.parts.length === 1;
        return efficacy > leastEfficacy && (isSparse || isOfOneRow || cut.origin.kind === "clique");
      })
      .sort((a, b) => b.efficacy - a.efficacy);
    const chosen: typeof ranked = [];
    for (const candidate of ranked) {
      if (chosen.length >= Math.min(10 * mostCuts.fixed, mostCuts.fixed + this.rows.length / mostCuts.rowsPerCut))
        break;
      sum.clear();
      sum.add(candidate.cut, 1 / candidate.norm);
      const isParallel = chosen.some(({ cut, norm }) => slackAt(cut, sum.values) + cut.side > mostParallel * norm);
      if (!isParallel) chosen.push(candidate);
    }
    return chosen.map(({ cut }) => cut);
  }
}
