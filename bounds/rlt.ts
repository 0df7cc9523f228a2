/**
 * The separator of RLT rows (Sherali and Adams): a linear inequality times a bit or its complement. There are too many
 * to dualise them all, so each bound asks for those that its primal matrix violates most.
 */
import { isLinear, type Rows } from "../core/rows.js";
import type { Literal } from "../core/terms.js";
import type { Subproblem } from "./subproblem.js";

/**
 * `sign * (side - row(s)) * (1 + s_0 * literal(s)) >= 0`, for the upper side if `sign` is 1 and the lower if it is -1.
 * Literal 0 gives the row itself.
 */
export interface RltRow {
  readonly row: number;
  readonly literal: Literal;
  readonly sign: number;
}

export interface RltPlan {
  /** The new RLT rows hold about this many terms of their rows. */
  readonly terms: number;
  /** The least violation that is worth a row, once that has unit norm. */
  readonly violation: number;
  /** A row with fewer terms is multiplied only by its own bits. */
  readonly shortRow: number;
}

/** What keeps one call, and the steps after it, to a fraction of a second on the largest models. */
const LIMITS = {
  /** Multiplications in a scan. The next scan goes on from the row at which this one ran out. */
  work: 5e7,
  /** What keeping and sorting a candidate costs, in multiplications. */
  candidate: 400,
  /** Terms of new RLT rows, whatever the plan: each is read twice in every later evaluation. */
  terms: 2 ** 20,
};

export function keyOf({ row, literal, sign }: RltRow): number {
  return sign * (row * 2 ** 16 + literal + 1);
}

export class RltSeparator {
  private first = 0;
  /** For each vertex `v`, the value of `row(s) * s_0 * s_v` at `X`. */
  private readonly along: Float64Array;

  /** Takes the numbers of the rows to look at, none of them an equality. */
  constructor(
    private readonly problem: Subproblem,
    private readonly inequalities: readonly number[],
  ) {
    this.along = new Float64Array(problem.size);
  }

  /** Every violated row and the most violated RLT rows, but for the `known` ones, worst first. `X` is in full. */
  separate(X: Float32Array | Float64Array, known: readonly RltRow[], plan: RltPlan): RltRow[] {
    const { inequalities, first } = this;
    const { start } = this.problem.rows;
    const keys = new Set(known.map(keyOf));
    const candidates: (RltRow & { readonly violation: number })[] = [];
    let work = 0;
    for (let k = 0; k < inequalities.length; k++) {
      const at = (first + k) % inequalities.length;
      const row = inequalities[at];
      const multiplies = work < LIMITS.work;
      const scanned = this.scan(X, row, plan, multiplies, (literal, sign, violation) => {
        const candidate = { row, literal, sign, violation };
        if (keys.has(keyOf(candidate))) return;
        candidates.push(candidate);
        if (literal !== 0) work += LIMITS.candidate;
      });
      work += scanned;
      if (multiplies && work >= LIMITS.work) this.first = at + 1;
    }
    let room = Math.min(plan.terms, LIMITS.terms);
    const fits = ({ row, literal }: RltRow): boolean => {
      if (literal === 0) return true;
      if (room <= 0) return false;
      room -= start[row + 1] - start[row];
      return true;
    };
    return candidates.sort((a, b) => b.violation - a.violation).filter(fits);
  }

  /**
   * An RLT row counts only for as much as it is violated beyond its row, of which it is otherwise nearly a copy.
   * Returns the number of multiplications.
   */
  private scan(
    X: Float32Array | Float64Array,
    row: number,
    plan: RltPlan,
    multiplies: boolean,
    report: (literal: Literal, sign: number, violation: number) => void,
  ): number {
    const { along } = this;
    const { size, rows } = this.problem;
    const { to, weight } = rows;
    const [begin, end, lower, upper] = [rows.start[row], rows.start[row + 1], rows.lower[row], rows.upper[row]];
    const { value, norm } = activityOf(rows, row, X, size);
    const test = (literal: Literal, activity: number, factor: number, beyond: number): void => {
      const over = activity - Math.max(upper, beyond) * factor;
      const under = Math.min(lower, beyond) * factor - activity;
      const violation = Math.max(over, under) / norm;
      if (factor > 0 && violation > plan.violation) report(literal, over > under ? 1 : -1, violation);
    };
    test(0, 2 * value, 2, Math.min(upper, Math.max(lower, value)));
    if (!multiplies || !isLinear(rows, row)) return 0;

    const isShort = end - begin < plan.shortRow;
    const count = isShort ? end - begin : size - 1;
    along.fill(0, 0, count);
    for (let t = begin; t < end; t++) {
      const [w, at] = [weight[t], to[t] * size];
      if (isShort) for (let k = 0; k < count; k++) along[k] += w * X[at + to[begin + k]];
      else for (let k = 0; k < count; k++) along[k] += w * X[at + k + 1];
    }
    for (let k = 0; k < count; k++) {
      const vertex = isShort ? to[begin + k] : k + 1;
      test(2 * vertex, value + along[k], 1 + X[vertex], value);
      test(2 * vertex + 1, value - along[k], 1 - X[vertex], value);
    }
    return count * (end - begin + 2);
  }
}

function activityOf({ start, from, to, weight }: Rows, row: number, X: Float32Array | Float64Array, size: number) {
  let value = 0;
  let square = 0;
  for (let t = start[row]; t < start[row + 1]; t++) {
    value += weight[t] * X[from[t] * size + to[t]];
    square += weight[t] * weight[t];
  }
  return { value, norm: Math.sqrt(square) };
}
