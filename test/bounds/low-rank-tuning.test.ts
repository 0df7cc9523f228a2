import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { safeBound } from "../../bounds/certify.js";
import { bound } from "../../bounds/low-rank/index.js";
import { TUNING } from "../../bounds/low-rank/tuning.js";
import { CUT_SLOTS } from "../../bounds/multipliers.js";
import { Random } from "../../core/random.js";
import { binary } from "../../src/model/data.js";
import { toNumber } from "../../src/model/exact.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode, modelValue } from "../../src/reformulate/encode.js";
import { runSolve } from "../../src/solve/run.js";
import { checkTuning } from "../../src/solve/tuning.js";
import { bruteForce, bruteForceMaxCut } from "../support/brute-force.js";
import { buildModel, forAll, models } from "../support/random-models.js";
import { optionsOf, rootOf } from "../support/relaxation.js";

/** Each key is left out, at an end of its range, or anywhere within it. */
function randomTuning(seed: number): Record<string, number> {
  const random = new Random(seed);
  const share = random.fraction();
  const entries = Object.entries(TUNING).map(([name, { least, most, whole }]) => {
    const within = whole ? random.between(least, most) : least + (most - least) * random.fraction() ** 3;
    return [name, [least, most, within][random.below(3)]];
  });
  return Object.fromEntries(entries.filter(() => random.fraction() < share));
}

function converge(maxcut, tuning) {
  const problem = rootOf(maxcut);
  const relaxation = bound(problem, optionsOf({ tuning }));
  let slices = 1;
  while (!relaxation.advance(-Infinity).exhausted) slices++;
  return { slices, ...safeBound(problem, relaxation.multipliers()) };
}

const cases = fc.tuple(models({ bits: 7, rows: 2 }), fc.boolean(), fc.nat());

test("any values in range give the optimum", () =>
  forAll(cases, 60, async ([drawn, hasRows, seed]) => {
    const model = hasRows ? drawn : { ...drawn, constraints: [] };
    const settings = { heuristics: false, presolve: false, enumeration: false, threads: 1 };
    const result = await runSolve(
      model,
      { ...settings, tuning: { ...randomTuning(seed), ...(seed % 3 === 0 && { sparseSize: 1 }) } },
      {},
    );
    const optimum = bruteForce(model);
    expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
    expect(result.objective).toEqual(optimum === null ? null : toNumber(optimum));
  }));

test("any values in range end, without a target, at a valid bound", () =>
  forAll(cases, 25, ([model, , seed]) => {
    const { maxcut } = encode(model);
    expect(converge(maxcut, randomTuning(seed)).bound).toBeGreaterThanOrEqual(bruteForceMaxCut(maxcut));
  }));

test("a node with equalities may be stopped at any pause, and the pauses change nothing", () => {
  const { maxcut } = encode(generate("quadratic-assignment", { size: 3 }));
  const problem = rootOf(maxcut);
  const relaxation = bound(problem, optionsOf({ tuning: { pausingSize: 1 } }));
  let pauses = 0;
  for (; relaxation.advance(-Infinity).paused; pauses++)
    expect(safeBound(problem, relaxation.multipliers()).bound).toBeGreaterThanOrEqual(bruteForceMaxCut(maxcut));
  expect(pauses).toBeGreaterThanOrEqual(3);
  expect(converge(maxcut, { pausingSize: 1 }).bound).toBe(converge(maxcut, {}).bound);
});

test("the keys take effect", () => {
  const { maxcut } = encode(
    buildModel({ seed: 5, bits: 40, weights: "mixed", shape: "graph", density: 1, components: 1, rows: 0 }),
  );
  const largestCut = (tuning) =>
    Math.max(0, ...converge(maxcut, tuning).cuts.literals.filter((_, at) => at % CUT_SLOTS === 0));
  expect([{ newCuts: 0 }, { maxCutSize: 3 }, { maxCutSize: 5 }].map(largestCut)).toEqual([0, 3, 5]);
  expect(converge(maxcut, { convergeRounds: 4, convergePolishes: 0 }).slices).toBe(4);
});

test("a value out of range is refused", () => {
  expect(() => checkTuning({ memory: 4, noise: 0 }, "low-rank")).not.toThrow();
  expect(() => checkTuning({ memory: 5 }, "low-rank")).toThrow(/memory must be/);
  expect(() => checkTuning({ noise: 0.1 }, "bundle")).toThrow(/belongs to the low-rank bound/);
});

test("the manual has every key, with its default and range", () => {
  const manual = readFileSync(new URL("../../docs/bounds.md", import.meta.url), "utf8");
  for (const [name, key] of Object.entries(TUNING))
    expect(manual).toContain(`| \`${name}\` | ${key.default} | ${key.least} to ${key.most} |`);
});

test("a heavy vertex whose terms an equality cancels leaves the bound as tight", () => {
  const [plain, padded] = [0, 20].map((weight) => {
    const random = new Random(1);
    const variables = Array.from({ length: 30 }, (_, i) => binary(`x${i}`));
    const [objective, body] = [polynomial(), polynomial()];
    const a = variables.map((_, i) => (i === 0 ? 9 : 1));
    for (const i of variables.keys()) {
      addTerm(body, a[i], i);
      // This adds the row's square, less the square of its side.
      addTerm(objective, weight * a[i] ** 2, i);
      for (let j = 0; j < i; j++) addTerm(objective, random.between(-3, 3) + 2 * weight * a[i] * a[j], i, j);
    }
    objective.constant = -weight * 19 ** 2;
    const encoding = encode({
      sense: "max",
      variables,
      objective,
      constraints: [{ name: "row", body, lower: 19, upper: 19 }],
    });
    const { bound } = converge(encoding.maxcut, { convergeRounds: 15, convergePolishes: 5 });
    return toNumber(modelValue(encoding.objective, Math.ceil(bound)));
  });
  expect(Math.abs(padded / plain - 1)).toBeLessThan(0.02);
});
