/**
 * Inequalities and quadratic rows, priced like cuts, as BiqCrunch does. A linear inequality also gives its products
 * with each bit and its complement (Sherali and Adams). There are too many to price them all, so they enter the pool
 * when violated and leave it when slack.
 */

import { isLinear } from "../../core/rows.js";
import type { Literal } from "../../core/terms.js";
import type { Lagrangian } from "../../native/lagrangian.js";
import type { RltRows } from "../multipliers.js";
import type { Subproblem } from "../subproblem.js";

/** `sign * (row - side) * (1 + s_0 * literal) <= 0`, for the upper side if the sign is 1 and the lower if it is -1. */
interface Product {
  readonly row: number;
  readonly literal: Literal;
  readonly sign: number;
  /** Signed, and in the inner problem's units. */
  multiplier: number;
}

interface Candidate extends Product {
  readonly violation: number;
}

/** A row shorter than this is multiplied only by its own bits. */
const SHORT_ROW = 8;
/** The least violation worth pricing, for a row of unit norm. */
const VIOLATION = 1e-3;

export class RowPool {
  private pool: Product[] = [];
  private readonly inequalities: number[] = [];
  private readonly linear = new Set<number>();

  /** Leaves out the `covered` rows. The `inherited` multipliers are taken times `by`. */
  constructor(
    private readonly inner: Lagrangian,
    private readonly problem: Subproblem,
    covered: ReadonlySet<number>,
    inherited: RltRows,
    by: number,
  ) {
    const { start, weight, lower, upper } = problem.rows;
    const plain = new Float64Array(lower.length);
    for (let p = 0; p < inherited.rows.length; p++) {
      if (inherited.literals[p] === 0) plain[inherited.rows[p]] += by * inherited.multipliers[p];
    }
    for (let row = 0; row < lower.length; row++) {
      let l1 = 0;
      for (let t = start[row]; t < start[row + 1]; t++) l1 += Math.abs(weight[t]);
      if (l1 === 0 || covered.has(row) || (lower[row] <= -l1 && l1 <= upper[row])) continue;
      const [isEquality, multiplier] = [lower[row] === upper[row], plain[row]];
      if (isEquality || multiplier !== 0)
        this.pool.push({ row, literal: 0, sign: multiplier < 0 ? -1 : 1, multiplier });
      if (isEquality) continue;
      this.inequalities.push(row);
      if (isLinear(problem.rows, row)) this.linear.add(row);
    }
    for (let p = 0; p < inherited.rows.length && this.linear.size > 0; p++) {
      const [row, literal, multiplier] = [inherited.rows[p], inherited.literals[p], by * inherited.multipliers[p]];
      if (literal > 1 && this.linear.has(row))
        this.pool.push({ row, literal, sign: Math.sign(multiplier), multiplier });
    }
    this.upload();
  }

  get isIdle(): boolean {
    return this.pool.length === 0 && this.inequalities.length === 0;
  }

  /** Drops what has no multiplier, and adds the violated rows and about `entries` terms of the worst products. */
  refresh(entries: number): void {
    if (this.inequalities.length === 0) return;
    const { size, rows } = this.problem;
    const multipliers = this.inner.rowMultipliers(1);
    for (const [p, product] of this.pool.entries()) product.multiplier = multipliers[p];
    this.pool = this.pool.filter(
      ({ row, sign, multiplier }) => sign * multiplier > 0 || rows.lower[row] === rows.upper[row],
    );
    const keyOf = ({ row, sign, literal }: Product): number => sign * (1 + row * 2 * size + literal);
    const known = new Set(this.pool.map(keyOf));
    const X = this.inner.gram();
    const found = this.inequalities
      .flatMap((row) => this.violatedBy(X, row))
      .filter((fresh) => !known.has(keyOf(fresh)));
    for (const fresh of found.sort((a, b) => b.violation - a.violation)) {
      if (fresh.literal !== 0 && entries <= 0) continue;
      if (fresh.literal !== 0) entries -= rows.start[fresh.row + 1] - rows.start[fresh.row];
      this.pool.push(fresh);
    }
    this.upload();
  }

  /** A product counts only for as much as it is violated beyond its row, of which it is otherwise nearly a copy. */
  private violatedBy(X: Float32Array, row: number): Candidate[] {
    const { size, rows } = this.problem;
    const { from, to, weight } = rows;
    const [begin, end] = [rows.start[row], rows.start[row + 1]];
    const found: Candidate[] = [];
    let value = 0;
    let square = 0;
    for (let t = begin; t < end; t++) {
      value += weight[t] * X[from[t] * size + to[t]];
      square += weight[t] * weight[t];
    }
    const consider = (literal: Literal, activity: number, factor: number, beyond: number): void => {
      const over = activity - Math.max(rows.upper[row], beyond) * factor;
      const under = Math.min(rows.lower[row], beyond) * factor - activity;
      const violation = Math.max(over, under) / Math.sqrt(square);
      if (factor > 0 && violation > VIOLATION)
        found.push({ row, literal, sign: over > under ? 1 : -1, multiplier: 0, violation });
    };
    consider(0, 2 * value, 2, Math.min(rows.upper[row], Math.max(rows.lower[row], value)));
    const isShort = end - begin < SHORT_ROW;
    for (let k = 0, count = !this.linear.has(row) ? 0 : isShort ? end - begin : size - 1; k < count; k++) {
      const vertex = isShort ? to[begin + k] : k + 1;
      let along = 0;
      for (let t = begin; t < end; t++) along += weight[t] * X[vertex * size + to[t]];
      consider(2 * vertex, value + along, 1 + X[vertex], value);
      consider(2 * vertex + 1, value - along, 1 - X[vertex], value);
    }
    return found;
  }

  private upload(): void {
    const keys = new Int32Array(3 * this.pool.length);
    const multipliers = new Float64Array(this.pool.length);
    this.pool.forEach(({ row, literal, sign, multiplier }, p) => {
      keys[3 * p] = row;
      keys[3 * p + 1] = literal;
      keys[3 * p + 2] = sign;
      multipliers[p] = multiplier;
    });
    this.inner.setRows(this.problem.rows, keys, multipliers);
  }

  /** Those with a multiplier, which is given times `by`. */
  products(by: number): RltRows {
    const multipliers = this.inner.rowMultipliers(by);
    const active = this.pool.filter((_, p) => multipliers[p] !== 0);
    return {
      rows: new Int32Array(active.map(({ row }) => row)),
      literals: new Int32Array(active.map(({ literal }) => literal)),
      multipliers: multipliers.filter((multiplier) => multiplier !== 0),
    };
  }
}
