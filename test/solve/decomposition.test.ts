import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import type { MaxCut } from "../../core/maxcut.js";
import { sumAt } from "../../core/terms.js";
import { decomposition } from "../../native/decomposition.js";
import { decompositionOf } from "../../src/engines/decomposition/blocks.js";
import { PARAMETERS } from "../../src/engines/decomposition/node-solver.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { encode } from "../../src/reformulate/encode.js";
import { Incumbent } from "../../src/search/incumbent.js";
import { runSolve } from "../../src/solve/run.js";
import { blockModel, blockRecipes, pairsOf, range } from "../support/block-models.js";
import { bruteForce, bruteForceMaxCut } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";
import { checkSound } from "../support/sound.js";

const saved = structuredClone(PARAMETERS);
afterEach(() => void Object.assign(PARAMETERS, saved));

/** In short slices, after each of which the bound must hold. */
function partition(problem: MaxCut, optimum: number, mostColumns = 1e5) {
  const incumbent = new Incumbent({ problem, goal: { cutoff: -(2 ** 51), gap: 0, zero: 0 } });
  const search = decomposition().openPartitioning(problem, decompositionOf(problem), mostColumns);
  for (;;) {
    const state = decomposition().advancePartitioning(search, incumbent.target, 300);
    if (state.point) incumbent.offer(state.point);
    if (Math.max(state.bound, incumbent.threshold) < optimum) expect.fail(`${state.bound} is under ${optimum}`);
    if (state.isComplete || state.isRefused) return { ...state, value: incumbent.best?.value ?? -Infinity };
  }
}

test("partitioning finds the optimum from no incumbent, and its bound holds on the way", () =>
  forAll(blockRecipes, 150, (recipe) => {
    const problem = encode(blockModel(recipe)).maxcut;
    fc.pre(decompositionOf(problem) !== undefined);
    const optimum = bruteForceMaxCut(problem);
    expect(partition(problem, optimum)).toMatchObject({ isComplete: true, value: optimum });
  }));

test("a solve is sound whether partitioning ends it or gives up", () =>
  forAll(
    fc.tuple(blockRecipes, fc.constantFrom(0.02, 0.2, 1e6), fc.boolean()),
    40,
    async ([recipe, before, presolve]) => {
      PARAMETERS.budget = { before, after: 2 * before };
      const model = blockModel(recipe);
      const optimum = bruteForce(model);
      const result = await runSolve(model, { threads: 1, heuristics: false, presolve });
      checkSound(model, optimum, result);
      expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
    },
  ));

test("clusters too many for an item on each pair are linked by their joined columns alone", async () => {
  const model = blockModel({ seed: 4, kind: "clusters", largest: 100, points: 17 });
  // The optimum is plain if the objective rewards just the pairs that one feasible partition has together.
  const edges = pairsOf(range(17));
  const values = edges.map(([u, v]) => +(u % 4 !== v % 4));
  model.objective = polynomial();
  for (const [e, apart] of values.entries()) addTerm(model.objective, apart ? -1 : 1, e);
  for (const row of model.constraints.slice(-17)) {
    const bits = [...new Set(row.body.first)];
    Object.assign(row, { body: polynomial(), lower: 66 });
    for (const [a, b] of pairsOf(bits)) addTerm(row.body, 1, a, b);
  }
  const problem = encode(model).maxcut;
  expect(decompositionOf(problem)).toMatchObject({ items: 17 });
  const optimum = sumAt(problem.objective, Int8Array.of(1, ...values.map((apart) => 1 - 2 * apart)));
  expect(partition(problem, optimum)).toMatchObject({ isComplete: true, value: optimum });
  expect(partition(problem, optimum, 100).isRefused).toBe(true);
  const result = await runSolve(model, { threads: 1, heuristics: false }, { debugSolution: values });
  expect(result).toMatchObject({ status: "optimal", objective: -108, nodes: 1 });
});

test("a product across blocks leaves the model to the other bounds", () => {
  const model = blockModel({ seed: 1, kind: "bins", largest: 9 });
  expect(decompositionOf(encode(model).maxcut)).toBeDefined();
  addTerm(model.objective, 1, 0, 5);
  expect(decompositionOf(encode(model).maxcut)).toBeUndefined();
});
