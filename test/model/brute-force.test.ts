/** Products, logical constraints, derived bounds and continuous variables, from each language through each command. */
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseModel } from "../../src/formats/read.js";
import { writeModel } from "../../src/formats/write.js";
import { Model, modelData } from "../../src/library/model.js";
import { verificationOf } from "../../src/library/verification.js";
import { isFeasible, type ModelData } from "../../src/model/data.js";
import { toNumber } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { quadraticForm, withAuxiliaries } from "../../src/model/quadratic-form.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { penalise, quboOf } from "../../src/reformulate/export.js";
import { mapBack, mapOf } from "../../src/reformulate/export-map.js";
import { runBound } from "../../src/solve/bound.js";
import { runHeuristic } from "../../src/solve/heuristic.js";
import { chooseWeight } from "../../src/solve/penalty-weight.js";
import { solutionOf } from "../../src/solve/result.js";
import { runSolve } from "../../src/solve/run.js";
import { scratchInMemory } from "../support/command.js";
import { forAll } from "../support/random-models.js";
import { asLp, asMps, candidatesOf, objectiveAt, optimumOf, randomSpec, type Spec, textOf } from "./algebraic.js";

const proof = join(scratchInMemory(), "proof");
const cases = fc.record({ seed: fc.noShrink(fc.nat()), language: fc.constantFrom("lp", "mps", "code") });

function inCode({ sense, integers, objective, rows, gates, sets }: Spec): ModelData {
  const model = new Model();
  for (const { name, lower, upper, spin, open } of integers) {
    if (spin) model.spin(name);
    else model.integer(name, open ? -Infinity : lower, open ? Infinity : upper);
  }
  model[sense === "max" ? "maximize" : "minimize"](objective);
  for (const { terms, relation, side, when } of rows) model.constrain(`${textOf(terms)} ${relation} ${side}`, { when });
  for (const { kind, result, operands } of gates) model[kind === "AND" ? "and" : "or"](result, operands);
  for (const { members } of sets) model.sos1(members);
  return modelData(model);
}

function forModels(runs: number, check: (model: ModelData, spec: Spec, optimum: number | null) => unknown) {
  return forAll(cases, runs, async ({ seed, language }) => {
    const spec = randomSpec(seed, language !== "code");
    const text = language === "lp" ? asLp(spec) : asMps(spec);
    const model = language === "code" ? inCode(spec) : (await parseModel(text, { format: language })).model;
    await check(model, spec, optimumOf(spec));
  });
}

/** It has the user's variables and no others, and the value that is claimed for it. */
function expectSolution(spec: Spec, { solution, objective }) {
  if (solution === null) return expect(objective).toBeNull();
  expect(Object.keys(solution).sort()).toEqual([...spec.integers, ...spec.reals].map(({ name }) => name).sort());
  expect(objectiveAt(spec, solution)).toBe(objective);
}

test("every point is judged as the user would, and every feasible one lives on in the quadratic form", () =>
  forModels(400, (model, spec) => {
    const form = quadraticForm(model);
    for (const point of candidatesOf(spec)) {
      const values = model.variables.map(({ name }) => point[name]);
      const expected = objectiveAt(spec, point);
      const valueIn = (of: ModelData, at: ArrayLike<number>) =>
        isFeasible(of, at) ? toNumber(valueAt(of.objective, at)) : undefined;
      const found = [valueIn(model, values), valueIn(form.model, withAuxiliaries(form.auxiliaries, values))];
      if (expected !== undefined) found.push(objectiveAt(spec, solutionOf(model, values)));
      if (found.some((value) => value !== expected))
        expect.fail(`${found} is not ${expected} at ${JSON.stringify(point)}`);
    }
  }));

test.each([true, false])("solve finds the optimum and proves it, with heuristics %s", (heuristics) =>
  forModels(100, async (model, spec, optimum) => {
    const expected = { status: optimum === null ? "infeasible" : "optimal", objective: optimum };
    for (const options of [{}, { proof }]) {
      const result = await runSolve(model, { threads: 1, heuristics, ...options });
      expect(result).toMatchObject(expected);
      expectSolution(spec, result);
    }
    const verification = verificationOf(model, await verifyProof(model.origin?.written ?? model, proof));
    expect(verification).toMatchObject(expected);
    expectSolution(spec, verification);
  }),
);

test("bound and heuristic bracket the optimum, and a start or a proposal is kept", () =>
  forModels(40, async (model, spec, optimum) => {
    const sign = spec.sense === "max" ? 1 : -1;
    const results = [
      await runBound(model, { bound: "low-rank", cuts: true, presolve: true, seed: 0, heuristics: true }, {}),
      await runHeuristic(model, { threads: 1, moveLimit: 300 }),
    ];
    for (const result of results) expectSolution(spec, result);
    if (optimum === null) return;
    for (const { bound } of results) expect(sign * (bound as number)).toBeGreaterThanOrEqual(sign * optimum);
    const start = candidatesOf(spec).find((point) => objectiveAt(spec, point) === optimum);
    const bare = { threads: 1, heuristics: false, presolve: false };
    expect((await runSolve(model, { ...bare, nodeLimit: 0, start })).objective).toBe(optimum);
    const heuristic = ({ fractional }) => {
      expect(Object.keys(fractional).sort()).toEqual(Object.keys(start ?? {}).sort());
      return start;
    };
    expect((await runSolve(model, { ...bare, enumeration: false, nodeLimit: 1 }, { heuristic })).objective).toBe(
      optimum,
    );
  }));

test("a converted model has the same optimum", () =>
  forModels(50, async (model, _, optimum) => {
    for (const format of ["json", "lp", "bc"]) {
      const copy = await parseModel([...(await writeModel(model, format))].join(""), { format });
      expect((await runSolve(copy.model, { threads: 1 })).objective).toBe(optimum);
    }
  }));

test("the optimum of an exported QUBO maps back to one of the model", () =>
  forModels(60, async (model, spec, optimum) => {
    const penalised = penalise(model);
    if (optimum === null || penalised.bits > 22) return;
    const { weight } = chooseWeight(penalised, { penalty: "expedis", heuristics: true, seed: 0, onNotice: () => {} });
    const { objective, solution } = await runSolve(quboOf(penalised, weight), { threads: 1 });
    const map = mapOf(penalised, Object.keys(solution ?? {}));
    const point = mapBack(map, Object.values(solution ?? {})).map((value, i) => [map.variables[i].name, value]);
    expect(point.length).toBe(spec.integers.length);
    expect([objective, objectiveAt(spec, Object.fromEntries(point))]).toEqual([optimum, optimum]);
  }));
