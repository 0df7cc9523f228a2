/**
 * The constraints that a dense bound moves into its objective: rows, RLT rows, and cuts. Each is
 * `slack(X) = side + sum coefficient * X[entry] >= 0`, scaled to unit norm so that one step length suits them all, and
 * all are kept in one sparse table. A set never changes; `revised` makes the next one.
 */

import { isLinear } from "../../core/rows.js";
import { CUT_SLOTS, type Cuts, type RltRows } from "../multipliers.js";
import type { WarmStart } from "../relaxation.js";
import { keyOf, type RltRow } from "../rlt.js";
import type { Subproblem } from "../subproblem.js";

/** A set of constraints with a multiplier for each. */
export interface Dualised {
  readonly pool: ConstraintPool;
  readonly gamma: Float64Array;
}

export class ConstraintPool {
  /** The rows and RLT rows come first, and then the cuts. */
  readonly count: number;
  /** The least value of each multiplier: zero, or -Infinity for a quadratic equality. */
  readonly lowerBounds: Float64Array;
  readonly sides: Float64Array;
  private readonly norms: Float64Array;
  private readonly start: Int32Array;
  /** Places above the diagonal. One may be named twice. */
  private readonly entries: Int32Array;
  private readonly coefficients: Float64Array;

  constructor(
    private readonly problem: Subproblem,
    readonly rltRows: readonly RltRow[],
    readonly literals: Uint16Array,
    private readonly scalesRows: boolean,
  ) {
    const { size, rows } = problem;
    this.count = rltRows.length + literals.length / CUT_SLOTS;
    this.lowerBounds = new Float64Array(this.count);
    this.sides = new Float64Array(this.count);
    this.norms = new Float64Array(this.count);
    this.start = new Int32Array(this.count + 1);
    let room = 0;
    for (const { row, literal } of rltRows) room += (rows.start[row + 1] - rows.start[row]) * (literal ? 2 : 1) + 1;
    for (let at = 0; at < literals.length; at += CUT_SLOTS) room += (literals[at] * (literals[at] - 1)) / 2;
    this.entries = new Int32Array(room);
    this.coefficients = new Float64Array(room);
    const { entries, coefficients } = this;

    let [j, end] = [0, 0];
    const add = (u: number, v: number, coefficient: number): void => {
      if (u === v) this.sides[j] += coefficient;
      else {
        entries[end] = u < v ? u * size + v : v * size + u;
        coefficients[end++] = coefficient;
      }
    };
    const close = (scaled: boolean): void => {
      let squares = 0;
      for (let t = this.start[j]; t < end; t++) squares += coefficients[t] ** 2;
      const norm = scaled ? Math.sqrt(squares) || Math.abs(this.sides[j]) || 1 : 2;
      for (let t = this.start[j]; t < end; t++) coefficients[t] /= norm;
      this.sides[j] /= norm;
      this.norms[j] = norm;
      this.start[++j] = end;
    };
    for (const { row, literal, sign } of rltRows) {
      const side = sign > 0 ? rows.upper[row] : rows.lower[row];
      const [vertex, factor] = [literal >> 1, literal & 1 ? -sign : sign];
      add(0, 0, sign * side);
      add(0, vertex, factor * side);
      for (let t = rows.start[row]; t < rows.start[row + 1]; t++) {
        add(rows.from[t], rows.to[t], -sign * rows.weight[t] * (literal ? 1 : 2));
        if (literal) add(vertex, rows.to[t], -factor * rows.weight[t]);
      }
      if (rows.lower[row] === rows.upper[row]) this.lowerBounds[j] = -Infinity;
      close(scalesRows);
    }
    for (let at = 0; at < literals.length; at += CUT_SLOTS) {
      this.sides[j] = literals[at] - 1;
      for (let a = at + 1; a <= at + literals[at]; a++) {
        for (let b = at + 1; b < a; b++)
          add(literals[a] >> 1, literals[b] >> 1, (literals[a] ^ literals[b]) & 1 ? -2 : 2);
      }
      close(true);
    }
  }

