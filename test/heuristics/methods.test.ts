import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { MaxCut } from "../../core/maxcut.js";
import { sumAt } from "../../core/terms.js";
import { Budget } from "../../src/heuristics/common/budget.js";
import { differing, distance, flipped, partitionCrossover } from "../../src/heuristics/common/combine.js";
import { Driver } from "../../src/heuristics/common/driver.js";
import { integerModel } from "../../src/heuristics/common/integer-state.js";
import { Pool } from "../../src/heuristics/common/pool.js";
import { SetClimber } from "../../src/heuristics/common/screening.js";
import { METHOD_NAMES, type MethodName } from "../../src/heuristics/names.js";
import { runMethod } from "../../src/heuristics/run-method.js";
import { isFeasible, type ModelData } from "../../src/model/data.js";
import { valueAt } from "../../src/model/polynomial.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode, modelValue } from "../../src/reformulate/encode.js";
import { valuesAt } from "../../src/reformulate/expansion.js";
import { bruteForce, bruteForceMaxCut } from "../support/brute-force.js";
import { buildModel, forAll, models } from "../support/random-models.js";
import { criteria, randomProblem, randomSpins } from "./support.js";

async function search(model: ModelData, method: MethodName, moves: number, target?: number) {
  const { maxcut: problem, expansion, objective: scale } = encode(model);
  const integers = integerModel(model, expansion);
  const run = { problem, method, seed: 3, thread: 0, threads: 1, unit: 1, integers };
  const { best, moves: made } = await runMethod({ ...run, criteria: criteria(moves, target) });
  return { best, made, values: best && valuesAt(expansion, best.spins), value: best && modelValue(scale, best.value) };
}

const driverFor = (problem: MaxCut, seed = 1) => new Driver(problem, new Budget(criteria(Infinity)), seed, () => {});

describe.each(METHOD_NAMES)("%s", (method) => {
  test("reports only feasible points, at the value that the model gives them", () =>
    forAll(fc.oneof(models({ bits: 12 }), models({ bits: 8, rows: 3 })), 12, async (model) => {
      const { values, value } = await search(model, method, 600);
      if (model.constraints.length === 0) expect(values).toBeDefined();
      if (values) expect([isFeasible(model, values), value]).toEqual([true, valueAt(model.objective, values)]);
    }));

  test("repeats itself, and keeps to its moves", async () => {
    const model = generate("pm1s", { size: 60 });
    const first = await search(model, method, 12_000);
    expect(await search(model, method, 12_000)).toEqual(first);
    expect(first.made).toBeGreaterThanOrEqual(12_000);
    expect(first.made).toBeLessThan(12_300);
  });

  test("reaches a small optimum, and stops there", async () => {
    const model = generate("billionnet-elloumi", { size: 11 });
    const optimum = bruteForceMaxCut(encode(model).maxcut);
    const { best, made } = await search(model, method, 1e5, optimum);
    expect([best?.value, made < 1e5]).toEqual([optimum, true]);
  });
});

test.each(["genetic", "grasp-pool", "path-relinking", "scatter", "islands", "hybrid"] as const)(
  "%s goes on once its pool has run dry",
  async (method) => {
    const model = generate("g05", { size: 8 });
    expect((await search(model, method, 40_000)).value).toBe(bruteForce(model));
  },
);

test("auto finds the optima of constrained models", () =>
  forAll(models({ bits: 8, rows: 3 }), 60, async (model) => {
    expect((await search(model, "auto", 3000)).value ?? null).toEqual(bruteForce(model));
  }));

test("integer-tabu finds the optima of integer models", async () => {
  for (let seed = 0; seed < 20; seed++) {
    const recipe = { seed, bits: 10, density: 1, components: 1, rows: seed % 2 };
    const model = buildModel({ ...recipe, weights: "mixed", shape: "integer" });
    expect((await search(model, "integer-tabu", 2000)).value ?? null).toEqual(bruteForce(model));
  }
});

test("after a screened climb no set of up to three flips improves", () =>
  forAll(fc.nat(), 60, (seed) => {
    const problem = randomProblem(seed, 14, seed % 2 ? 0.3 : 1, seed % 3 ? 20 : 1);
    const driver = driverFor(problem);
    driver.state.moveTo(randomSpins(seed, 14));
    const { spins, value } = new SetClimber(driver, 3).climb();
    const all = [...driver.vertices];
    const sets = all.flatMap((i) => all.flatMap((j) => all.filter((k) => i <= j && j <= k).map((k) => [i, j, k])));
    expect(Math.max(value, ...sets.map((set) => sumAt(problem.objective, flipped(spins, new Set(set)))))).toBe(value);
  }));

test("partition crossover is no worse than either parent", () =>
  forAll(fc.nat(), 60, (seed) => {
    const problem = randomProblem(seed, 40, 0.06, 9, seed % 2 === 0);
    const driver = driverFor(problem, seed);
    const [a, b] = [driver.freshSpins(), driver.freshSpins()];
    const value = (spins: Int8Array) => sumAt(problem.objective, spins);
    expect(value(flipped(a, differing(driver, a, b)))).toBe(value(b));
    expect(value(partitionCrossover(driver, a, b))).toBeGreaterThanOrEqual(Math.max(value(a), value(b)));
  }));

test("the pool keeps the best distinct points, and takes a cut for its complement", () => {
  const driver = driverFor(randomProblem(1, 30, 1, 100, false));
  const points = Array.from({ length: 20 }, () => driver.visit(driver.freshSpins()));
  const pool = new Pool(driver, 5);
  for (const point of points) pool.offer(point);
  const ranked = (list: typeof points) => list.map(({ value }) => value).sort((a, b) => b - a);
  expect(ranked(pool.members)).toEqual(ranked(points).slice(0, 5));
  const mirror = driver.visit(flipped(pool.best().spins, driver.vertices));
  expect(distance(driver, mirror.spins, pool.best().spins)).toBe(0);
  expect([pool.offer(mirror), pool.offerByScore(mirror, 0.5)]).toEqual([false, false]);
});
