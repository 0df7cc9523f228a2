/**
 * Bounds from rows. An integer costs a bit for each doubling of its range, so before it is expanded its ends are moved
 * in, past values at which interval arithmetic shows that some row cannot hold. No feasible point is lost. Proofs rest
 * on the very ranges that come out, so a change here needs a new version of the proof format.
 */

import type { Constraint, ModelData, Sides, Variable } from "./data.js";
import { defyDivisibility } from "./divisibility.js";
import { add, type Exact, multiply } from "./exact.js";
import { EXACT_WORK, type WorkCounter } from "./interruption.js";
import { areDisjoint, productOf, type RangeOf, rangeOfTerm, sumOf } from "./intervals.js";
import { LIMITS } from "./limits.js";
import { collected, type Monomial, monomialsOf } from "./polynomial.js";

/** An end from here on counts as infinite. */
const FAR = LIMITS.integerBound + 1;
/** Rows such as `x < y` and `y < x` would push each other's ends along one step at a time. */
const MOST_VISITS = 16;

export function sidesOfRange({ lower, upper }: Pick<Variable, "lower" | "upper">): Sides {
  return { lower: lower <= -FAR ? null : Math.min(lower, FAR), upper: upper >= FAR ? null : Math.max(upper, -FAR) };
}

/** The variables with their new ranges; the same list if none changes; undefined if no point is feasible. */
export function tightened({ variables, constraints }: ModelData, countWork: WorkCounter): Variable[] | undefined {
  const rows = constraints.filter(({ when, onSupport }) => !when && !onSupport);
  if (variables.some(({ lower, upper }) => lower > upper)) return undefined;
  if (defyDivisibility(rows, variables, countWork)) return undefined;
  if (rows.length === 0 || !variables.some(isWide)) return variables;

  const ranges = [...variables];
  const rowsOf = new Map<number, Constraint[]>();
  const queue = new Set<Constraint>();
  for (const row of rows) {
    for (const { factors } of monomialsOf(row.body)) {
      countWork(EXACT_WORK);
      for (const i of factors) {
        if (!isWide(variables[i])) continue;
        if (!rowsOf.get(i)?.push(row)) rowsOf.set(i, [row]);
        queue.add(row);
      }
    }
  }
  const visits = new Map<Constraint, number>();
  for (const row of queue) {
    queue.delete(row);
    visits.set(row, (visits.get(row) ?? 0) + 1);
    const narrowed = narrowedBy(row, ranges, countWork);
    if (!narrowed) return undefined;
    for (const [i, range] of narrowed) {
      const isNewlyBounded = openEnds(range) < openEnds(ranges[i]);
      ranges[i] = range;
      for (const other of rowsOf.get(i) ?? []) {
        if (isNewlyBounded || (visits.get(other) ?? 0) < MOST_VISITS) queue.add(other);
      }
    }
  }
  if (ranges.every((range, i) => range === variables[i])) return variables;
  return defyDivisibility(rows, ranges, countWork) ? undefined : ranges;
}

/** Bits are left to presolve and the search. */
function isWide({ lower, upper, spin }: Variable): boolean {
  return !spin && upper - lower > 1;
}

function openEnds({ lower, upper }: Variable): number {
  return Number(lower <= -FAR) + Number(upper >= FAR);
}

/** The ranges that one row narrows. Undefined if it leaves one empty. */
function narrowedBy(
  row: Constraint,
  ranges: readonly Variable[],
  countWork: WorkCounter,
): Map<number, Variable> | undefined {
  const rangeOf: RangeOf = (i) => sidesOfRange(ranges[i]);
  const total = new Total(row.body.constant);
  const termsOf = new Map<number, Monomial[]>();
  for (const term of monomialsOf(collected(row.body))) {
    countWork(EXACT_WORK);
    total.add(rangeOfTerm(term, rangeOf), 1);
    for (const i of new Set(term.factors)) if (isWide(ranges[i]) && !termsOf.get(i)?.push(term)) termsOf.set(i, [term]);
  }
  if (areDisjoint(total.range, row)) return undefined;
  const narrowed = new Map<number, Variable>();
  for (const [i, terms] of termsOf) {
    // The body is `rest + x * (sum of cofactors)`.
    const own = terms.map((term) => rangeOfTerm(term, rangeOf));
    for (const range of own) total.add(range, -1);
    const rest = total.range;
    for (const range of own) total.add(range, 1);
    const cofactors = terms.map(({ coefficient, factors }) => ({
      coefficient,
      factors: factors.toSpliced(factors.indexOf(i), 1),
    }));
    const excludes = (lower: number, upper: number): boolean => {
      countWork(EXACT_WORK * cofactors.length);
      const x = sidesOfRange({ lower, upper });
      const slope = cofactors.map((term) => rangeOfTerm(term, (j) => (j === i ? x : rangeOf(j)))).reduce(sumOf);
      return areDisjoint(sumOf(rest, productOf(x, slope)), row);
    };
    const old = ranges[i];
    if (excludes(old.lower, old.upper)) return undefined;
    const upper = lastKept(old.lower, old.upper, (from) => excludes(from, old.upper));
    const lower = 0 - lastKept(-upper, -old.lower, (from) => excludes(old.lower, -from));
    if (excludes(lower, upper)) return undefined;
    if (lower > old.lower || upper < old.upper) narrowed.set(i, { ...old, lower, upper });
  }
  return narrowed;
}

/** By bisection, a new upper end from `lower` on, such that all values after it are excluded. */
function lastKept(lower: number, upper: number, excludesFrom: (value: number) => boolean): number {
  let [kept, excluded] = [Math.max(lower, -FAR), Math.min(upper, FAR)];
  if (kept >= excluded || !excludesFrom(excluded)) return upper;
  while (excluded - kept > 1) {
    const middle = Math.floor((kept + excluded) / 2);
    if (excludesFrom(middle)) excluded = middle;
    else kept = middle;
  }
  return kept + 0;
}

/** A sum of intervals from which one can be taken out again. */
class Total {
  private readonly finite: Record<keyof Sides, Exact>;
  private readonly endless = { lower: 0, upper: 0 };

  constructor(constant: Exact) {
    this.finite = { lower: constant, upper: constant };
  }

  add(range: Sides, times: 1 | -1): void {
    for (const side of ["lower", "upper"] as const) {
      const end = range[side];
      if (end === null) this.endless[side] += times;
      else this.finite[side] = add(this.finite[side], multiply(end, times));
    }
  }

  get range(): Sides {
    const { finite, endless } = this;
    return { lower: endless.lower > 0 ? null : finite.lower, upper: endless.upper > 0 ? null : finite.upper };
  }
}