  /** Every row but the linear equalities, and what the parent dualised. `unit` is the objective's scale. */
  static initial(problem: Subproblem, warm: WarmStart | undefined, unit: number, scalesRows = true): Dualised {
    const rltRows = new Map(ownSides(problem).map((rltRow) => [keyOf(rltRow), { rltRow, multiplier: 0 }]));
    const { lower, upper } = problem.rows;
    warm?.products.multipliers.forEach((multiplier, k) => {
      const [row, literal] = [warm.products.rows[k], warm.products.literals[k]];
      const rltRow = { row, literal, sign: multiplier > 0 || lower[row] === upper[row] ? 1 : -1 };
      const isRlt = literal > 1 && lower[row] < upper[row] && isLinear(problem.rows, row);
      if (isRlt && Number.isFinite(rltRow.sign > 0 ? upper[row] : lower[row]) && !rltRows.has(keyOf(rltRow))) {
        rltRows.set(keyOf(rltRow), { rltRow, multiplier: 0 });
      }
      const known = rltRows.get(keyOf(rltRow));
      if (known) known.multiplier += rltRow.sign * multiplier;
    });
    const list = [...rltRows.values()];
    const literals = warm?.cuts.literals ?? new Uint16Array();
    const pool = new ConstraintPool(
      problem,
      list.map(({ rltRow }) => rltRow),
      literals,
      scalesRows,
    );
    const gamma = new Float64Array(pool.count);
    gamma.set(list.map(({ multiplier }) => multiplier));
    gamma.set(warm?.cuts.multipliers ?? [], list.length);
    return { pool, gamma: gamma.map((value, j) => Math.max(pool.lowerBounds[j], (value * pool.norms[j]) / unit) || 0) };
  }

  /** `out = base + sum gamma * (matrix of the constraint)`. */
  addTo(base: Float64Array, gamma: Float64Array, out: Float64Array): void {
    const { start, entries, coefficients } = this;
    const n = this.problem.size;
    out.set(base);
    for (let j = 0; j < gamma.length; j++) {
      const half = gamma[j] / 2;
      if (half !== 0)
        for (let t = start[j], end = start[j + 1]; t < end; t++) out[entries[t]] += half * coefficients[t];
    }
    for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) out[i * n + j] = out[j * n + i];
  }

  slacksAt(x: Float64Array, out: Float64Array = new Float64Array(this.count)): Float64Array {
    const { count, start, entries, coefficients, sides } = this;
    for (let j = 0; j < count; j++) {
      let slack = sides[j];
      for (let t = start[j], end = start[j + 1]; t < end; t++) slack += coefficients[t] * x[entries[t]];
      out[j] = slack;
    }
    return out;
  }

  /** Without the RLT rows and cuts that `keeps` refuses, and with new ones at a multiplier of zero. Rows always stay. */
  revised(gamma: Float64Array, keeps: (j: number) => boolean, rltRows: readonly RltRow[], cuts: Uint16Array): Dualised {
    const first = this.rltRows.length;
    const keptRows: number[] = [];
    const keptCuts: number[] = [];
    for (let j = 0; j < first; j++) if (this.rltRows[j].literal === 0 || keeps(j)) keptRows.push(j);
    for (let j = first; j < this.count; j++) if (keeps(j)) keptCuts.push(j);
    const literals = new Uint16Array(keptCuts.length * CUT_SLOTS + cuts.length);
    keptCuts.forEach((j, k) => {
      for (let t = 0; t < CUT_SLOTS; t++) literals[k * CUT_SLOTS + t] = this.literals[(j - first) * CUT_SLOTS + t];
    });
    literals.set(cuts, keptCuts.length * CUT_SLOTS);
    const allRows = [...keptRows.map((j) => this.rltRows[j]), ...rltRows];
    const pool = new ConstraintPool(this.problem, allRows, literals, this.scalesRows);
    const next = new Float64Array(pool.count);
    next.set(keptRows.map((j) => gamma[j]));
    next.set(
      keptCuts.map((j) => gamma[j]),
      allRows.length,
    );
    return { pool, gamma: next };
  }

  /** The multipliers in the problem's own units. */
  exported(gamma: Float64Array, unit: number): { cuts: Cuts; products: RltRows } {
    const values = gamma.map((value, j) => (value * unit) / this.norms[j]);
    const { rltRows } = this;
    return {
      cuts: { literals: this.literals, multipliers: values.slice(rltRows.length) },
      products: {
        rows: Int32Array.from(rltRows, ({ row }) => row),
        literals: Int32Array.from(rltRows, ({ literal }) => literal),
        multipliers: Float64Array.from(rltRows, ({ sign }, j) => sign * values[j]),
      },
    };
  }
}

/** The sides that some point violates, but for those of linear equalities. */
function ownSides({ rows }: Subproblem): RltRow[] {
  const sides: RltRow[] = [];
  for (let row = 0; row < rows.lower.length; row++) {
    const isEquality = rows.lower[row] === rows.upper[row];
    if (isEquality && isLinear(rows, row)) continue;
    let l1 = 0;
    for (let t = rows.start[row]; t < rows.start[row + 1]; t++) l1 += Math.abs(rows.weight[t]);
    if (isEquality || rows.upper[row] < l1) sides.push({ row, literal: 0, sign: 1 });
    if (!isEquality && rows.lower[row] > -l1) sides.push({ row, literal: 0, sign: -1 });
  }
  return sides;
}
