import fc from "fast-check";
import { expect, test } from "vitest";
import { Model, modelData } from "../../src/library/model.js";
import { isFeasible } from "../../src/model/data.js";
import { compare } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { generate } from "../../src/problems/generators/index.js";
import { decisionModel } from "../../src/problems/job-shop/time-indexed.js";
import { graphOf, penalise, quboOf, signOf } from "../../src/reformulate/export.js";
import { mapBack, mapOf } from "../../src/reformulate/export-map.js";
import { largestFlip, PENALTY_METHODS, posiformRange, sumRange } from "../../src/reformulate/penalty.js";
import { searchWeight } from "../../src/reformulate/weight-search.js";
import { chooseWeight } from "../../src/solve/penalty-weight.js";
import { bruteForce, pointsOf } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";

const small = (weights) => models({ bits: 5, rows: 3, weights }).filter((model) => penalise(model).bits <= 8);
const anyModel = fc.oneof(small(["mixed", "ties", "unit"]), small(["decimals", "wide", "long"]));
const settings = { heuristics: true, seed: 0, onNotice: () => {} };
const mapFor = (penalised, { variables }) =>
  mapOf(
    penalised,
    variables.map(({ name }) => name),
  );
const bits = (...names) => new Model().binary(names);

test("the violation is whole, and can be brought to 0 at the feasible points alone, which keep their values", () =>
  forAll(anyModel, 200, (model) => {
    const penalised = penalise(model);
    const qubo = quboOf(penalised, 7);
    const map = mapFor(penalised, qubo);
    const reached = new Set();
    for (const point of pointsOf(qubo)) {
      const violation = valueAt(penalised.violation, point);
      if (compare(violation, 1) >= 0) continue;
      const values = mapBack(map, point);
      expect([violation, valueAt(qubo.objective, point)]).toEqual([0, valueAt(model.objective, values)]);
      reached.add(String(values));
    }
    expect(reached).toEqual(new Set([...pointsOf(model)].filter((values) => isFeasible(model, values)).map(String)));
  }));

test("with a weight that is called exact, the threshold tells feasible points apart and the optimum is kept", () => {
  const choices = [fc.constantFrom("expedis", 3, ...PENALTY_METHODS), fc.boolean(), fc.boolean()];
  return forAll(fc.tuple(anyModel, ...choices), 200, ([model, penalty, heuristics, asGraph]) => {
    const penalised = penalise(model);
    const { weight, threshold, safe } = chooseWeight(penalised, { ...settings, penalty, heuristics });
    expect(threshold !== null || compare(weight, safe) < 0).toBe(true);
    if (threshold === null) return expect(["expedis", "sum", "posiform"]).not.toContain(penalty);
    const plain = asGraph ? graphOf(quboOf(penalised, weight)) : quboOf(penalised, weight);
    const map = mapFor(penalised, plain);
    const passes = (value) => compare(value, threshold) * signOf(model) <= 0;
    for (const point of pointsOf(plain)) {
      const value = valueAt(plain.objective, point);
      if (!passes(value)) continue;
      const values = mapBack(map, point);
      expect(isFeasible(model, values) && compare(valueAt(model.objective, values), value) === 0).toBe(true);
    }
    const optimum = bruteForce(plain);
    expect(passes(optimum) ? optimum : null).toEqual(bruteForce(model));
  });
});

test("the ranges and the largest flip on the example of Diez García et al.", () => {
  const text = "13 - 5 a + 9 b + c + 12 d + 7 e - 12 a*b + 8 a*d + 4 b*c - 10 b*d - 6 c*d - 8 d*e";
  const { cost } = penalise(modelData(bits(..."abcde").minimize(text)));
  expect(sumRange(cost)).toEqual({ lower: -28, upper: 54 });
  expect(posiformRange(cost)).toEqual({ lower: 0, upper: 49 });
  expect(largestFlip(cost)).toBe(20);
});

test("a Verma-Lewis weight that is too small is not called exact", () => {
  const chain = bits(..."abcd").minimize("- a - b - c - d");
  for (const row of ["a - b = 0", "b - c = 0", "c - d = 0", "d = 0"]) chain.constrain(row);
  const penalised = penalise(modelData(chain));
  expect(chooseWeight(penalised, { ...settings, penalty: "verma-lewis" })).toEqual({
    weight: 1,
    threshold: null,
    safe: 5,
  });
  expect(bruteForce(quboOf(penalised, 1))).toBe(-3);
});

test("semidefinite bounds and then a feasible point each lower the exact weight", () => {
  const penalised = penalise(generate("equalities", { size: 30, rows: 2 }));
  const weights = [["sum"], ["posiform"], ["expedis", false], ["expedis", true]].map(
    ([penalty, heuristics]) => chooseWeight(penalised, { ...settings, penalty, heuristics }).weight,
  );
  for (let k = 1; k < weights.length; k++) expect(weights[k]).toBeLessThan(weights[k - 1]);
});

test("the searches try the weights of the paper and keep the smallest that does best", () => {
  const run = (name, safe, needed) => {
    const tried = [];
    const found = searchWeight(name, safe, (weight) => (tried.push(weight) && weight >= needed ? 5 : undefined));
    return { tried, weight: found?.weight };
  };
  expect(run("sequential", 500, 40).weight).toBe(100);
  expect(run("scaled", 164_045, 10)).toMatchObject({ tried: expect.arrayContaining([1, 4, 14, 164_045]), weight: 14 });
  expect([1, 7, 501].map((needed) => run("binary", 500, needed).weight)).toEqual([1, 7, undefined]);
});

test("common rows need no added bits, and rows share their product bits", () => {
  const added = (...rows) => {
    const model = bits(..."abcd");
    for (const row of rows) model.constrain(row);
    const { slackBits, productBits } = penalise(modelData(model));
    return [slackBits, productBits];
  };
  expect(added("a*b = 0", "a + b + c <= 1", "a + b >= 1", "a + b + c = 2", "a + b <= 5", "c*d >= 1")).toEqual([0, 0]);
  expect(added("0.2 a + 0.4 b + 0.6 c + 0.8 d <= 1.1")).toEqual([3, 0]);
  expect(added("a*b + c - d = 0", "a*b + c + d = 1")).toEqual([0, 1]);
});

test("a time-indexed job shop is a QUBO with no slack whose minimum is 0", () => {
  const jobs = [0, 1].map((j) => [0, 1].map((machine) => ({ machine, duration: 1 + j })));
  const penalised = penalise(decisionModel(jobs, 6));
  expect([penalised.slackBits, penalised.productBits, bruteForce(quboOf(penalised, 1))]).toEqual([0, 0, 0]);
  expect(decisionModel(jobs, 4)).toBeUndefined();
});
