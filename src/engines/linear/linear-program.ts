/**
 * A linear program in HiGHS, whose dual simplex method goes on from its basis as bounds change and rows come and go.
 *
 * HiGHS sees the bits, and for each other column the product `y = (x_i + x_j - x_ij) / 2` of two bits. One of the four
 * triangle inequalities is then just `y >= 0`, and where few bits are set that is the only one which most products need.
 */
import type { Highs, Model } from "highs";
import type { Work } from "../../search/node-solver.js";
import { type NamedRow, nameOf, restoreBasis, type SavedBasis, saveBasis } from "./basis.js";
import type { PairColumns } from "./columns.js";
import { type Inequality, matrixOf, oddCycle, type RowSides, slackAt } from "./inequalities.js";
import type { LinearMultipliers } from "./relaxation.js";
import { SparseSum } from "./sparse-sum.js";
import { WorkingSet } from "./working-set.js";

const PARAMETERS = {
  /** The largest cost is scaled to about this, which puts the tolerances far under the small ones. */
  largestCost: 2 ** 14,
  /** In those units, how far past a cutoff the value must be, so that the certified bound is past it too. */
  cutoffMargin: 1e-3,
  /** A scaled row with more slack is idle. */
  tolerance: 1e-6,
  /** Work is in units of about a nanosecond: for a call, for each of its rows and columns, and the same for an iteration. */
  work: { call: 2e5, callEntry: 400, iteration: 1e4, iterationEntry: 12, slice: 1e8 },
};

/** Of the whole relaxation. `cut-off` is once the value is under the cutoff, and `stopped` by a limit or a numerical failure. */
type SimplexStatus = "optimal" | "infeasible" | "cut-off" | "stopped";

interface ProgramRow extends NamedRow {
  /** HiGHS has `inequality` as the row's lower side, and `opposite` as its upper, both times `scale`. */
  readonly inequality: Inequality;
  readonly opposite?: Inequality;
  readonly scale: number;
  /** How many nodes or rounds in a row it has been slack. */
  idle: number;
}

export class LinearProgram {
  readonly x: Float64Array;
  /** Of the objective, as HiGHS has it: not rigorous. */
  value = Infinity;
  status: SimplexStatus = "stopped";
  work = 0;
  iterations = 0;
  private readonly model: Model;
  private readonly bits: number;
  private readonly costUnit: number;
  private readonly constant: number;
  private readonly sum: SparseSum;
  private readonly set: WorkingSet;
  private readonly modelRows: number;
  private readonly nonnegativities: Inequality[] = [];
  private rows: ProgramRow[] = [];
  private duals: Float64Array = new Float64Array();
  private ray?: Float64Array;
  /** The basis of the latest solve, which HiGHS no longer gives once the program has changed. */
  private saved?: SavedBasis;

