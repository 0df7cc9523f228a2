import fc from "fast-check";
import { expect, test } from "vitest";
import { NO_ROWS, stacked } from "../../core/rows.js";
import { BRANCHING_NAMES } from "../../src/engines/common/options.js";
import { semidefinite } from "../../src/engines/semidefinite/index.js";
import { generate } from "../../src/problems/generators/index.js";
import { runBound } from "../../src/solve/bound.js";
import { runSolve } from "../../src/solve/run.js";
import { randomProblem } from "../heuristics/support.js";
import { bruteForce } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";
import { beats, checkSound, exactly } from "../support/sound.js";

const BARE = { bound: "low-rank", heuristics: false, enumeration: false, presolve: false, threads: 1 };
const SPARSE = { sparseDegree: 2000, firstRun: 4, childRun: 2, sparseFailures: 3 };
const switches = fc.record({
  cuts: fc.boolean(),
  heuristics: fc.boolean(),
  branching: fc.constantFrom(...BRANCHING_NAMES),
  seed: fc.nat(),
  // With a larger least size, sparse nodes have dense children.
  tuning: fc
    .record({ window: fc.integer({ min: 3, max: 14 }), sparseSize: fc.constantFrom(1, 1, 7) })
    .map((drawn) => ({ ...SPARSE, ...drawn })),
});

test("the sparse low-rank bound alone proves optima, also of long decimals", () =>
  forAll(
    fc.tuple(fc.oneof(models({ bits: 11 }), models({ bits: 8, weights: ["long"] })), switches),
    100,
    async ([model, options]) => {
      const result = await runSolve(model, { ...BARE, ...options }, {});
      checkSound(model, bruteForce(model), result);
      expect(result.status).toBe("optimal");
    },
  ));

test("it is rigorous under a node limit, and with no target", () =>
  forAll(fc.tuple(models({ bits: 11 }), switches, fc.nat(3)), 40, async ([model, options, nodeLimit]) => {
    const optimum = bruteForce(model);
    checkSound(model, optimum, await runSolve(model, { ...BARE, ...options, nodeLimit }, {}));
    const root = await runBound(model, { ...BARE, ...options }, {});
    expect(beats(model, optimum, exactly(root, "bound"))).toBe(false);
  }));

test.each([
  ["chimera", { side: 4, weights: "pm1" }],
  ["spin-glass", { side: 5, dimensions: 3 }],
])("it proves on a %s what the dense one does", async (kind, parameters) => {
  const model = generate(kind, parameters);
  const dense = await runSolve(model, { ...BARE, heuristics: true }, {});
  const sparse = await runSolve(model, { ...BARE, tuning: { sparseSize: 1, window: 48, sparseRank: 32 } }, {});
  expect(sparse).toMatchObject({ status: "optimal", objective: dense.objective, nodes: 1 });
});

test("past 2,000 bits the engine takes only sparse parts with no rows, for the low-rank bound and no proof", () => {
  const part = randomProblem(1, 2002, 0.003, 1);
  const rows = stacked([{ ...part.objective, lower: 0, upper: Infinity }]);
  const takes = (changes, demands = {}) =>
    semidefinite.takes({ ...part, ...changes }, { bound: "low-rank", ...demands });
  expect([takes({}), takes({ size: 6001, rows: NO_ROWS }), takes({ size: 6002 }), takes({ rows })]).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect([takes({}, { bound: "bundle" }), takes({}, { proof: "file" })]).toEqual([false, false]);
  expect(takes(randomProblem(1, 2002, 0.03, 1))).toBe(false);
});
