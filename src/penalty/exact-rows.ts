/**
 * Points that meet dense rows, which no local search finds, by meeting in the middle. Where many points meet them, a
 * random block of the bits is enough. Where none does, the cheapest misses are tried in turn.
 */
import type { Random } from "../../core/random.js";
import { stacked } from "../../core/rows.js";
import { MeetInTheMiddle, MOST_SUMMED_BITS } from "../enumeration/meet-in-the-middle.js";
import { toNumber } from "../model/exact.js";
import { penaltyOf, type SquaredRow } from "../model/penalty-form.js";
import { activityOf } from "./misses.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  /** A block grows until it should hold so many points that meet the rows. */
  matches: 8,
  mostWork: 3e10,
  mostTries: 300,
} as const;

/** Yields after each slice of work, and returns the first point that it finds. Misses cost less than `allowance`. */
export function* pointOnRows(
  rows: readonly SquaredRow[],
  around: readonly number[],
  allowance: number,
  random: Random,
): Generator<undefined, number[] | undefined> {
  const all = [...new Set(rows.flatMap(({ bits }) => bits))];
  const queue = [{ misses: rows.map(() => 0), cost: 0 }];
  const seen = new Set<string>();
  for (let tries = 0, work = 0; queue.length > 0 && tries < PARAMETERS.mostTries; tries++) {
    const { misses } = queue[0];
    const sides = rows.map(({ lower, upper }, r) => (misses[r] > 0 ? upper : lower) + misses[r]);
    const order = all.map((bit) => ({ bit, key: random.seed() })).sort((a, b) => a.key - b.key);
    const { block, search } = smallestBlock(
      rows,
      sides,
      around,
      order.map(({ bit }) => bit),
    );
    work += search.work;
    if (work > PARAMETERS.mostWork) return undefined;
    for (const matches of search.points()) {
      for (const spins of matches) {
        const point = [...around];
        for (const [k, bit] of block.entries()) point[bit] = spins[k + 1] < 0 ? 1 : 0;
        if (rows.every((row, r) => activityOf(row, point) === sides[r])) return point;
      }
      yield;
    }
    if (block.length < all.length) continue;
    queue.shift();
    for (const next of rows.flatMap((_, r) => [misses.with(r, misses[r] - 1), misses.with(r, misses[r] + 1)])) {
      const cost = next.reduce((sum, miss, r) => sum + toNumber(penaltyOf(rows[r], Math.abs(miss))), 0);
      if (cost > 0 && cost < allowance && !seen.has(next.join())) queue.push({ misses: next, cost });
      seen.add(next.join());
    }
    queue.sort((a, b) => a.cost - b.cost);
  }
}

/** The first bits of `order` that are enough, with the others as they are `around`. */
function smallestBlock(
  rows: readonly SquaredRow[],
  sides: readonly number[],
  around: readonly number[],
  order: readonly number[],
): { block: number[]; search: MeetInTheMiddle } {
  const activities = rows.map((row) => activityOf(row, around));
  const coefficients = rows.map(({ bits, coefficients }) => new Map(bits.map((bit, k) => [bit, coefficients[k]])));
  for (let size = Math.min(order.length, 4 * rows.length); ; size++) {
    const block = order.slice(0, size);
    const inSpins = coefficients.map((row, r) => {
      const places = [...block.keys()].filter((k) => row.has(block[k]));
      const weight = Float64Array.from(places, (k) => row.get(block[k]) as number);
      const now = places.reduce((sum, k, t) => sum + weight[t] * (1 - 2 * around[block[k]]), 0);
      const side = now - 2 * (sides[r] - activities[r]);
      return {
        from: new Int32Array(places.length),
        to: Int32Array.from(places, (k) => k + 1),
        weight,
        lower: side,
        upper: side,
      };
    });
    const search = new MeetInTheMiddle({ size: size + 1, rows: stacked(inSpins) });
    if (search.matches >= PARAMETERS.matches || size >= Math.min(order.length, MOST_SUMMED_BITS))
      return { block, search };
  }
}
