/**
 * Inequalities and quadratic rows, dualised like cuts, as BiqCrunch does. Inequalities and their RLT rows enter the pool
 * when violated and leave it when slack.
 */

import { isLinear } from "../../core/rows.js";
import type { Lagrangian } from "../../native/lagrangian.js";
import type { RltRows } from "../multipliers.js";
import { type RltPlan, type RltRow, RltSeparator } from "../rlt.js";
import type { Subproblem } from "../subproblem.js";

interface PooledRow extends RltRow {
  /** Signed, and in the inner problem's units. */
  multiplier: number;
}

export class RowPool {
  private pool: PooledRow[] = [];
  private readonly inequalities: number[] = [];
  private readonly separator: RltSeparator;

  /** Leaves out the `covered` rows. The `inherited` multipliers are taken times `by`. */
  constructor(
    private readonly inner: Lagrangian,
    private readonly problem: Subproblem,
    covered: ReadonlySet<number>,
    inherited: RltRows,
    by: number,
  ) {
    const { start, weight, lower, upper } = problem.rows;
    const linear = new Set<number>();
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
      if (isLinear(problem.rows, row)) linear.add(row);
    }
    for (let p = 0; p < inherited.rows.length && linear.size > 0; p++) {
      const [row, literal, multiplier] = [inherited.rows[p], inherited.literals[p], by * inherited.multipliers[p]];
      if (literal > 1 && linear.has(row)) this.pool.push({ row, literal, sign: Math.sign(multiplier), multiplier });
    }
    this.separator = new RltSeparator(problem, this.inequalities);
    this.upload();
  }

  get isIdle(): boolean {
    return this.pool.length === 0 && this.inequalities.length === 0;
  }

  /** Drops what has no multiplier, and adds the violated rows and the worst RLT rows. */
  refresh(plan: RltPlan): void {
    if (this.inequalities.length === 0) return;
    const { lower, upper } = this.problem.rows;
    const multipliers = this.inner.rowMultipliers(1);
    for (const [p, pooled] of this.pool.entries()) pooled.multiplier = multipliers[p];
    this.pool = this.pool.filter(({ row, sign, multiplier }) => sign * multiplier > 0 || lower[row] === upper[row]);
    for (const { row, literal, sign } of this.separator.separate(this.inner.gram(), this.pool, plan))
      this.pool.push({ row, literal, sign, multiplier: 0 });
    this.upload();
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
  active(by: number): RltRows {
    const multipliers = this.inner.rowMultipliers(by);
    const active = this.pool.filter((_, p) => multipliers[p] !== 0);
    return {
      rows: new Int32Array(active.map(({ row }) => row)),
      literals: new Int32Array(active.map(({ literal }) => literal)),
      multipliers: multipliers.filter((multiplier) => multiplier !== 0),
    };
  }
}
