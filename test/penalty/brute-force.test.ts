import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { compare, type Exact } from "../../src/model/exact.js";
import { CONFLICT_TREATMENTS, type Leeway, PenaltyForm } from "../../src/model/penalty-form.js";
import { valueAt } from "../../src/model/polynomial.js";
import { Qubo } from "../../src/model/qubo.js";
import { leewaysFor } from "../../src/penalty/leeways.js";
import { penaltiesAt } from "../../src/penalty/report.js";
import { encode } from "../../src/reformulate/encode.js";
import { runHeuristic } from "../../src/solve/heuristic.js";
import { lookForPenalties } from "../../src/solve/recovery.js";
import { solutionOf } from "../../src/solve/result.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce, pointsOf } from "../support/brute-force.js";
import { scratchInMemory } from "../support/command.js";
import { forAll } from "../support/random-models.js";
import { beats, checkSound, solveAndVerify } from "../support/sound.js";
import { FAMILIES, penaltyModel, type Recipe } from "./support.js";

const proof = join(scratchInMemory(), "proof");
const recipes = (min: number, max: number) =>
  fc.noBias(
    fc.record({
      family: fc.constantFrom(...Object.keys(FAMILIES), "conflicts"),
      size: fc.integer({ min, max }),
      seed: fc.nat(),
      weight: fc.constantFrom(0.25, 1, 3, 8, 30, 1000, 1e7, 25.123456789012344),
      varied: fc.boolean(),
      flaws: fc.constantFrom(0, 0, 1, 4),
      form: fc.constantFrom("qubo", "maximised", "ising", "graph"),
    }),
  ) as fc.Arbitrary<Recipe>;

test("penalties from far too small to huge agree with brute force, with heuristics and without", async () => {
  const tallies = [true, false].map((heuristics) => ({ heuristics, found: 0, violated: 0 }));
  await forAll(fc.tuple(recipes(7, 11), fc.boolean()), 70, async ([recipe, presolve]) => {
    const model = penaltyModel(recipe);
    const optimum = bruteForce(model);
    for (const seen of tallies) {
      const options = { heuristics: seen.heuristics, presolve, enumeration: false };
      const results = await solveAndVerify(proof, model, options, optimum);
      for (const { status } of results) expect(status).toBe("optimal");
      seen.found += results[0].penalties ? 1 : 0;
      seen.violated += results[0].penalties?.violated ? 1 : 0;
    }
  });
  for (const { found, violated } of tallies) {
    expect(found).toBeGreaterThan(35);
    expect(violated).toBeGreaterThan(0);
  }
});

test("a solve that is stopped, or given a gap or a cutoff, stays sound, and its proof verifies", () =>
  forAll(fc.tuple(recipes(9, 11), fc.nat(3), fc.boolean()), 40, async ([recipe, kind, heuristics]) => {
    const model = penaltyModel(recipe);
    const optimum = bruteForce(model);
    const limit = [{ nodeLimit: 0 }, { nodeLimit: 1, cuts: false }, { gap: 0.05 }, { cutoff: recipe.seed % 20 }][kind];
    const results = await solveAndVerify(proof, model, { ...limit, heuristics, enumeration: false }, optimum);
    for (const { gap } of kind === 2 ? results : []) expect(gap ?? 0).toBeLessThanOrEqual(0.05);
  }));

test("a start that keeps the rows splits the search, which loses no point that misses them", async () => {
  let better = 0;
  await forAll(fc.tuple(recipes(8, 10), fc.nat(3)), 80, async ([recipe, kind]) => {
    const drawn = { ...recipe, weight: [2, 3, 5, 8.123456789012344][recipe.seed % 4], flaws: 0, form: "qubo" } as const;
    const model = penaltyModel(drawn);
    const control = { timeLeft: () => Infinity, seed: 0, heuristics: false };
    const form = (await lookForPenalties(model, encode(model), control, {}))?.form;
    const keeps = (values: number[]) => form && penaltiesAt(form, values).penalties.violated === 0;
    const kept = [...pointsOf(model)].find(keeps);
    if (!kept) return;
    const limit = [{}, { gap: 0.05 }, { nodeLimit: 15, cuts: false }, { presolve: false }][kind];
    const start = solutionOf(model, kept);
    const result = await runSolve(model, { ...limit, start, heuristics: false, enumeration: false, threads: 1 });
    checkSound(model, bruteForce(model), result);
    if (kind === 1) expect(result.gap ?? 0).toBeLessThanOrEqual(0.05);
    else if (kind !== 2) expect(result.status).toBe("optimal");
    better += result.penalties?.violated ? 1 : 0;
  });
  expect(better).toBeGreaterThan(0);
});

test("`heuristic` gives a sound point and bound", () =>
  forAll(recipes(8, 10), 8, async (recipe) => {
    const model = penaltyModel(recipe);
    checkSound(model, bruteForce(model), await runHeuristic(model, { moveLimit: 500, threads: 1 }));
  }));

test("any guess at the rows, the polarity and the leeways is safe, and leeways for a known point lose nothing", () =>
  forAll(fc.tuple(recipes(4, 6), fc.constantFrom(...CONFLICT_TREATMENTS)), 150, ([recipe, treatment]) => {
    const model = penaltyModel({ ...recipe, form: recipe.form === "graph" ? "qubo" : recipe.form });
    const random = new Random(recipe.seed);
    const qubo = new Qubo(model, {
      complemented: model.variables.map(() => recipe.flaws === 4 && random.below(2) === 0),
    });
    const rows = Array.from({ length: random.below(3) }, () => {
      const bits = [...model.variables.keys()].filter(() => random.below(2) === 0);
      const lower = random.between(0, 2);
      const coefficients = bits.map(() => (recipe.varied ? random.between(-2, 2) : 1));
      return { bits, coefficients, lower, upper: lower + random.below(2), weight: random.between(1, 30) };
    });
    const form = new PenaltyForm(qubo, rows, treatment);
    const optimum = bruteForce(model) as Exact;
    const boundWith = (leeways: Leeway[]) =>
      [bruteForce(form.model(leeways)), form.beyond(leeways)].reduce((a, b) =>
        a === null || (b !== null && beats(model, b, a)) ? b : a,
      ) as Exact;
    expect(beats(model, optimum, form.bound)).toBe(false);
    expect(beats(model, optimum, boundWith(rows.map(() => [random.below(2), random.below(2)])))).toBe(false);
    const leeways = leewaysFor(
      form,
      valueAt(
        qubo.cost,
        model.variables.map(() => random.below(2)),
      ),
    );
    if (leeways.flat().reduce((points, most) => points * (most + 1), 1) <= 32)
      expect(compare(boundWith(leeways), optimum)).toBe(0);
  }));

test("only a model that has the symmetry lets a bit be fixed", () => {
  const isValid = (form: Recipe["form"]) => {
    const model = penaltyModel({ family: "assignment", size: 9, seed: 1, weight: 9, form });
    return new Qubo(model, { complemented: model.variables.map(() => false), reference: 2 }).isValid;
  };
  expect([isValid("graph"), isValid("ising"), isValid("qubo")]).toEqual([true, false, false]);
});
