import fc from "fast-check";
import { expect, test } from "vitest";
import { gcd, latticeOf, roundDown } from "../../core/lattice.js";
import { satisfies } from "../../core/maxcut.js";
import { sumAt } from "../../core/terms.js";
import { binary, isFeasible, spin } from "../../src/model/data.js";
import { absolute, compare, multiply, subtract } from "../../src/model/exact.js";
import { entriesIn, exactList } from "../../src/model/exact-list.js";
import { collected, valueAt } from "../../src/model/polynomial.js";
import { encode, modelValue } from "../../src/reformulate/encode.js";
import { expand, spinsFor, valuesAt } from "../../src/reformulate/expansion.js";
import { onGrid } from "../../src/reformulate/grid.js";
import { onGridInDoubles } from "../../src/reformulate/grid-doubles.js";
import { pointsOf, spinsOf } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";

const small = models({ bits: 6, rows: 2, weights: ["mixed", "ties", "decimals", "wide", "long"] });

test("every point keeps its value and its feasibility", () =>
  forAll(small, 300, (model) => {
    const { maxcut, expansion, objective } = encode(model, { model, auxiliaries: [] });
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

test("every feasible point of the model has its spins", () =>
  forAll(small, 100, (model) => {
    const { expansion } = encode(model);
    for (const values of [...pointsOf(model)].filter((point) => isFeasible(model, point)))
      expect([...valuesAt(expansion, spinsFor(expansion, values))]).toEqual(values);
  }));

test("the way in doubles gives what the exact way gives, or declines", () => {
  const coefficient = fc.oneof(
    { arbitrary: fc.integer({ min: -3, max: 3 }), weight: 40 },
    { arbitrary: fc.constantFrom(2 ** 47, 1 - 2 ** 47, 2 ** 53 - 1, { units: 5n, places: 1 }), weight: 1 },
  );
  const cases = fc.record({
    spins: fc.array(fc.boolean(), { minLength: 1, maxLength: 8 }),
    terms: fc.array(fc.tuple(fc.nat(7), fc.integer({ min: -1, max: 7 }), coefficient), { maxLength: 30, size: "max" }),
    constant: coefficient,
    factor: fc.constantFrom(1, 6),
    sorted: fc.boolean(),
  });
  return forAll(cases, 2000, ({ spins, terms, constant, factor, sorted }) => {
    const expansion = expand(spins.map((isSpin, i) => (isSpin ? spin : binary)(`x${i}`)));
    const [first, second] = [
      terms.map(([i]) => i % spins.length),
      terms.map(([, j]) => (j < 0 ? j : j % spins.length)),
    ];
    const given = { constant, first, second, coefficients: exactList(terms.map(([, , c]) => multiply(c, factor))) };
    const body = sorted ? collected(given) : given;
    const quick = onGridInDoubles(body, expansion);
    if (quick) expect(quick).toStrictEqual(onGrid(body, expansion));
    else expect(entriesIn(body.coefficients).some((c) => typeof c !== "number" || Math.abs(c) > 2 ** 40)).toBe(true);
  });
});

test("the lattice is the coarsest that holds every value, however the vertices are numbered", () =>
  forAll(models({ bits: 6 }), 200, (model) => {
    const { size, objective } = encode(model).maxcut;
    const values = [...spinsOf(size)].map((spins) => sumAt(objective, spins));
    const lattice = latticeOf(objective);
    expect(lattice.step).toBe(values.reduce((step, value) => gcd(value - values[0], step), 0) || 1);
    const [from, to] = [objective.from, objective.to].map((ends) => ends.map((vertex) => 1000 * vertex));
    expect(latticeOf({ ...objective, from, to })).toEqual(lattice);
  }));
