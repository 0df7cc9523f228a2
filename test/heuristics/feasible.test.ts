import { describe, expect, it } from "vitest";
import { latticeOf, roundDown } from "../../core/lattice.js";
import { satisfies } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { stacked } from "../../core/rows.js";
import { l1Norm, sumAt } from "../../core/terms.js";
import { constrained } from "../../native/constrained.js";
import { createFeasibleImprover } from "../../src/heuristics/feasible/index.js";
import { binary } from "../../src/model/data.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { countingRows } from "../../src/presolve/counting-rows.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode, gridValue } from "../../src/reformulate/encode.js";
import { bruteForceMaxCut } from "../support/brute-force.js";
import { searchDepthFirst } from "../support/depth-first.js";
import { forAll, models } from "../support/random-models.js";
import { rootOf } from "../support/relaxation.js";
import { randomSpins } from "./support.js";

/** The value found from a random start, or -Infinity. The point must be feasible. */
function found(problem, moves, seed = 1) {
  const best = createFeasibleImprover(problem).improve(randomSpins(seed, problem.size), moves, seed);
  if (best) expect([best[0], satisfies(problem, best)]).toEqual([1, true]);
  return best ? sumAt(problem.objective, best) : -Infinity;
}

function optimum(problem) {
  const lattice = latticeOf(problem.objective);
  const threshold = roundDown(-l1Norm(problem.objective) - 1, lattice);
  const { best } = searchDepthFirst(rootOf(problem), { threshold, step: lattice.step, trace: false, budget: Infinity });
  return sumAt(problem.objective, best);
}

const sumOf = (indices) => {
  const body = polynomial();
  for (const i of indices) addTerm(body, 1, i);
  return body;
};

