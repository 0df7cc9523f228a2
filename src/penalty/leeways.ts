/** How far each row must be allowed to be missed, so that every point better than a known one is kept. */
import { add, compare, type Exact } from "../model/exact.js";
import { type Leeway, type PenaltyForm, penaltyOf, type SquaredRow } from "../model/penalty-form.js";
import { missesOf } from "./misses.js";

/** A row is soft if its leeway passes both this and that share of the norm of its coefficients. */
const SOFT = { leeway: 16, share: 0.25 };

export function leewaysFor({ rows, floor, reach }: PenaltyForm, cost: Exact): Leeway[] {
  return rows.map((row, r) => {
    let [low, high] = [0, Math.max(...reach[r])];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (compare(add(floor, penaltyOf(row, middle + 1)), cost) >= 0) high = middle;
      else low = middle + 1;
    }
    return [Math.min(low, reach[r][0]), Math.min(low, reach[r][1])];
  });
}

/** Those that the objective could not push across their usual range. */
export function firmRows(form: PenaltyForm, cost: Exact): SquaredRow[] {
  const leeways = leewaysFor(form, cost);
  return form.rows.filter(({ coefficients }, r) => {
    const norm = Math.sqrt(coefficients.reduce((sum, a) => sum + a * a, 0));
    return Math.max(...leeways[r]) <= Math.max(SOFT.leeway, SOFT.share * norm);
  });
}

/** The point of `form.model(leeways)` with these bits. It may be infeasible there. */
export function withMisses({ rows }: PenaltyForm, leeways: readonly Leeway[], bits: readonly number[]): number[] {
  return [...bits, ...rows.flatMap((row, r) => missesOf(row, bits).filter((_, side) => leeways[r][side] > 0))];
}
