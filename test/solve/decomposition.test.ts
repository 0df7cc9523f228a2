import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import type { MaxCut } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { sumAt } from "../../core/terms.js";
import { decomposition } from "../../native/decomposition.js";
import { decompositionOf } from "../../src/engines/decomposition/blocks.js";
import { PARAMETERS } from "../../src/engines/decomposition/node-solver.js";
import { binary, type ModelData } from "../../src/model/data.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { encode } from "../../src/reformulate/encode.js";
import { Incumbent } from "../../src/search/incumbent.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce, bruteForceMaxCut } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";
import { checkSound } from "../support/sound.js";

const saved = structuredClone(PARAMETERS);
afterEach(() => void Object.assign(PARAMETERS, saved));

const range = (count: number) => [...Array(count).keys()];
const pairsOf = (bits: number[]) => bits.flatMap((a) => bits.filter((b) => b > a).map((b) => [a, b]));

/** Bins whose items are placed once or at most once; clusters, with a bit for each pair that is apart; or random overlaps. */
function blockModel({ seed, kind, largest, points = 5 }): ModelData {
  const random = new Random(seed);
  const size = kind === "clusters" ? (points * (points - 1)) / 2 : 12;
  const variables = range(size).map((i) => binary(`x${i}`));
  const model = { sense: seed % 2 ? "max" : "min", variables, objective: polynomial(), constraints: [] };
  const add = (terms: number[][], lower: number | null, upper: number | null) => {
    const body = polynomial();
    for (const [weight, ...bits] of terms) addTerm(body, weight, ...bits);
    model.constraints.push({ name: `r${model.constraints.length}`, body, lower, upper });
  };
  const addBlock = (bits: number[], least: number) => {
    const terms = [...bits.map((bit) => [bit]), ...pairsOf(bits)];
    for (const term of terms) addTerm(model.objective, Math.round(largest * (random.fraction() - 0.5)), ...term);
    const weighted = terms.map((term) => [random.between(least, 9) || 1, ...term]);
    const total = weighted.reduce((sum, [weight]) => sum + weight, 0);
    const side = Math.round(total * (0.2 + 0.4 * random.fraction()));
    add(weighted, kind === "clusters" ? side : least < 0 ? -random.below(4) : null, kind === "clusters" ? null : side);
  };
  if (kind === "clusters") {
    const edges = pairsOf(range(points));
    const bit = (u: number, v: number) => edges.findIndex((edge) => edge.includes(u) && edge.includes(v));
    for (const [u, v] of edges)
      for (const w of range(points).filter((w) => w !== u && w !== v))
        add(
          [bit(u, w), bit(v, w), bit(u, v)].map((x, k) => [k < 2 ? 1 : -1, x]),
          0,
          null,
        );
    for (const u of range(points))
      addBlock(
        range(size).filter((e) => edges[e].includes(u)),
        1,
      );
  } else if (kind === "bins") {
    for (const bin of range(3))
      addBlock(
        range(4).map((item) => 4 * bin + item),
        1,
      );
    for (const item of range(4))
      add(
        range(3).map((bin) => [1, 4 * bin + item]),
        random.below(2) ? 1 : null,
        1,
      );
  } else {
    for (const first of [0, 3, 6])
      addBlock(
        range(4).map((k) => first + k),
        -4,
      );
    for (const length of [2, 3, 3]) {
      const bits = [random.below(4), 4 + random.below(4), 8 + random.below(4)].slice(3 - length);
      add(
        bits.map((x) => [random.below(2) ? 1 : -1, x]),
        random.below(2) - 1,
        random.below(3) ? null : 1,
      );
    }
  }
  return model;
}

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

const recipes = fc.record({
  seed: fc.nat(),
  kind: fc.constantFrom("bins", "clusters", "overlaps"),
  largest: fc.constantFrom(2, 100, 1e12),
});

test("partitioning finds the optimum from no incumbent, and its bound holds on the way", () =>
  forAll(recipes, 150, (recipe) => {
    const problem = encode(blockModel(recipe)).maxcut;
    fc.pre(decompositionOf(problem) !== undefined);
    const optimum = bruteForceMaxCut(problem);
    expect(partition(problem, optimum)).toMatchObject({ isComplete: true, value: optimum });
  }));

test("a solve is sound whether partitioning ends it or gives up", () =>
  forAll(fc.tuple(recipes, fc.constantFrom(0.02, 0.2, 1e6), fc.boolean()), 40, async ([recipe, before, presolve]) => {
    PARAMETERS.budget = { before, after: 2 * before };
    const model = blockModel(recipe);
    const optimum = bruteForce(model);
    const result = await runSolve(model, { threads: 1, heuristics: false, presolve });
    checkSound(model, optimum, result);
    expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
  }));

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
