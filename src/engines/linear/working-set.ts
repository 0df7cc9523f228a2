/**
 * The columns that HiGHS holds (sifting: Bixby, Gregory, Lustig, Marsten and Shanno, 1992). An iteration's time grows with
 * the columns, and a wide program uses few of them. The others stay at 0 until their reduced costs call for them. A bound
 * is certified over all columns, so it does not rest on this choice.
 */
import type { Model } from "highs";
import { FREE } from "./fixings.js";

export const PARAMETERS = {
  /** The columns to hold: a fixed number, and so many for each row. They are cut back once they have grown by `growth`. */
  size: { fixed: 500, perRow: 2, growth: 1.4 },
  /** Columns that must enter bring along those that are nearest to it, up to this share of the size. */
  spare: 0.1,
  tolerance: 1e-7,
};

/** A row as HiGHS would have it with all columns. */
export interface ScaledRow {
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export class WorkingSet {
  /** In HiGHS's order. */
  held: number[] = [];
  /** Of each column in `held`, or -1. */
  readonly place: Int32Array;
  private readonly fixed: Int8Array;

  /** It starts with the bits, and the products that gain. */
  constructor(
    private readonly model: Model,
    private readonly costs: Float64Array,
    private readonly bits: number,
  ) {
    this.place = new Int32Array(costs.length).fill(-1);
    this.fixed = new Int8Array(costs.length).fill(FREE);
    this.hold(
      [...costs.keys()].filter((column) => column < bits || costs[column] < 0),
      [],
    );
  }

  /** Adds those that it lacks. They must differ. */
  hold(wanted: readonly number[], rows: readonly ScaledRow[]): void {
    const { place, held } = this;
    const added = wanted.filter((column) => place[column] < 0);
    if (added.length === 0) return;
    const first = held.length;
    for (const column of added) place[column] = held.push(column) - 1;
    const forEachEntry = (visit: (at: number, row: number, value: number) => void): void => {
      for (const [r, { columns, values }] of rows.entries())
        for (let k = 0; k < columns.length; k++)
          if (place[columns[k]] >= first) visit(place[columns[k]] - first, r, values[k]);
    };
    const starts = new Int32Array(added.length + 1);
    forEachEntry((at) => starts[at + 1]++);
    for (let at = 0; at < added.length; at++) starts[at + 1] += starts[at];
    const [next, indices, values] = [
      starts.slice(),
      new Int32Array(starts[added.length]),
      new Float64Array(starts[added.length]),
    ];
    forEachEntry((at, row, value) => {
      indices[next[at]] = row;
      values[next[at]++] = value;
    });
    const [lower, upper] = this.endsOf(added);
    const matrix = { format: "csc", numRows: rows.length, numCols: added.length, starts, indices, values } as const;
    this.model.addCols({ cost: Float64Array.from(added, (column) => this.costs[column]), lower, upper, matrix });
  }

  /** Only the bits are fixed. The triangle inequalities carry that over to their products. */
  restrict(fixed: Int8Array, rows: readonly ScaledRow[]): void {
    const [changed, set]: number[][] = [[], []];
    for (let bit = 0; bit < this.bits; bit++) {
      if (fixed[bit] === this.fixed[bit]) continue;
      this.fixed[bit] = fixed[bit];
      if (this.place[bit] >= 0) changed.push(bit);
      else if (fixed[bit] === 1) set.push(bit);
    }
    changed.sort((a, b) => this.place[a] - this.place[b]);
    const indices = changed.map((bit) => this.place[bit]);
    if (changed.length > 0) this.model.changeColsBounds({ kind: "set", indices }, ...this.endsOf(changed));
    this.hold(set, rows);
  }

  /** Brings in the columns that would improve on these duals, or undo this ray. False if there are none. */
  price(rows: readonly ScaledRow[], duals: ArrayLike<number>, isRay: boolean): boolean {
    if (this.held.length === this.costs.length) return false;
    const reduced = reducedCosts(isRay ? new Float64Array(this.costs.length) : this.costs.slice(), rows, duals);
    const absent: number[] = [];
    let entering = 0;
    for (let column = 0; column < reduced.length; column++) {
      if (this.place[column] >= 0 || this.fixed[column] === 0) continue;
      if (reduced[column] < -PARAMETERS.tolerance) entering++;
      if (column < this.bits || reduced[column] < -PARAMETERS.tolerance) absent.push(column);
    }
    if (entering === 0) return false;
    const count = entering + (isRay ? 0 : PARAMETERS.spare * sizeFor(rows));
    this.hold(absent.sort((a, b) => reduced[a] - reduced[b]).slice(0, count), rows);
    return true;
  }

  reducedCosts(rows: readonly ScaledRow[], duals: ArrayLike<number>): Float64Array {
    return reducedCosts(this.costs.slice(), rows, duals);
  }

  /** False if none was absent. */
  holdAll(rows: readonly ScaledRow[]): boolean {
    const before = this.held.length;
    this.hold([...this.costs.keys()], rows);
    return this.held.length > before;
  }

  /** Drops the dearest columns if there are too many. The duals must be optimal. */
  shrink(rows: readonly ScaledRow[], duals: ArrayLike<number>): void {
    const size = sizeFor(rows);
    if (this.held.length <= PARAMETERS.size.growth * size) return;
    const reduced = this.reducedCosts(rows, duals);
    for (let bit = 0; bit < this.bits; bit++)
      if (this.fixed[bit] === 0 && Math.abs(reduced[bit]) > 1e3 * PARAMETERS.tolerance) reduced[bit] = Number.MAX_VALUE;
    const idle = this.held
      .filter(
        (column) => column < this.bits && this.fixed[column] !== 1 && reduced[column] > 1e3 * PARAMETERS.tolerance,
      )
      .sort((a, b) => reduced[b] - reduced[a])
      .slice(0, this.held.length - size);
    if (idle.length < PARAMETERS.spare * size) return;
    this.model.deleteCols({ kind: "set", indices: Int32Array.from(idle, (column) => this.place[column]).sort() });
    for (const column of idle) this.place[column] = -1;
    this.held = this.held.filter((column) => this.place[column] >= 0);
    for (const [at, column] of this.held.entries()) this.place[column] = at;
  }

  private endsOf(columns: readonly number[]): [Float64Array, Float64Array] {
    const endOf = (end: number): Float64Array =>
      Float64Array.from(columns.map((column) => (this.fixed[column] === FREE ? end : this.fixed[column])));
    return [endOf(0), endOf(1)];
  }
}

function sizeFor(rows: readonly ScaledRow[]): number {
  return PARAMETERS.size.fixed + PARAMETERS.size.perRow * rows.length;
}

/** In place of the costs. */
function reducedCosts(costs: Float64Array, rows: readonly ScaledRow[], duals: ArrayLike<number>): Float64Array {
  for (let r = 0; r < Math.min(rows.length, duals.length); r++) {
    const { columns, values } = rows[r];
    for (let k = 0; duals[r] !== 0 && k < columns.length; k++) costs[columns[k]] -= duals[r] * values[k];
  }
  return costs;
}
