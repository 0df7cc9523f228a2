/** Rows that no whole numbers meet, such as `2 x + 2 y = 5`. Over wide ranges no bound would get a search anywhere. */

import type { Constraint, Variable } from "./data.js";
import {
  add,
  commonStep,
  compare,
  type Exact,
  formatExact,
  multiply,
  negate,
  placesOf,
  scaled,
  stepsIn,
  subtract,
} from "./exact.js";
import { entriesIn, entryAt } from "./exact-list.js";
import { EXACT_WORK, ROW_WORK, type WorkCounter } from "./interruption.js";
import { point, productOf, sumOf } from "./intervals.js";
import { addMultiple, collected, LINEAR, polynomial } from "./polynomial.js";

/** Of the terms that are tried out. */
const MOST_SUMS = 256;
/** A system of equalities is given up past these. */
const MOST_ENTRIES = 10_000;
const LARGEST_ENTRY = 2n ** 256n;

export function defyDivisibility(
  rows: readonly Constraint[],
  variables: readonly Variable[],
  countWork: WorkCounter,
): boolean {
  const misses = (row: Constraint): boolean => {
    countWork(row.lower === null || row.upper === null ? 1 : EXACT_WORK * row.body.first.length);
    return missesLattice(row, variables);
  };
  const isWide = (i: number): boolean => variables[i].upper - variables[i].lower > 2;
  if (rows.some(misses)) return true;
  const joint = joined(
    rows.filter(({ body }) => !body.higher && body.first.some(isWide)),
    countWork,
  );
  const equalities = joint.filter(
    ({ body, lower, upper }) =>
      lower !== null && upper !== null && compare(lower, upper) === 0 && body.second.every((j) => j === LINEAR),
  );
  return joint.some(misses) || lackWholeSolution(equalities);
}

/** Rows with the same terms, up to their sign, as one, and with no constant. */
function joined(rows: readonly Constraint[], countWork: WorkCounter): Constraint[] {
  const byTerms = new Map<string, Constraint>();
  for (const row of rows) {
    countWork(ROW_WORK + EXACT_WORK * row.body.first.length);
    const terms = { ...collected(row.body), constant: 0 };
    const sign = compare(terms.first.length > 0 ? entryAt(terms.coefficients, 0) : 1, 0);
    const body = addMultiple(polynomial(), sign, terms);
    const key = [body.first, body.second, entriesIn(body.coefficients).map(formatExact)].join(";");
    let { lower, upper } = productOf(point(sign), sumOf(row, point(negate(row.body.constant))));
    const other = byTerms.get(key);
    if (other?.lower != null && compare(other.lower, lower ?? other.lower) >= 0) lower = other.lower;
    if (other?.upper != null && compare(other.upper, upper ?? other.upper) <= 0) upper = other.upper;
    byTerms.set(key, { name: row.name, body, lower, upper });
  }
  return [...byTerms.values()];
}

/**
 * Euclid's algorithm on the columns, as for the Hermite normal form: it changes the variables until a row has one left,
 * which must then be whole. Bounds are passed over.
 */
function lackWholeSolution(equalities: readonly Constraint[]): boolean {
  const used = [...new Set(equalities.flatMap(({ body }) => body.first))];
  if (equalities.length < 2 || equalities.length * used.length > MOST_ENTRIES) return false;
  const columnOf = new Map(used.map((i, column) => [i, column]));
  const system = equalities.map(({ body: { first, coefficients }, upper }) => {
    const places = Math.max(placesOf(upper as Exact), ...entriesIn(coefficients).map(placesOf));
    const entries = used.map(() => 0n);
    for (const [t, i] of first.entries()) entries[columnOf.get(i) as number] = scaled(entryAt(coefficients, t), places);
    return { entries, side: scaled(upper as Exact, places) };
  });
  for (const [r, row] of system.entries()) {
    const rest = system.slice(r);
    let pivot = row.entries.findIndex((entry) => entry !== 0n);
    if (pivot < 0 && row.side !== 0n) return true;
    if (pivot < 0) continue;
    for (let next = pivot + 1; next < used.length; next++) {
      for (let column = next; row.entries[column] !== 0n; [pivot, column] = [column, pivot]) {
        const times = row.entries[pivot] / row.entries[column];
        for (const { entries } of rest) entries[pivot] -= times * entries[column];
        if (rest.some(({ entries }) => entries[pivot] > LARGEST_ENTRY || entries[pivot] < -LARGEST_ENTRY)) return false;
      }
    }
    if (row.side % row.entries[pivot] !== 0n) return true;
    const value = row.side / row.entries[pivot];
    for (const other of rest) [other.side, other.entries[pivot]] = [other.side - value * other.entries[pivot], 0n];
  }
  return false;
}

/** The terms with few values are tried out; the others add only multiples of their greatest common divisor. */
function missesLattice({ body, lower, upper }: Constraint, variables: readonly Variable[]): boolean {
  if (lower === null || upper === null) return false;
  let offset = body.constant;
  let common: Exact = 0;
  let isWide = false;
  /** Each adds its stride from 0 to `most` times. */
  const narrow: { stride: Exact; most: number }[] = [];
  for (const [t, coefficient] of entriesIn(body.coefficients).entries()) {
    const { lower: least, upper: greatest, spin } = variables[body.first[t]];
    const most = spin ? 1 : greatest - least;
    isWide ||= most > 1;
    if (body.second[t] === LINEAR && most < MOST_SUMS && Number.isSafeInteger(least)) {
      offset = add(offset, multiply(coefficient, least));
      if (most > 0) narrow.push({ stride: multiply(coefficient, spin ? 2 : 1), most });
    } else if (coefficient !== common) common = commonStep(common, coefficient);
  }
  for (const { coefficient } of body.higher ?? []) common = commonStep(common, coefficient);

  // From the widest term down, so that `steps[k]` is the divisor of all before `narrow[k]`.
  narrow.sort((a, b) => b.most - a.most);
  const steps = [common];
  for (const [k, { stride }] of narrow.entries()) steps.push(commonStep(steps[k], stride));
  const reaches = (sum: Exact, step: Exact): boolean => {
    const highest = step === 0 ? sum : add(sum, multiply(step, stepsIn(subtract(upper, sum), step)));
    return compare(lower, highest) <= 0 && compare(highest, upper) <= 0;
  };
  let sums = [offset];
  for (let k = narrow.length; sums.some((sum) => reaches(sum, steps[k])); k--) {
    // Rows of bits are left to the search.
    if (k === 0 || !isWide || sums.length * (narrow[k - 1].most + 1) > MOST_SUMS) return false;
    const { stride, most } = narrow[k - 1];
    const next = sums.flatMap((sum) =>
      Array.from({ length: most + 1 }, (_, times) => add(sum, multiply(stride, times))),
    );
    sums = [...new Map(next.map((sum) => [formatExact(sum), sum])).values()];
  }
  return true;
}
