import fc from "fast-check";
import { expect, test } from "vitest";
import { l1Norm, sumAt } from "../../core/terms.js";
import { ClusterSearch } from "../../native/cluster.js";
import { cycleBound } from "../../src/engines/linear/root-bound.js";
import { runMethod } from "../../src/heuristics/run-method.js";
import { toNumber } from "../../src/model/exact.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode, modelValue } from "../../src/reformulate/encode.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForceMaxCut } from "../support/brute-force.js";
import { banded } from "../support/known-optima.js";
import { forAll } from "../support/random-models.js";
import { criteria, randomProblem, randomSpins } from "./support.js";

const ENDLESS = { moves: Infinity };
const problems = (min: number, max: number) =>
  fc
    .tuple(
      fc.nat(),
      fc.integer({ min, max }),
      fc.constantFrom(2, 4, 12, 400),
      fc.constantFrom(1, 9, 2 ** 34),
      fc.boolean(),
    )
    .map(([seed, size, degree, heaviest, linear]) => randomProblem(seed, size, degree / size, heaviest, linear));

/** A hub that is joined to every other vertex of a ring. */
function wheel(size: number) {
  const ring = randomProblem(1, size, 1, 9);
  const { from, to, weight } = ring.objective;
  const isKept = (_: number, t: number) => from[t] === 0 || to[t] === from[t] + 1;
  return { ...ring, objective: { from: from.filter(isKept), to: to.filter(isKept), weight: weight.filter(isKept) } };
}

test("the cluster search and recombination give true values, and never worse ones", () =>
  forAll(fc.tuple(fc.oneof(problems(1, 200), fc.constant(wheel(300))), fc.nat()), 80, ([{ size, objective }, seed]) => {
    const search = new ClusterSearch(size, objective);
    const limits = seed % 4 === 0 ? { moves: seed % 50 } : ENDLESS;
    const given = Array.from({ length: 1 + (seed % 32) }, (_, p) => {
      const start = randomSpins(seed + p, size);
      const { point } = search.improve(start, limits, p);
      expect(point.value).toBeGreaterThanOrEqual(sumAt(objective, start));
      return point;
    });
    const { point, parents } = search.recombine(given, limits, seed);
    for (const { spins, value } of [...given, ...parents, point]) {
      expect([spins[0], value + 0]).toEqual([1, sumAt(objective, spins) + 0]);
    }
    for (const [p, parent] of parents.entries()) expect(parent.value).toBeGreaterThanOrEqual(given[p].value);
    for (const parent of parents.slice(0, 2)) expect(point.value).toBeGreaterThanOrEqual(parent.value);
  }));

test("a small graph is recombined to its optimum, whatever the parents", () =>
  forAll(problems(1, 12), 40, (problem) => {
    const spins = randomSpins(1, problem.size);
    const parent = { spins, value: sumAt(problem.objective, spins) };
    const { point } = new ClusterSearch(problem.size, problem.objective).recombine([parent], ENDLESS, 1);
    expect(point.value + 0).toBe(bruteForceMaxCut(problem) + 0);
  }));

test("the native calls refuse what is not a point", () => {
  const { size, objective } = randomProblem(1, 20, 0.3, 9);
  const search = new ClusterSearch(size, objective);
  expect(() => search.improve(new Int8Array(size), ENDLESS, 1)).toThrow(/spins of -1 or 1/);
  expect(() => search.improve(randomSpins(1, size - 1), ENDLESS, 1)).toThrow(/right length/);
  expect(() => search.recombine([], ENDLESS, 1)).toThrow(/from 1 to 32 parents/);
});

test.each(["renormalisation", "auto"] as const)("%s finds the ground state of a long strip", async (method) => {
  const { model, optimum } = banded({ seed: 1, bits: 1000, weights: "integer", width: 8, strip: true });
  const { maxcut: problem, objective: scale } = encode(model);
  const run = { problem, method, seed: 1, thread: 0, threads: 1, unit: 1 };
  const { best } = await runMethod({ ...run, criteria: criteria(1e6) });
  expect(modelValue(scale, best.value)).toEqual(optimum);
});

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
