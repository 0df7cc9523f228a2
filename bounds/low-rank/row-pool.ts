/**
 * Inequalities and quadratic rows, priced like cuts, as BiqCrunch does. A linear inequality also gives its products
 * with each bit and its complement (Sherali and Adams). There are too many to price them all, so they enter the pool
 * when violated and leave it when slack.
 */
import type { PricedRows } from "../../native/lagrangian.js";
import type { Products } from "../multipliers.js";
import { isLinear, type Literal, type Subproblem } from "../problem.js";

/** `sign * (row - side) * (1 + s_0 * literal) <= 0`, for the upper side if the sign is 1 and the lower if it is -1. */
interface Product {
  readonly row: number;
  readonly sign: number;
  readonly literal: Literal;
  /** Of the coefficients, which the inner problem sees divided by it. */
  norm: number;
  multiplier: number;
}

/** A row shorter than this is multiplied only by its own bits. */
const SHORT_ROW = 8;

export class RowPool {
  private pool: Product[] = [];
  private readonly inequalities: number[] = [];
  private readonly linear = new Set<number>();

  /** Multipliers are held in the scaled objective's units, and `inherited` ones are taken times `by`. */
  constructor(
    private readonly problem: Subproblem,
    covered: ReadonlySet<number>,
    inherited: Products,
    by: number,
  ) {
    const { start, weight, lower, upper } = problem.rows;
    const plain = new Float64Array(lower.length);
    const open = new Uint8Array(lower.length);
    for (let r = 0; r < lower.length; r++) {
      let mass = 0;
      for (let t = start[r]; t < start[r + 1]; t++) mass += Math.abs(weight[t]);
      if (mass === 0 || covered.has(r) || (lower[r] <= -mass && mass <= upper[r])) continue;
      open[r] = 1;
      if (lower[r] === upper[r]) continue;
      this.inequalities.push(r);
      if (isLinear(problem.rows, r)) this.linear.add(r);
    }
    for (let p = 0; p < inherited.rows.length; p++) {
      const row = inherited.rows[p];
      const literal = inherited.literals[p];
      const multiplier = by * inherited.multipliers[p];
      if (literal === 0) plain[row] += multiplier;
      else if (literal > 1 && this.linear.has(row)) this.add(row, literal, multiplier);
    }
    for (let r = 0; r < lower.length; r++)
      if (open[r] && (lower[r] === upper[r] || plain[r] !== 0)) this.add(r, 0, plain[r]);
  }

  get isIdle(): boolean {
    return this.pool.length === 0 && this.inequalities.length === 0;
  }

  get canChange(): boolean {
    return this.inequalities.length > 0;
  }

  private add(row: number, literal: Literal, multiplier: number): void {
    const { lower, upper } = this.problem.rows;
    const sign = multiplier < 0 && lower[row] !== upper[row] ? -1 : 1;
    this.pool.push({ row, sign, literal, norm: 1, multiplier: sign * multiplier });
  }

  /** The pool for the inner problem. A product with a vertex `j` has entries in row 0 of `X` and in row `j`. */
  compile(): PricedRows {
    const { rows } = this.problem;
    const { pool } = this;
    const start = new Int32Array(pool.length + 1);
    for (let p = 0; p < pool.length; p++) {
      const length = rows.start[pool[p].row + 1] - rows.start[pool[p].row];
      start[p + 1] = start[p] + (pool[p].literal === 0 ? length : 2 * length + 1);
    }
    const from = new Int32Array(start[pool.length]);
    const to = new Int32Array(from.length);
    const coefficient = new Float64Array(from.length);
    const constant = new Float64Array(pool.length);
    const multiplier = new Float64Array(pool.length);
    const isEquality = new Uint8Array(pool.length);
    for (let p = 0; p < pool.length; p++) {
      const { row, sign, literal } = pool[p];
      const side = sign > 0 ? rows.upper[row] : rows.lower[row];
      const [plain, partner] = literal === 0 ? [2 * sign, 0] : [sign, literal & 1 ? -sign : sign];
      let at = start[p];
      let square = 0;
      for (let t = rows.start[row]; t < rows.start[row + 1]; t++) {
        from[at] = rows.from[t];
        to[at] = rows.to[t];
        coefficient[at++] = plain * rows.weight[t];
        square += (plain * plain + partner * partner) * rows.weight[t] ** 2;
        if (literal === 0) continue;
        from[at] = literal >> 1;
        to[at] = rows.to[t];
        coefficient[at++] = partner * rows.weight[t];
      }
      if (literal !== 0) {
        to[at] = literal >> 1;
        coefficient[at] = -partner * side;
        square += side * side;
      }
      const norm = Math.sqrt(square);
      for (let t = start[p]; t < start[p + 1]; t++) coefficient[t] /= norm;
      pool[p].norm = norm;
      constant[p] = (-plain * side) / norm;
      multiplier[p] = pool[p].multiplier * norm;
      isEquality[p] = rows.lower[row] === rows.upper[row] ? 1 : 0;
    }
    return { start, from, to, coefficient, constant, multiplier, isEquality };
  }

