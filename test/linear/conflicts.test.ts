import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import type { PairColumns } from "../../src/engines/linear/columns.js";
import { Conflicts } from "../../src/engines/linear/conflicts.js";
import { Fixings, FREE } from "../../src/engines/linear/fixings.js";
import { type Inequality, slackAt } from "../../src/engines/linear/inequalities.js";
import { forAll } from "../support/random-models.js";

/** The bits in use are spread over several words of a set. */
const USED = [0, 5, 30, 31, 32, 33, 63, 64, 69];
const BITS = 70;
const columns: PairColumns = {
  size: BITS + 1,
  from: new Int32Array(BITS),
  to: Int32Array.from({ length: BITS }, (_, bit) => bit + 1),
  weight: new Float64Array(BITS),
  ofRowTerm: new Int32Array(),
};
const points = Array.from({ length: 2 ** USED.length }, (_, code) => {
  const x = new Int8Array(BITS);
  for (const [k, bit] of USED.entries()) x[bit] = (code >> k) & 1;
  return x;
});

function row(bits: number[], coefficients: number[], side: number): Inequality {
  const origin = { kind: "row", row: 0, isUpper: false } as const;
  return { columns: Int32Array.from(bits), coefficients: Float64Array.from(coefficients), side, origin };
}

/** Knapsacks, of which most allow only one bit, and covers. */
function randomRows(random: Random): Inequality[] {
  return Array.from({ length: 9 }, (_, r) => {
    const bits = random.shuffle([...USED]).slice(0, random.between(2, 4));
    const weights = bits.map(() => (r < 2 ? 1 : -1) * random.between(2, 3));
    return row(bits, weights, r < 2 ? random.between(0, 3) : -random.between(3, 4));
  });
}

test("probing and clique cuts keep every feasible point", async () => {
  const seen = { cleared: 0, cuts: 0 };
  await forAll(fc.noBias(fc.nat()), 200, (seed) => {
    const random = new Random(seed);
    const rows = randomRows(random);
    const conflicts = Conflicts.of(rows, BITS);
    const feasible = points.filter((x) => rows.every((side) => slackAt(side, x) >= 0));
    const x = Float64Array.from(points[points.length - 1], (used) => used * random.fraction());
    const reducedCosts = x.map(() => random.fraction());
    for (const cut of conflicts?.cuts(x, reducedCosts) ?? []) {
      expect(slackAt(cut, x)).toBeLessThan(0);
      expect(feasible.every((point) => slackAt(cut, point) >= 0)).toBe(true);
      seen.cuts++;
    }

    const [bit, value] = [USED[random.below(USED.length)], random.below(2)];
    const kept = feasible.filter((point) => point[bit] === value);
    const [plain, probed] = [rows, rows].map(() => new Fixings(columns, []));
    for (const fixings of [plain, probed]) fixings.fix(bit, value);
    if (!probed.propagate(probed.remainders(rows), conflicts)) return void expect(kept).toEqual([]);
    expect(kept.every((point) => probed.fixed.every((end, b) => end === FREE || end === point[b]))).toBe(true);
    plain.propagate(rows);
    seen.cleared += plain.size - probed.size;
  });
  expect(seen.cleared).toBeGreaterThan(0);
  expect(seen.cuts).toBeGreaterThan(0);
});

test("a clique is filled up with the cheapest of the bits that conflict with all of it", () => {
  const atMostOne = (...bits: number[]): Inequality => row(bits, Array(bits.length).fill(-1), -1);
  const rows = [atMostOne(0, 1, 3), atMostOne(1, 2, 4), atMostOne(0, 2), atMostOne(2, 3), atMostOne(0, 4)];
  const cuts = Conflicts.of(rows, 5)?.cuts(Float64Array.of(0.5, 0.5, 0.5, 0, 0), Float64Array.of(0, 0, 0, 2, 1));
  expect(cuts?.map((cut) => [...cut.columns])).toEqual([[0, 1, 2, 4]]);
});
