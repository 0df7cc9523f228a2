/** Long native work pauses, and goes on to the result that it would have had without pausing. */
import { describe, expect, test } from "vitest";
import { satisfies } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { stacked } from "../../core/rows.js";
import { sumAt } from "../../core/terms.js";
import { constrained } from "../../native/constrained.js";
import { Lagrangian } from "../../native/lagrangian.js";
import { createFeasibleImprover } from "../../src/heuristics/feasible/index.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode } from "../../src/reformulate/encode.js";

/** A path, with knapsack rows on consecutive bits. All spins 1 is feasible. */
function knapsacks(size: number, count: number, length: number) {
  const random = new Random(size);
  const row = () => {
    const first = random.between(1, size - length);
    const to = new Int32Array(length).map((_, t) => first + t);
    const weight = Float64Array.from(to, () => random.between(1, 9));
    return { from: new Int32Array(length), to, weight, lower: length, upper: Infinity };
  };
  const from = new Int32Array(size - 1).map((_, v) => v);
  const objective = { from, to: from.map((v) => v + 1), weight: Float64Array.from(from, () => -random.between(1, 9)) };
  return { size, objective, rows: stacked(Array.from({ length: count }, row)), longRows: [] };
}

describe.each([
  ["penalties", () => encode(generate("quadratic-knapsack", { size: 30 })).maxcut],
  ["completions", () => encode(generate("equalities", { size: 40, rows: 3 })).maxcut],
  ["exchanges", () => encode(generate("quadratic-assignment", { size: 6 })).maxcut],
  ["annealing", () => knapsacks(2100, 500, 5)],
])("the feasibility search by %s", (_, make) => {
  const problem = make();
  const start = new Int8Array(problem.size).fill(1);
  const improver = createFeasibleImprover(problem);

  test("takes the same course in any slices", () => {
    const whole = improver.improve(start, 2000, 3);
    const works = [Infinity, 1e4, 0].map((work) => {
      const run = improver.begin(start, 2000, 3);
      let slices = 1;
      while (!run.advance({ work })) slices++;
      expect(slices > 1).toBe(work < Infinity);
      expect(run.best()).toEqual(whole);
      return run.work();
    });
    expect(new Set(works).size).toBe(1);
    expect(satisfies(problem, whole)).toBe(true);
  });

  test("ends with its work, and pauses when time is up or it is halted", () => {
    const run = improver.begin(start, 2 ** 40, 1, 2e7);
    for (const stop of [{ seconds: 0 }, { halt: Int32Array.of(1) }])
      expect(run.advance({ work: Infinity, ...stop })).toBe(false);
    expect(run.work()).toBeLessThan(2e6);
    expect(run.advance({ work: Infinity })).toBe(true);
    expect(run.work()).toBeGreaterThan(1e7);
    expect(run.work()).toBeLessThan(2.1e7);
    expect(satisfies(problem, run.best())).toBe(true);
  });
});

test("no step of the feasibility search is long, even among long rows, and `improve` is bounded", () => {
  const problem = knapsacks(300, 1000, 190);
  const start = new Int8Array(problem.size).fill(1);
  const improver = createFeasibleImprover(problem);
  const run = improver.begin(start, 2 ** 40, 1, 5e7);
  for (let before = run.work(); !run.advance({ work: 0 }); before = run.work())
    expect(run.work() - before).toBeLessThan(5e6);
  const best = improver.improve(start, 2 ** 40, 1);
  expect(sumAt(problem.objective, best)).toBeGreaterThan(sumAt(problem.objective, start));
  expect(() => run.work()).toThrow(/ended by a later/);
});

test("a long propagation pauses, and the depth-first search carries it on", () => {
  // Row k makes spin k + 1 equal spin k. Its light terms hold every bit, so that each one fixed has all rows evaluated again.
  const size = 450;
  const light = new Int32Array(size - 3).map((_, t) => t + 1);
  const row = (k: number) => ({
    from: Int32Array.of(k, ...light),
    to: Int32Array.of(k + 1, ...light.map((v) => v + 2)),
    weight: new Float64Array(1 + light.length).fill(1).fill(10 * size, 0, 1),
    lower: 9 * size,
    upper: Infinity,
  });
  const rows = stacked(Array.from({ length: size - 1 }, (_, k) => row(k)));
  const native = constrained();
  const search = native.openDepthFirst(size, 0, new Float64Array(size * size), rows, false);
  expect(native.runDepthFirst(search, 0, 0)).toMatchObject({ complete: false, nodes: 1, covered: 0 });
  expect(native.runDepthFirst(search, 0, Infinity)).toMatchObject({ nodes: 1, point: new Int8Array(size).fill(1) });
  const forced = native.propagate(size, rows);
  expect(forced.length).toBeLessThan(size - 1);
  expect(forced.every((literal) => literal % 2 === 0)).toBe(true);
});

test("L-BFGS steps pause by their work", () => {
  const [size, rank] = [400, 200];
  const inner = new Lagrangian();
  const weights = new Float64Array(size * size).map((_, at) => Math.sin((at % size) * Math.floor(at / size)));
  inner.load(size, weights);
  inner.setFactor(new Float32Array(), 0, rank);
  inner.perturb(1, 1);
  let result = inner.begin(120, { memory: 4, cutPenalty: 1, rowPenalty: 1 }, Infinity);
  expect(result).toBeUndefined();
  while (!result) result = inner.resume(Infinity);
  expect(result.evaluations).toBeGreaterThan(120);
  expect(inner.looksDefinite(0.02)).toBe(true);
});
