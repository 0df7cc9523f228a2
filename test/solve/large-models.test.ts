/**
 * Models of the size that users solve, where the bound's factor has far less than full rank. Heuristics are off, since
 * an optimal incumbent at the root would hide any wrong pruning.
 */
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isFeasible } from "../../src/model/data.js";
import { compare, type Exact, parseExact, toNumber } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import type { RunOptions } from "../../src/solve/options.js";
import { runSolve } from "../../src/solve/run.js";
import { pointsOf } from "../support/brute-force.js";
import { scratch } from "../support/command.js";
import {
  banded,
  frustratedLoops,
  type KnownOptimum,
  type KnownRecipe,
  oddCliques,
  wishart,
} from "../support/known-optima.js";
import { forAll } from "../support/random-models.js";

const proof = join(scratch(), "proof");

const FAMILIES = {
  band: (recipe) => banded({ ...recipe, width: 11, fields: recipe.seed % 2 === 0 }),
  strip: (recipe) => banded({ ...recipe, width: 9, strip: true }),
  cardinality: (recipe) => banded({ ...recipe, width: 7, row: "cardinality" }),
  knapsack: (recipe) => banded({ ...recipe, width: 6, row: "knapsack", fields: true }),
  "frustrated loops": frustratedLoops,
  wishart: (recipe) => wishart(recipe, 1.25),
  // More cliques narrow the gap, which keeps the trees of the larger models small.
  "odd cliques": (recipe) => oddCliques(recipe, 1 + Math.sqrt(Math.max(0, recipe.bits - 44)) / 12),
  "many odd cliques": (recipe) => oddCliques(recipe, 1.25),
} satisfies Record<string, (recipe: KnownRecipe) => KnownOptimum>;
type Family = keyof typeof FAMILIES;
type Weights = KnownRecipe["weights"];

const ALL = Object.keys(FAMILIES) as Family[];
const SHORT: Weights[] = ["unit", "integer", "decimal"];

function cases(families: Family[], [min, max]: [number, number], weights = SHORT) {
  const recipe = { seed: fc.nat(), bits: fc.integer({ min, max }), weights: fc.constantFrom(...weights) };
  // A case that is shrunk is another model altogether, and each try is a whole solve.
  return fc.noShrink(fc.noBias(fc.record({ family: fc.constantFrom(...families), ...recipe })));
}

/** Solves, and checks the result and every bound on the way against the optimum. */
async function expectSolved({ model, optimum, values: known, unique }: KnownOptimum, options: RunOptions = {}) {
  const bounds: (number | null | undefined)[] = [];
  const settings = { threads: 1, heuristics: false, presolve: false, ...options };
  const debugSolution = unique || !settings.presolve ? known : undefined;
  const result = await runSolve(model, settings, { debugSolution, onProgress: ({ bound }) => bounds.push(bound) });
  const values = model.variables.map(({ name }) => result.solution?.[name] ?? Number.NaN);
  expect([result.status, result.tolerance, isFeasible(model, values)]).toEqual(["optimal", undefined, true]);
  expect(valueAt(model.objective, values)).toEqual(optimum);
  expect([result.objective, result.bound]).toEqual([toNumber(optimum), toNumber(optimum)]);
  const wrongSide = model.sense === "max" ? -1 : 1;
  for (const bound of [...bounds, result.rootBound].filter((bound) => typeof bound === "number")) {
    expect(compare(parseExact(`${bound}`) as Exact, optimum)).not.toBe(wrongSide);
  }
  if (options.proof) {
    expect(await verifyProof(model, proof)).toMatchObject({ status: "optimal", objective: optimum, bound: optimum });
  }
  return result;
}

/** The share of the cases that branch with a gap at the root, and not merely in search of a first solution. */
async function branchingShare(arbitrary: ReturnType<typeof cases>, runs: number, options: RunOptions = {}) {
  const branched: boolean[] = [];
  await forAll(arbitrary, runs, async ({ family, ...recipe }) => {
    const { nodes, rootBound, objective } = await expectSolved(FAMILIES[family](recipe), {
      ...options,
      seed: recipe.seed,
    });
    branched.push(nodes > 1 && rootBound !== objective);
  });
  return branched.filter(Boolean).length / branched.length;
}

test.each(ALL)("brute force confirms the known optimum of a small model: %s", (family) =>
  forAll(cases([family], [9, 10], [...SHORT, "float"]), 4, (recipe) => {
    const { model, optimum, values, unique } = FAMILIES[family](recipe);
    expect([isFeasible(model, values), valueAt(model.objective, values)]).toEqual([true, optimum]);
    const sign = model.sense === "max" ? 1 : -1;
    const feasible = [...pointsOf(model)].filter((point) => isFeasible(model, point));
    const ranks = feasible.map((point) => sign * compare(valueAt(model.objective, point), optimum));
    expect(ranks).not.toContain(1);
    if (unique) expect(ranks.filter((rank) => rank === 0).length).toBeLessThanOrEqual(2);
  }),
);

test("the low-rank bound proves the optima of 40 to 130 bits", async () => {
  await branchingShare(cases(["band", "strip", "frustrated loops", "wishart", "odd cliques"], [40, 130]), 16);
});

test("and under a cardinality or a knapsack row", async () => {
  await branchingShare(cases(["cardinality", "knapsack"], [40, 70]), 8);
});

test("and where the root leaves a gap that only branching closes", async () => {
  expect(await branchingShare(cases(["odd cliques"], [40, 46], ["integer", "decimal"]), 8)).toBeGreaterThanOrEqual(0.5);
});

test("and without cuts, where most models branch", async () => {
  const share = await branchingShare(cases(["band", "strip"], [40, 46]), 6, { cuts: false });
  expect(share).toBeGreaterThanOrEqual(0.5);
});

test("and with weights of twelve digits, too fine for a bound to be rounded to the optimum", async () => {
  expect(await branchingShare(cases(ALL, [40, 50], ["float"]), 4)).toBeGreaterThanOrEqual(0.5);
});

test("and after presolve", async () => {
  await branchingShare(cases(["strip", "frustrated loops"], [40, 130]), 6, { presolve: true });
  await branchingShare(cases(["band", "knapsack", "odd cliques"], [40, 60]), 4, { presolve: true });
});

test.each(["bundle", "quasi-newton"] as const)("the %s bound proves the optima of the smaller ones", async (bound) => {
  await branchingShare(cases(["cardinality"], [40, 42], ["unit"]), 1, { bound });
  await branchingShare(cases(["many odd cliques"], [40, 42], ["unit"]), 2, { bound });
  expect(await branchingShare(cases(["strip"], [40, 42], ["unit"]), 3, { bound, cuts: false })).toBeGreaterThan(0);
});

test("the proofs verify", async () => {
  await branchingShare(cases(["band", "cardinality", "knapsack"], [40, 60]), 3, { proof });
  expect(await branchingShare(cases(["odd cliques"], [40, 44], ["integer", "decimal"]), 3, { proof })).toBeGreaterThan(
    0,
  );
});