describe("the search for feasible points", () => {
  it("finds the optimum of small models, and nothing in infeasible ones", () =>
    forAll(models({ bits: 9, rows: 4 }), 300, (model) => {
      const problem = encode(model).maxcut;
      expect(found(problem, 5000)).toBe(bruteForceMaxCut(problem));
    }));

  it("returns only feasible points when rows have too many digits", () =>
    forAll(models({ bits: 8, rows: 3, weights: ["long"] }), 60, (model) => {
      const problem = encode(model).maxcut;
      expect(found(problem, 200)).toBeLessThanOrEqual(bruteForceMaxCut(problem));
    }));

  it.each([
    ["k-cluster", { size: 26 }],
    ["bisection", { size: 20 }],
    ["independent-set", { size: 80 }],
    ["quadratic-knapsack", { size: 24 }],
    ["quadratic-assignment", { size: 8 }],
    ["equalities", { size: 26, rows: 3, setting: "A_0_3_b_10_F_-10_10" }],
    ["equalities", { size: 24, rows: 4, setting: "A_-7_7_b_0_F_-7_7" }],
  ])("finds the optimum of %s %o", (kind, given) => {
    for (const seed of [1, 2, 3]) {
      const problem = encode(generate(kind, { ...given, seed })).maxcut;
      expect(found(problem, 200 * problem.size)).toBe(optimum(problem));
    }
  });

  it.each([1, 2, 3, 4])("finds the optimum of a generalised assignment with tight capacities, seed %i", (seed) => {
    const random = new Random(seed);
    const [jobs, agents] = [10, 4];
    const variables = Array.from({ length: jobs * agents }, (_, i) => binary(`x${i}`));
    const objective = polynomial();
    for (const i of variables.keys()) for (let j = 0; j <= i; j++) addTerm(objective, random.below(20), i, j);
    const constraints = Array.from({ length: jobs }, (_, job) => {
      const body = sumOf(Array.from({ length: agents }, (_, agent) => job * agents + agent));
      return { name: `job${job}`, body, lower: 1, upper: 1 };
    });
    const sizes = constraints.map(() => random.between(5, 40));
    for (let agent = 0; agent < agents; agent++) {
      const body = polynomial();
      for (const [job, size] of sizes.entries()) addTerm(body, size, job * agents + agent);
      const upper = sizes.reduce((sum, size, job) => sum + (job % agents === agent ? size : 0), 1);
      constraints.push({ name: `agent${agent}`, body, lower: null, upper });
    }
    const problem = encode({ sense: "min", variables, objective, constraints }).maxcut;
    expect(Math.max(...[1, 2, 3, 4].map((run) => found(problem, 4000, run)))).toBe(optimum(problem));
  });

  it("finds a hidden colouring in nearly every run", () => {
    const { maxcut, objective } = encode(generate("colouring", { size: 60, colours: 4, density: 0.2 }));
    const runs = [1, 2, 3, 4, 5, 6, 7, 8].map((run) => found(maxcut, 10 * maxcut.size, run));
    expect(runs.filter((value) => value === gridValue(objective, 0)).length).toBeGreaterThan(6);
  });

  it("is not swayed by the rows that presolve adds to one-hot rows", () => {
    const problem = encode(generate("quadratic-knapsack", { size: 60 })).maxcut;
    const { rows } = problem;
    const knapsack = { ...rows, lower: rows.lower[0], upper: rows.upper[0] };
    const oneHot = {
      from: new Int32Array(3),
      to: Int32Array.of(1, 2, 3),
      weight: Float64Array.of(1, 1, 1),
      lower: 1,
      upper: 1,
    };
    const counted = { ...stacked([oneHot, knapsack, ...countingRows([knapsack])]), implied: 1 };
    expect(counted.lower).toHaveLength(3);
    const [plain, withCount] = [stacked([oneHot, knapsack]), counted].map((own) =>
      createFeasibleImprover({ ...problem, rows: own }).begin(randomSpins(1, 61), 500, 1),
    );
    while (!plain.advance() || !withCount.advance());
    expect([withCount.best(), withCount.work()]).toEqual([plain.best(), plain.work()]);
  });

  it("depends on its arguments alone, and keeps a feasible start", () => {
    const problem = encode(generate("equalities", { size: 40, rows: 3 })).maxcut;
    const improver = createFeasibleImprover(problem);
    const first = improver.improve(randomSpins(1, 41), 300, 7);
    const better = improver.improve(randomSpins(2, 41), 5000, 8);
    expect(improver.improve(randomSpins(1, 41), 300, 7)).toEqual(first);
    for (const moves of [0, 20]) {
      const again = improver.improve(
        better.map((spin) => -spin),
        moves,
        9,
      );
      expect(sumAt(problem.objective, again)).toBeGreaterThanOrEqual(sumAt(problem.objective, better));
    }
  });

  it.each([true, false])("heeds long quadratic equalities, redundant: %s", (redundant) => {
    const model = generate("k-cluster", { size: 14, k: 5 });
    const body = polynomial();
    for (let i = 0; i < 14; i++) addTerm(body, 1, i, redundant ? 0 : (i + 1) % 14);
    if (redundant) addTerm(body, -5, 0);
    model.constraints.push({ name: "product", body, lower: redundant ? 0 : 4, upper: redundant ? 0 : 4 });
    const problem = encode(model).maxcut;
    expect(found(problem, 3000)).toBe(bruteForceMaxCut(problem));
  });

  it("handles large sparse models", () => {
    // Labels for the nodes of a ring, which earn 1 for each pair of neighbours that differ, with a quota on one label.
    const nodes = 2000;
    const objective = polynomial(nodes);
    const constraints = [];
    for (let v = 0; v < nodes; v++) {
      for (const label of [0, 1, 2]) addTerm(objective, -1, 3 * v + label, 3 * ((v + 1) % nodes) + label);
      constraints.push({ name: `c${v}`, body: sumOf([3 * v, 3 * v + 1, 3 * v + 2]), lower: 1, upper: 1 });
    }
    const quota = sumOf(Array.from({ length: nodes }, (_, v) => 3 * v));
    constraints.push({ name: "quota", body: quota, lower: 900, upper: 900 });
    const variables = Array.from({ length: 3 * nodes }, (_, i) => binary(`x${i}`));
    const { maxcut, objective: scale } = encode({ sense: "max", variables, objective, constraints });
    const proper = Int8Array.from({ length: maxcut.size }, (_, k) => (k % 6 === 1 || k % 6 === 5 ? -1 : 1));
    const clashes = (sumAt(maxcut.objective, proper) - found(maxcut, 10 * maxcut.size)) / 4;
    expect(scale.unit).toEqual({ units: 25n, places: 2 });
    expect(clashes).toBeLessThan(nodes / 50);
  });

  it("throws on wrong arguments", () => {
    const native = constrained();
    const { size, objective, rows } = encode(generate("k-cluster", { size: 6 })).maxcut;
    const handle = native.createFeasible(size, objective, rows);
    const calls = [
      () => native.createFeasible(size - 1, objective, rows),
      () => native.createFeasible(size, { ...objective, weight: objective.weight.map(() => Infinity) }, rows),
      () => native.createFeasible(size, objective, { ...rows, upper: new Float64Array(3) }),
      () => native.improveFeasible(handle, new Int8Array(size), 1, 1),
      () => native.improveFeasible(handle, randomSpins(1, size + 1), 1, 1),
      () => native.improveFeasible(handle, randomSpins(1, size), -1, 1),
      () => native.improveFeasible(null, randomSpins(1, size), 1, 1),
    ];
    for (const call of calls) expect(call).toThrow(/native argument/);
  });
});

it("the searches on choices take the same course whatever the objective's unit", () => {
  const random = new Random(1);
  const [items, bins] = [30, 8];
  const bits = [...Array(items * bins).keys()];
  const rowOf = (isMember, weightOf, lower, upper) => {
    const body = polynomial();
    for (const bit of bits.filter(isMember)) addTerm(body, weightOf(), bit);
    return { name: "row", body, lower, upper };
  };
  const [one, size] = [() => 1, () => random.between(3, 9)];
  const choices = bits.slice(0, items).map((item) => rowOf((bit) => bit % items === item, one, 1, 1));
  const capacities = bits.slice(0, bins).map((bin) => rowOf((bit) => Math.floor(bit / items) === bin, size, null, 22));
  const [variables, objective] = [bits.map((bit) => binary(`x${bit}`)), polynomial()];
  for (const a of bits) for (const b of bits.slice(0, a)) addTerm(objective, random.between(-9, 9), a, b);
  for (const constraints of [choices, [...choices, ...capacities]]) {
    const problem = encode({ sense: "max", variables, objective, constraints }).maxcut;
    const weight = problem.objective.weight.map((w) => 4096 * w);
    for (let seed = 1; seed <= 3; seed++) {
      const value = found(problem, 2000, seed);
      expect(value).toBeGreaterThan(-Infinity);
      expect(found({ ...problem, objective: { ...problem.objective, weight } }, 2000, seed)).toBe(4096 * value);
    }
  }
});
