import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { withoutPauses } from "../../core/pausing.js";
import { Random } from "../../core/random.js";
import { l1Norm, sumAt } from "../../core/terms.js";
import { OneHotSolver, PARAMETERS } from "../../src/engines/one-hot/node-solver.js";
import { oneHotRowsOf } from "../../src/engines/one-hot/rows.js";
import { createSemidefiniteSolver } from "../../src/engines/semidefinite/node-solver.js";
import { binary, isFeasible, type ModelData } from "../../src/model/data.js";
import { compare } from "../../src/model/exact.js";
import { addTerm, polynomial, valueAt } from "../../src/model/polynomial.js";
import { encode } from "../../src/reformulate/encode.js";
import { Incumbent } from "../../src/search/incumbent.js";
import type { Job } from "../../src/search/job.js";
import { runSolve } from "../../src/solve/run.js";
import { forAll } from "../support/random-models.js";
import { checkSound } from "../support/sound.js";

const saved = structuredClone(PARAMETERS);
afterEach(() => void Object.assign(PARAMETERS, saved));

/** Each of `groups` picks one of `choices`. A choice is taken exactly once, at most once, up to a capacity, or freely. */
function choiceModel({ seed, groups, choices, columns, largest, density }): ModelData {
  const random = new Random(seed);
  const variables = Array.from({ length: groups * choices }, (_, i) => binary(`x${i}`));
  const objective = polynomial();
  for (let i = 0; i < variables.length; i++)
    for (let j = i; j < variables.length; j++)
      if (random.fraction() < density) addTerm(objective, Math.round(largest * (random.fraction() - 0.3)), i, j);
  const rowOf = (bits: number[], weight: () => number, lower: number | null, upper: number) => {
    const body = polynomial();
    for (const bit of bits) addTerm(body, weight(), bit);
    return { name: `r${bits.join("_")}`, body, lower, upper };
  };
  const all = [...variables.keys()];
  const constraints = Array.from({ length: groups }, (_, g) =>
    rowOf(all.slice(g * choices, (g + 1) * choices), () => 1, 1, 1),
  );
  for (let c = 0; c < choices && columns !== "free"; c++) {
    const bits = all.filter((bit) => bit % choices === c);
    if (columns === "capacity") constraints.push(rowOf(bits, () => random.between(1, 9), null, 11));
    else constraints.push(rowOf(bits, () => 1, columns === "once" && c < groups ? 1 : null, 1));
  }
  return { sense: seed % 2 ? "max" : "min", variables, objective, constraints };
}

/** Tries every way to pick. */
function bestOf(model: ModelData, groups: number, choices: number) {
  let best = null;
  for (let picks = 0; picks < choices ** groups; picks++) {
    const values = model.variables.map(
      (_, i) => +(Math.floor(picks / choices ** Math.floor(i / choices)) % choices === i % choices),
    );
    if (!isFeasible(model, values)) continue;
    const value = valueAt(model.objective, values);
    if (!best || compare(value, best.value) === (model.sense === "max" ? 1 : -1)) best = { value, values };
  }
  return best;
}

function rootOf(model: ModelData) {
  const problem = encode(model).maxcut;
  const incumbent = new Incumbent({ problem, goal: { cutoff: -(2 ** 51), gap: 0, zero: 0 } });
  const context = { incumbent, workers: 1, timeLeft: () => Infinity, notice() {} };
  return { problem, context, node: { merges: [], depth: 0, bound: 2 ** 51, seed: 1 } };
}

const recipes = fc.record({
  seed: fc.nat(),
  groups: fc.integer({ min: 1, max: 5 }),
  choices: fc.integer({ min: 2, max: 5 }),
  columns: fc.constantFrom("once", "once", "at-most-once", "capacity", "capacity", "free"),
  largest: fc.constantFrom(2, 100, 1e11),
  density: fc.constantFrom(0.2, 1),
});

test("dual ascent and forward checking prove the optimum, in one piece or split, and bound it at a limit", () =>
  forAll(
    fc.tuple(
      recipes,
      fc.boolean(),
      fc.constantFrom(0, Infinity),
      fc.constantFrom({}, {}, { nodeLimit: 2 }, { gap: 0.1 }),
    ),
    200,
    async ([recipe, splits, checkingMargin, limits]) => {
      const piece = splits ? { work: 1, overrun: 1 } : saved.piece;
      Object.assign(PARAMETERS, {
        budget: { before: 1e9, after: 1e9 },
        trialShare: splits || !checkingMargin ? 0 : 1,
        piece,
        checkingMargin,
      });
      const model = choiceModel(recipe);
      expect(oneHotRowsOf(encode(model).maxcut)).toBeDefined();
      const best = bestOf(model, recipe.groups, recipe.choices);
      const options = { threads: 1, heuristics: false, presolve: false, bound: "low-rank", ...limits };
      const result = await runSolve(model, options, { debugSolution: best?.values });
      checkSound(model, best?.value ?? null, result);
      if (Object.keys(limits).length === 0) expect(result.status).toBe(best ? "optimal" : "infeasible");
    },
  ));

test("a search that takes over from the semidefinite tree settles all of it", () =>
  forAll(recipes, 25, async (recipe) => {
    const late = { ...saved.late, share: 1e-9 };
    Object.assign(PARAMETERS, { budget: { before: 0, after: 0 }, trialShare: 0, uselessGap: Infinity, late });
    const model = choiceModel(recipe);
    const best = bestOf(model, recipe.groups, recipe.choices);
    const { problem, context, node } = rootOf(model);
    const solver = new OneHotSolver({ problem } as Job, context, oneHotRowsOf(problem), function* () {});
    const settled = withoutPauses(solver.solve(node, [], 1)) ?? withoutPauses(solver.settles(1e9));
    expect(settled).toBeTruthy();
    const spins = best && Int8Array.of(1, ...best.values.map((bit) => 1 - 2 * bit));
    expect(context.incumbent.best?.value).toBe(spins ? sumAt(problem.objective, spins) : undefined);
  }));

test("a root that is stopped in its semidefinite bound keeps the ascent's", async () => {
  Object.assign(PARAMETERS, { budget: { before: 0, after: 0 }, trialShare: 0 });
  const model = choiceModel({ seed: 1, groups: 14, choices: 14, columns: "once", largest: 100, density: 1 });
  const { problem, context, node } = rootOf(model);
  const job = {
    problem,
    bound: "low-rank",
    enumeration: true,
    cuts: true,
    tuning: {},
    heuristics: false,
    proof: false,
  };
  let time = Infinity;
  const work = (await createSemidefiniteSolver(job, { ...context, timeLeft: () => time })).solve(node);
  let [step, announced] = [work.next(), undefined];
  for (; !step.done; step = work.next()) if (step.value?.kind === "bound") [time, announced] = [0, step.value.bound];
  expect(step.value).toMatchObject({ kind: "stopped", bound: announced });
  expect(announced).toBeLessThan(l1Norm(problem.objective));
});

test("a bit in no one-hot row, or a row that asks for two, leaves the model to the other bounds", () => {
  const recipe = { seed: 1, groups: 3, choices: 4, columns: "free", largest: 9, density: 1 };
  const [uncovered, two] = [choiceModel(recipe), choiceModel(recipe)];
  uncovered.constraints.pop();
  two.constraints[0] = { ...two.constraints[0], upper: 2 };
  for (const model of [uncovered, two]) expect(oneHotRowsOf(encode(model).maxcut)).toBeUndefined();
});
