import fc from "fast-check";
import { expect, test } from "vitest";
import { l1Norm } from "../../core/terms.js";
import { cycleBound } from "../../src/engines/linear/root-bound.js";
import { toNumber } from "../../src/model/exact.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode, modelValue } from "../../src/reformulate/encode.js";
import { runSolve } from "../../src/solve/run.js";
import { problems } from "../heuristics/support.js";
import { bruteForceMaxCut } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";

test("packed cycles bound the optimum, however little work they get", () =>
  forAll(fc.tuple(problems(1, 12), fc.constantFrom(0, 100, 1e6)), 150, ([problem, work]) => {
    const bound = cycleBound(problem, work, () => Infinity);
    expect(bound).toBeGreaterThanOrEqual(bruteForceMaxCut(problem));
    expect(bound).toBeLessThanOrEqual(l1Norm(problem.objective));
  }));

test("and on a planar lattice, where the odd-cycle relaxation is exact, they come close to it", async () => {
  const model = generate("spin-glass", { side: 12, boundary: "planar" });
  const { maxcut, objective: scale } = encode(model);
  const { objective } = await runSolve(model, { threads: 1 });
  const bound = toNumber(modelValue(scale, Math.floor(cycleBound(maxcut, 1e8, () => Infinity))));
  expect(bound / objective).toBeGreaterThanOrEqual(1);
  expect(bound / objective).toBeLessThan(1.005);
});
