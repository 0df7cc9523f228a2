import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { cycles } from "../../native/cycles.js";
import { linear } from "../../native/linear.js";
import { matrixOf, oddCycle, slackAt } from "../../src/engines/linear/inequalities.js";
import { roundingCut } from "../../src/engines/linear/mixed-integer-rounding.js";
import { SparseSum } from "../../src/engines/linear/sparse-sum.js";
import { forAll } from "../support/random-models.js";

const COLUMNS = 6;
const POINTS = Array.from({ length: 2 ** COLUMNS }, (_, p) => Array.from({ length: COLUMNS }, (_, j) => (p >> j) & 1));

function randomInequality(random: Random, largest: number) {
  const columns = Int32Array.from({ length: COLUMNS }, (_, j) => j);
  const draw = () => Math.round(largest * (2 * random.fraction() - 1));
  return { columns, coefficients: Float64Array.from(columns, draw), side: draw(), origin: { kind: "cycle" } };
}

test("a rounding cut holds wherever its parts do, whatever the factors, the divisor and the complements", () =>
  forAll(fc.tuple(fc.nat(), fc.constantFrom(3, 50, 1e9), fc.constantFrom(1, 7, 1e4)), 600, ([seed, largest, most]) => {
    const random = new Random(seed);
    const parts = Array.from({ length: random.between(1, 3) }, () => randomInequality(random, largest));
    const factors = parts.map(() => random.between(-most, most));
    const divisor = Math.ceil(random.fraction() * largest * most) || 1;
    const complemented = random.below(2 ** COLUMNS);
    const cut = roundingCut(
      { parts, factors, divisor },
      (j) => ((complemented >> j) & 1) === 1,
      new SparseSum(COLUMNS),
    );
    const feasible = POINTS.filter((x) => parts.every((part) => slackAt(part, x) >= 0));
    expect(cut ? feasible.filter((x) => slackAt(cut, x) < 0) : []).toEqual([]);
  }));

test("any multipliers give a bound, and any fixing leaves out only points under the target", () =>
  forAll(fc.tuple(fc.nat(), fc.constantFrom(9, 2 ** 47)), 400, ([seed, largest]) => {
    const random = new Random(seed);
    const weight = randomInequality(random, largest).coefficients;
    const rows = Array.from({ length: random.below(4) }, () => randomInequality(random, [5, 2 ** 47][random.below(2)]));
    const odd = [Number.NaN, Infinity, -1, 1e300, 1e-300, 1e15];
    const multipliers = Float64Array.from(rows, () => (random.below(4) ? random.fraction() : odd[random.below(6)]));
    const fixed = Int8Array.from(weight, () => Math.max(-1, random.between(-4, 1)));
    const target = Math.round(largest * random.fraction());
    const { bound, needed, excluded } = linear().linearCertify(weight, fixed, matrixOf(rows), multipliers, target);
    expect(excluded).toBeLessThan(target);
    for (const x of POINTS) {
      if (x.some((bit, j) => fixed[j] === 1 - bit) || rows.some((row) => slackAt(row, x) < 0)) continue;
      const value = x.reduce((sum, bit, j) => sum + weight[j] * (1 - 2 * bit), 0);
      expect(value).toBeLessThanOrEqual(
        needed.every((literal) => x[literal >> 1] === (literal & 1)) ? bound : excluded,
      );
    }
  }));

test("the bound loses nothing to rounding, even where the terms cancel to the last digit", () => {
  const big = 2 ** 48 + 1;
  const weight = Float64Array.of(-big, -big, -big);
  const rows = matrixOf([oddCycle([1, 3, 5])]);
  expect(linear().linearCertify(weight, Int8Array.of(-1, -1, -1), rows, Float64Array.of(2 * big), 0).bound).toBe(big);
});

test("separation finds an odd cycle exactly when a triangle of a complete graph is violated", () =>
  forAll(fc.nat(), 200, (seed) => {
    const random = new Random(seed);
    const size = 5;
    const pairs = [0, 1, 2, 3].flatMap((i) => [1, 2, 3, 4].filter((j) => j > i).map((j) => [i, j]));
    const [from, to] = [0, 1].map((end) => Int32Array.from(pairs, (pair) => pair[end]));
    const spread = random.between(1, 4);
    const x = Float64Array.from(from, () => 0.5 + random.between(-spread, spread) / 8);
    const edge = (i, j) => pairs.findIndex((pair) => pair[0] === i && pair[1] === j);
    const isViolated = pairs.some(([i, j]) =>
      [2, 3, 4].some((k) => {
        const [a, b, c] = [edge(i, j), edge(j, k), edge(i, k)].map((e) => x[e]);
        return k > j && (a + b + c > 2 || 2 * Math.max(a, b, c) > a + b + c);
      }),
    );
    const separator = cycles().separatorCreate(size, { from, to, weight: x });
    const effort = { reach: 1e6, work: 1e9, leastViolation: 0.01, edgeLength: 0, mostUses: 9 };
    const { start, literals } = cycles().separatorRun(separator, x, effort, Infinity);
    expect(literals.length > 0).toBe(isViolated);
    for (let c = 1; c < start.length; c++) {
      const cut = oddCycle(literals.subarray(start[c - 1], start[c]));
      expect(slackAt(cut, x)).toBeLessThan(0);
      for (let side = 0; side < 2 ** size; side += 2)
        expect(
          slackAt(
            cut,
            pairs.map(([i, j]) => ((side >> i) ^ (side >> j)) & 1),
          ),
        ).toBeGreaterThanOrEqual(0);
    }
  }));