  constructor(
    private readonly highs: Highs,
    private readonly columns: PairColumns,
    sides: readonly RowSides[],
    private readonly timeLeft: () => number,
  ) {
    const { weight, from, to, size } = columns;
    const count = weight.length;
    [this.bits, this.x, this.sum] = [size - 1, new Float64Array(count), new SparseSum(count)];
    this.constant = weight.reduce((sum, w) => sum + w, 0);
    const costs = weight.map((w, column) => (column < this.bits ? w : -2 * w));
    for (let column = this.bits; column < count; column++) {
      costs[from[column] - 1] += weight[column];
      costs[to[column] - 1] += weight[column];
    }
    this.costUnit = powerOfTwoNear(costs) / PARAMETERS.largestCost;
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, presolve: "off", solver: "simplex", simplex_scale_strategy: 0 });
    const scaled = costs.map((cost) => cost / this.costUnit);
    this.set = new WorkingSet(this.model, scaled, this.bits);
    this.addSides(sides.flatMap(([lower, upper]) => (lower ? [[lower, upper]] : upper ? [[upper, undefined]] : [])));
    this.modelRows = this.rows.length;
  }

  get cuts(): Inequality[] {
    return this.rows.slice(this.modelRows).map(({ inequality }) => inequality);
  }

  release(): void {
    this.model.dispose();
  }

  add(cuts: readonly Inequality[]): void {
    this.addSides(cuts.map((cut) => [cut, undefined]));
  }

  /** Takes out the cuts that have now been slack in more than so many calls in a row, and returns them. */
  removeIdle(patience: number): Inequality[] {
    const removed: number[] = [];
    for (let r = this.modelRows; this.status === "optimal" && r < this.rows.length; r++) {
      const row = this.rows[r];
      row.idle = row.scale * slackAt(row.inequality, this.x) > PARAMETERS.tolerance ? row.idle + 1 : 0;
      if (row.idle > patience) removed.push(r);
    }
    if (removed.length === 0) return [];
    this.saved ??= saveBasis(this.model, this.set, this.rows);
    this.model.deleteRows({ kind: "set", indices: removed });
    const cuts = removed.map((r) => this.rows[r].inequality);
    const gone = new Set(removed);
    this.duals = this.duals.filter((_, r) => !gone.has(r));
    this.rows = this.rows.filter((_, r) => !gone.has(r));
    return cuts;
  }

  restrict(fixed: Int8Array): void {
    this.set.restrict(fixed, this.rows);
  }

  /** Once the rounds on a node are over. It also lets go of idle columns. */
  basis(): SavedBasis | undefined {
    if (this.status !== "optimal") return undefined;
    const basis = this.saved ?? saveBasis(this.model, this.set, this.rows);
    this.set.shrink(this.rows, this.duals);
    return basis;
  }

  startFrom(basis: SavedBasis): void {
    restoreBasis(this.model, this.set, this.rows, basis);
    this.status = "stopped";
    this.work += PARAMETERS.work.callEntry * (this.set.held.length + this.rows.length);
  }

  /** Over all columns. It may end once the value is under the cutoff. */
  *solve(cutoff = -Infinity): Work<SimplexStatus> {
    for (;;) {
      const status = yield* this.iterate(Infinity, cutoff);
      this.ray = status === "infeasible" ? this.model.raw.getDualRay().value?.values : undefined;
      if (status === "stopped" || !this.bringColumns()) return status;
    }
  }

  /** Over the columns that HiGHS holds, so that `value` is only an estimate. */
  *iterate(mostIterations: number, cutoff: number): Work<SimplexStatus> {
    const { model, highs } = this;
    const { work } = PARAMETERS;
    const codes = highs.constants.modelStatus;
    // The columns that wait outside count too: they stand for the pricing, and for a basis that is slow to solve with.
    const entries = this.x.length + this.rows.length;
    const perIteration = work.iteration + work.iterationEntry * entries;
    // Each call factorises the basis anew, so a slice must be long enough to pay for that.
    const slice = Math.ceil(Math.max(work.slice, 4 * work.callEntry * entries) / perIteration);
    const bound = (this.constant - cutoff) / (2 * this.costUnit) + PARAMETERS.cutoffMargin;
    model.raw.setOptionValue("objective_bound", Math.min(bound, Number.MAX_VALUE));
    let code: number;
    for (let left = mostIterations; ; yield) {
      const seconds = Math.max(0, Math.min(1e9, this.timeLeft() / 1000));
      model.raw.setOptionValue("time_limit", model.getRunTime() + seconds);
      model.raw.setOptionValue("simplex_iteration_limit", Math.min(left, slice));
      code = model.raw.run().status < 0 ? codes.solveError : model.getModelStatus();
      const iterations = Number(model.raw.getInfoValue("simplex_iteration_count").value ?? slice);
      this.work += work.call + work.callEntry * entries + perIteration * Math.max(0, iterations);
      this.iterations += Math.max(0, iterations);
      left -= slice;
      if (code !== codes.iterationLimit || left <= 0 || this.timeLeft() <= 0) break;
    }
    const statuses: Partial<Record<number, SimplexStatus>> = {
      [codes.optimal]: "optimal",
      [codes.infeasible]: "infeasible",
      [codes.objectiveBound]: "cut-off",
    };
    [this.status, this.saved] = [statuses[code] ?? "stopped", undefined];
    if (code === codes.solveError) model.clearSolver();
    else this.readSolution();
    return this.status;
  }

  /** After an infeasible solve, they are a ray that is long enough to bring the bound under every value. */
  multipliers(): LinearMultipliers {
    const { ray } = this;
    const duals = ray ?? this.duals;
    const unit = ray ? 2 ** 70 / powerOfTwoNear(ray) : 2 * this.costUnit;
    const [inequalities, values]: [Inequality[], number[]] = [[], []];
    for (let r = 0; r < Math.min(duals.length, this.rows.length); r++) {
      const side = duals[r] > 0 ? this.rows[r].inequality : this.rows[r].opposite;
      if (!side || !duals[r]) continue;
      inequalities.push(side);
      values.push(Math.abs(duals[r]) * unit * this.rows[r].scale);
    }
    this.priceNonnegativity(inequalities, values);
    return { matrix: matrixOf(inequalities), values: Float64Array.from(values), inequality: (i) => inequalities[i] };
  }

  reducedCosts(): Float64Array {
    return this.set.reducedCosts(this.rows, this.duals);
  }

  /** The basic bits, each with its place in the basis. */
  basicColumns(): { column: number; position: number }[] {
    const basic = this.model.raw.getBasicVariables().value ?? [];
    return Array.from(basic, (at, position) => ({ column: this.set.held[at] ?? -1, position })).filter(
      ({ column }) => column >= 0 && column < this.bits,
    );
  }

  /** Each row takes part by the side that is nearer to the point. */
  basisInverseRow(position: number): { parts: Inequality[]; weights: number[] } {
    const inverse = this.model.raw.getBasisInverseRow(position).value?.values ?? [];
    const [parts, weights]: [Inequality[], number[]] = [[], []];
    for (let r = 0; r < inverse.length; r++) {
      if (Math.abs(inverse[r]) < 1e-11) continue;
      const { inequality, opposite, scale } = this.rows[r];
      const isOpposite = opposite && slackAt(opposite, this.x) < slackAt(inequality, this.x);
      parts.push(isOpposite ? opposite : inequality);
      weights.push((isOpposite ? -scale : scale) * inverse[r]);
    }
    this.work += PARAMETERS.work.callEntry * inverse.length;
    return { parts, weights };
  }

  /** False if no absent column could change the outcome. */
  private bringColumns(): boolean {
    const { set, rows, ray } = this;
    if (this.status !== "infeasible") return set.price(rows, this.duals, false);
    return ray ? set.price(rows, ray, true) : set.holdAll(rows);
  }

  private readSolution(): void {
    const { x, bits, columns } = this;
    const solution = this.model.raw.getSolution().value;
    const { held } = this.set;
    if (solution?.colValue.length !== held.length) return;
    x.fill(0);
    for (let at = 0; at < held.length; at++) x[held[at]] = solution.colValue[at];
    for (let c = bits; c < x.length; c++) x[c] = x[columns.from[c] - 1] + x[columns.to[c] - 1] - 2 * x[c];
    this.duals = solution.rowDual;
    this.value =
      this.status === "infeasible" ? -Infinity : this.constant - 2 * this.costUnit * this.model.getObjectiveValue();
  }

  /** What is left in favour of a lesser product is the multiplier of `y >= 0`. */
  private priceNonnegativity(inequalities: Inequality[], values: number[]): void {
    const { weight, from, to } = this.columns;
    if (weight.length === this.bits) return;
    const reduced = weight.map((w) => -2 * w);
    for (const [i, { columns, coefficients }] of inequalities.entries())
      for (let k = 0; k < columns.length; k++) reduced[columns[k]] += values[i] * coefficients[k];
    for (let c = this.bits; c < weight.length; c++) {
      if (!(reduced[c] > 0)) continue;
      this.nonnegativities[c - this.bits] ??= oddCycle([2 * (from[c] - 1), 2 * c + 1, 2 * (to[c] - 1)]);
      inequalities.push(this.nonnegativities[c - this.bits]);
      values.push(reduced[c]);
    }
  }

  private addSides(pairs: readonly (readonly [Inequality, Inequality | undefined])[]): void {
    if (pairs.length === 0) return;
    const { sum, bits, columns, set } = this;
    const added = pairs.map(([inequality, opposite]): ProgramRow => {
      sum.clear();
      for (let k = 0; k < inequality.columns.length; k++) {
        const [column, a] = [inequality.columns[k], inequality.coefficients[k]];
        sum.addAt(column, column < bits ? a : -2 * a);
        if (column < bits) continue;
        sum.addAt(columns.from[column] - 1, a);
        sum.addAt(columns.to[column] - 1, a);
      }
      const used = sum.columns.filter((column) => sum.values[column] !== 0);
      const scale = 1 / powerOfTwoNear(used.map((column) => sum.values[column]));
      const values = Float64Array.from(used.map((column) => scale * sum.values[column]));
      return { inequality, opposite, scale, idle: 0, name: nameOf(inequality), columns: Int32Array.from(used), values };
    });
    const products = new Set(added.flatMap((row) => [...row.columns.filter((column) => column >= bits)]));
    set.hold([...products], this.rows);
    const [starts, indices, values]: number[][] = [[0], [], []];
    for (const row of added) {
      for (let k = 0; k < row.columns.length; k++) {
        if (set.place[row.columns[k]] < 0) continue;
        indices.push(set.place[row.columns[k]]);
        values.push(row.values[k]);
      }
      starts.push(indices.length);
      this.rows.push(row);
    }
    this.model.addRows({
      lower: Float64Array.from(added, ({ scale, inequality }) => scale * inequality.side),
      upper: Float64Array.from(added, ({ scale, opposite }) =>
        opposite ? -scale * opposite.side : this.highs.infinity,
      ),
      matrix: {
        format: "csr",
        numRows: added.length,
        numCols: set.held.length,
        starts: Int32Array.from(starts),
        indices: Int32Array.from(indices),
        values: Float64Array.from(values),
      },
    });
    this.work += PARAMETERS.work.callEntry * indices.length;
  }
}

/** Near the largest size, or 1 if all are zero. */
function powerOfTwoNear(numbers: Iterable<number>): number {
  let largest = 0;
  for (const value of numbers) largest = Math.max(largest, Math.abs(value));
  return largest > 0 ? 2 ** Math.round(Math.log2(largest)) : 1;
}
