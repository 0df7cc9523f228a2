import fc from "fast-check";
import { expect, test } from "vitest";
import { sumAt } from "../../core/terms.js";
import { ClusterSearch } from "../../native/cluster.js";
import { runMethod } from "../../src/heuristics/run-method.js";
import { encode, modelValue } from "../../src/reformulate/encode.js";
import { bruteForceMaxCut } from "../support/brute-force.js";
import { banded } from "../support/known-optima.js";
import { forAll } from "../support/random-models.js";
import { criteria, problems, randomProblem, randomSpins } from "./support.js";

const ENDLESS = { moves: Infinity };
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
