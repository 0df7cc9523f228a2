import fc from "fast-check";
import { expect, test } from "vitest";
import { satisfies } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { NO_ROWS, stacked } from "../../core/rows.js";
import { sumAt } from "../../core/terms.js";
import { enumerateInSlices } from "../../src/enumeration/gray-code.js";
import { MeetInTheMiddle } from "../../src/enumeration/meet-in-the-middle.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode } from "../../src/reformulate/encode.js";
import { runSolve } from "../../src/solve/run.js";
import { spinsOf } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";
import { rootOf } from "../support/relaxation.js";

test("meeting in the middle lists every point that meets the rows", () =>
  forAll(
    fc.noBias(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 15 }), fc.constantFrom(1, 9, 2 ** 40))),
    60,
    ([seed, bits, most]) => {
      const random = new Random(seed);
      const rows = Array.from({ length: random.between(1, 3) }, () => {
        const weight = Float64Array.from(
          { length: bits },
          () => Math.ceil(most * random.fraction()) * (random.below(3) ? 1 : -1),
        );
        const side = weight.reduce((sum, w, k) => sum + ((seed >> k) & 1 ? w : -w), random.below(8) === 0 ? 1 : 0);
        return {
          from: new Int32Array(bits),
          to: Int32Array.from(weight, (_, k) => k + 1),
          weight,
          lower: side,
          upper: side,
        };
      });
      const problem = { size: bits + 1, objective: NO_ROWS, rows: stacked(rows), longRows: [] };
      const feasible = (points: Int8Array[]) =>
        points
          .filter((spins) => satisfies(problem, spins))
          .map(String)
          .sort();
      const search = new MeetInTheMiddle(problem).points();
      const listed: Int8Array[] = [];
      let step = search.next();
      for (; !step.done; step = search.next()) listed.push(...step.value);
      expect(step.value).toBe(true);
      expect(feasible(listed)).toEqual(feasible([...spinsOf(bits + 1)]));
    },
  ));

test("it gives up, and says so, where far more points meet the rows than their weights suggest", () => {
  const [from, to] = [new Int32Array(40), Int32Array.from({ length: 40 }, (_, k) => k + 1)];
  const rows = stacked([{ from, to, weight: new Float64Array(40).fill(1).fill(2 ** 40, 38), lower: 0, upper: 0 }]);
  const search = new MeetInTheMiddle({ size: 41, rows }).points();
  let step = search.next();
  while (!step.done) step = search.next();
  expect(step.value).toBe(false);
});

test("a Gray code in slices finds what the tree proves", async () => {
  for (const seed of [1, 2, 3]) {
    const model = generate("w", { size: 26, seed });
    const { maxcut } = encode(model);
    const best = [...enumerateInSlices(rootOf(maxcut))].at(-1);
    const { solution } = await runSolve(model, { threads: 1, enumeration: false });
    const spins = Int8Array.from([0, ...model.variables.map(({ name }) => solution?.[name])], (bit) => (bit ? -1 : 1));
    expect([best?.value, sumAt(maxcut.objective, best?.spins as Int8Array)]).toEqual(
      Array(2).fill(sumAt(maxcut.objective, spins)),
    );
  }
});

test("a market split of 40 variables is settled at the root", async () => {
  const results = await Promise.all(
    [2, 3].map((rows) => runSolve(generate("market-split", { rows: 2 * rows, size: 40 }), { threads: 1 })),
  );
  expect(results).toMatchObject([{ status: "optimal" }, { status: "infeasible", nodes: 1 }]);
});
