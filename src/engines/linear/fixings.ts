/** A node as the linear engine sees it: the columns whose two ends its merges have tied, and the merges that it adds. */
import type { Merge } from "../../../core/merges.js";
import type { Spins } from "../../../core/terms.js";
import type { PairColumns } from "./columns.js";
import type { Conflicts } from "./conflicts.js";
import type { Inequality } from "./inequalities.js";

export const FREE = -1;

/** Propagation makes passes over all rows, and stops after so many, or after so many coefficients in all. */
const PROPAGATION = { passes: 50, coefficients: 2e7 };

export type Requirement = Omit<Inequality, "origin">;

export class Fixings {
  /** 0, 1 or `FREE` for each column. */
  readonly fixed: Int8Array;
  /** The merges since the node's own. */
  readonly forced: Merge[] = [];
  /** How many vertices the merges leave. */
  size: number;
  /** How many free bits each row of the conflicts had when it was last probed. */
  probed: number[] = [];
  /** For each vertex, a literal that it equals: of a lesser vertex, or its own. */
  private readonly up: Int32Array;

  constructor(
    private readonly columns: PairColumns,
    merges: readonly Merge[],
  ) {
    this.size = columns.size;
    this.up = new Int32Array(columns.size);
    for (let vertex = 0; vertex < columns.size; vertex++) this.up[vertex] = 2 * vertex;
    this.fixed = new Int8Array(columns.weight.length).fill(FREE);
    for (const { vertex, literal } of merges) this.tie(2 * vertex, literal);
    this.spread();
  }

  copy(): Fixings {
    const copy = new Fixings(this.columns, []);
    copy.up.set(this.up);
    copy.fixed.set(this.fixed);
    [copy.size, copy.probed] = [this.size, this.probed.slice()];
    return copy;
  }

  /** The merge that gives a column this value. */
  mergeFor(column: number, value: number): Merge {
    return { vertex: this.columns.from[column], literal: 2 * this.columns.to[column] + value };
  }

  /** False if the merges give the column its other value. Further columns follow only in `propagate`. */
  fix(column: number, value: number): boolean {
    const merge = this.mergeFor(column, value);
    const [a, b] = [this.leader(2 * merge.vertex), this.leader(merge.literal)];
    if (a === (b ^ 1)) return false;
    if (a !== b) {
      this.tie(a, b);
      this.forced.push(merge);
    }
    this.fixed[column] = value;
    return true;
  }

  /** Fixes the columns whose other value no choice of the rest could make up for. False if an inequality is violated. */
  propagate(inequalities: readonly Requirement[], conflicts?: Conflicts): boolean {
    let work = 0;
    for (let pass = 0, size = -1; size !== this.size; pass++) {
      size = this.size;
      this.spread();
      if (pass === PROPAGATION.passes || work > PROPAGATION.coefficients) break;
      for (const inequality of inequalities) {
        if (!this.force(inequality)) return false;
        work += inequality.columns.length;
      }
      if (conflicts?.probe(this) === false) return false;
    }
    return true;
  }

  /** The inequalities on the free columns alone, for `propagate` under these fixings and further ones. */
  remainders(inequalities: readonly Requirement[]): Requirement[] {
    const { fixed } = this;
    const room = inequalities.reduce((sum, { columns }) => sum + columns.length, 0);
    const [free, weights] = [new Int32Array(room), new Float64Array(room)];
    const left: Requirement[] = [];
    let end = 0;
    for (let { columns, coefficients, side } of inequalities) {
      const start = end;
      let least = 0;
      for (let k = 0; k < columns.length; k++) {
        if (fixed[columns[k]] !== FREE) side -= coefficients[k] * fixed[columns[k]];
        else {
          free[end] = columns[k];
          weights[end++] = coefficients[k];
          least += Math.min(0, coefficients[k]);
        }
      }
      if (least < side)
        left.push({ columns: free.subarray(start, end), coefficients: weights.subarray(start, end), side });
    }
    return left;
  }

  /** A point of the node, which is its only one if no column is free. */
  point(): Spins {
    return Int8Array.from(this.up, (_, vertex) => 1 - 2 * (this.leader(2 * vertex) & 1));
  }

  private force({ columns, coefficients, side }: Requirement): boolean {
    const { fixed } = this;
    let room = -side;
    let largest = 0;
    for (let k = 0; k < columns.length; k++) {
      const a = coefficients[k];
      const value = fixed[columns[k]];
      room += value === FREE ? Math.max(0, a) : a * value;
      if (value === FREE) largest = Math.max(largest, Math.abs(a));
    }
    if (room < 0) return false;
    for (let k = 0; largest > room && k < columns.length; k++) {
      const isForced = fixed[columns[k]] === FREE && Math.abs(coefficients[k]) > room;
      if (isForced && !this.fix(columns[k], coefficients[k] > 0 ? 1 : 0)) return false;
    }
    return true;
  }

  private spread(): void {
    const { fixed, columns } = this;
    for (let column = 0; this.size < columns.size && column < fixed.length; column++) {
      if (fixed[column] !== FREE) continue;
      const difference = this.leader(2 * columns.from[column]) ^ this.leader(2 * columns.to[column]);
      if (difference <= 1) fixed[column] = difference;
    }
  }

  private tie(first: number, second: number): void {
    const [a, b] = [this.leader(first), this.leader(second)];
    this.up[Math.max(a, b) >> 1] = Math.min(a, b) ^ (Math.max(a, b) & 1);
    this.size--;
  }

  private leader(literal: number): number {
    const { up } = this;
    while (up[literal >> 1] >> 1 !== literal >> 1) {
      const parent = up[literal >> 1];
      up[literal >> 1] = up[parent >> 1] ^ (parent & 1);
      literal = up[literal >> 1] ^ (literal & 1);
    }
    return literal;
  }
}
