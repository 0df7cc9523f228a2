import { expect, test } from "vitest";
import { isFeasible } from "../../src/model/data.js";
import { absolute, compare, multiply, subtract } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { encode, modelValue } from "../../src/reformulate/encode.js";
import { spinsFor, valuesAt } from "../../src/reformulate/expansion.js";
import { latticeOf, roundDown, satisfies, sumAt } from "../../src/reformulate/maxcut.js";
import { pointsOf, spinsOf } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";

const small = models({ bits: 6, rows: 2, weights: ["mixed", "ties", "decimals", "wide", "long"] });

test("every point keeps its value and its feasibility", () =>
  forAll(small, 300, (model) => {
    const { maxcut, expansion, objective } = encode(model);
    const lattice = latticeOf(maxcut.objective);
    for (const spins of spinsOf(maxcut.size)) {
      const values = valuesAt(expansion, spins);
      const value = sumAt(maxcut.objective, spins);
      const error = absolute(subtract(valueAt(model.objective, values), modelValue(objective, value)));
      expect(compare(error, multiply(absolute(objective.unit), objective.error))).toBeLessThanOrEqual(0);
      expect(satisfies(maxcut, spins)).toBe(isFeasible(model, values));
      expect(roundDown(value, lattice) - value).toBe(0);
    }
  }));

test("every point of the model has its spins", () =>
  forAll(small, 100, (model) => {
    const { expansion } = encode(model);
    for (const values of pointsOf(model)) expect([...valuesAt(expansion, spinsFor(expansion, values))]).toEqual(values);
  }));
