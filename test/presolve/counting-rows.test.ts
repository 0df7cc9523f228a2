import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { sumAt } from "../../core/terms.js";
import { countingRows } from "../../src/presolve/counting-rows.js";
import { spinsOf } from "../support/brute-force.js";

test("a counting row holds wherever its knapsack does, and each of its sides is reached", () => {
  const random = new Random(1);
  let added = 0;
  for (let trial = 0; trial < 60; trial++) {
    const to = Int32Array.from({ length: 9 }, (_, t) => t + 1);
    const weight = Float64Array.from(to, () => random.between(1, 30) * (random.below(4) ? 1 : -1));
    const terms = { from: new Int32Array(9), to, weight };
    const side = random.between(-60, 60);
    const [lower, upper] = [
      [side, Infinity],
      [-Infinity, side],
      [side, side + 40],
    ][trial % 3];
    for (const row of countingRows([{ ...terms, lower, upper }])) {
      const counts = (low, high) =>
        [...spinsOf(10)].filter((s) => low <= sumAt(terms, s) && sumAt(terms, s) <= high).map((s) => sumAt(row, s));
      if (row.upper < Infinity) expect(Math.max(...counts(-Infinity, upper))).toBe(row.upper);
      if (row.lower > -Infinity) expect(Math.min(...counts(lower, Infinity))).toBe(row.lower);
      added++;
    }
  }
  expect(added).toBeGreaterThan(40);
});