  /** Takes the inner problem's multipliers, drops what has none, and adds the most violated rows and products. */
  refresh(multipliers: Float32Array, X: Float32Array, most: number): void {
    const { size, rows } = this.problem;
    for (const [p, product] of this.pool.entries()) product.multiplier = multipliers[p] / product.norm;
    this.pool = this.pool.filter(({ row, multiplier }) => multiplier > 0 || rows.lower[row] === rows.upper[row]);
    const keyOf = (row: number, sign: number, literal: Literal): number => sign * (1 + row * 2 * size + literal);
    const known = new Set(this.pool.map(({ row, sign, literal }) => keyOf(row, sign, literal)));
    const found: (Product & { violation: number })[] = [];
    for (const row of this.inequalities) {
      const [begin, end] = [rows.start[row], rows.start[row + 1]];
      let value = 0;
      let square = 0;
      for (let t = begin; t < end; t++) {
        value += rows.weight[t] * X[rows.from[t] * size + rows.to[t]];
        square += rows.weight[t] ** 2;
      }
      const consider = (literal: Literal, activity: number, factor: number): void => {
        const over = factor > 0 ? activity - rows.upper[row] * factor : 0;
        const under = factor > 0 ? rows.lower[row] * factor - activity : 0;
        const sign = over > under ? 1 : -1;
        const violation = Math.max(over, under) / Math.sqrt(square);
        if (violation < 1e-3 || known.has(keyOf(row, sign, literal))) return;
        const product = { row, sign, literal, norm: 1, multiplier: 0, violation };
        (literal === 0 ? this.pool : found).push(product);
      };
      consider(0, 2 * value, 2);
      if (!this.linear.has(row)) continue;
      const short = end - begin < SHORT_ROW;
      for (let k = 0; k < (short ? end - begin : size - 1); k++) {
        const vertex = short ? rows.to[begin + k] : k + 1;
        let along = 0;
        for (let t = begin; t < end; t++) along += rows.weight[t] * X[vertex * size + rows.to[t]];
        consider(2 * vertex, value + along, 1 + X[vertex]);
        consider(2 * vertex + 1, value - along, 1 - X[vertex]);
      }
    }
    found.sort((a, b) => b.violation - a.violation);
    for (let entries = 0, k = 0; k < found.length && entries < most * size; k++) {
      this.pool.push(found[k]);
      entries += rows.start[found[k].row + 1] - rows.start[found[k].row];
    }
  }

  products(multipliers: Float32Array, scale: number): Products {
    const { pool } = this;
    const count = multipliers.reduce((sum, multiplier) => (multiplier === 0 ? sum : sum + 1), 0);
    const products = {
      rows: new Int32Array(count),
      literals: new Int32Array(count),
      multipliers: new Float64Array(count),
    };
    for (let p = 0, at = 0; p < pool.length; p++) {
      if (multipliers[p] === 0) continue;
      products.rows[at] = pool[p].row;
      products.literals[at] = pool[p].literal;
      products.multipliers[at++] = (scale * pool[p].sign * multipliers[p]) / pool[p].norm;
    }
    return products;
  }
}
