import fc from "fast-check";
import { expect, test } from "vitest";
import { Model, modelData } from "../../src/library/model.js";
import { UNLIMITED } from "../../src/model/interruption.js";
import { tightened } from "../../src/model/tighten.js";
import { forAll } from "../support/random-models.js";
import { pointsOf } from "./algebraic.js";

const NAMES = ["x", "y", "z"];
const small = (size: number) => fc.integer({ min: -size, max: size });
const term = fc.tuple(
  small(9),
  fc.oneof({ arbitrary: fc.constantFrom("x", "y", "z"), weight: 6 }, fc.constantFrom("xx", "xy", "xyz", "zzy")),
);
const row = fc.record({
  terms: fc.array(term, { minLength: 1, maxLength: 4 }),
  miss: fc.constantFrom(0, 0, 0, 1, 2),
  width: fc.constantFrom(0, 0, 1, Infinity),
});
const range = fc.tuple(small(5), fc.nat(9), fc.nat(9));

test("rows never tighten away a feasible point, nor call a model infeasible that has one", () =>
  forAll(
    fc.tuple(fc.tuple(range, range, range), fc.array(row, { minLength: 1, maxLength: 3 })),
    400,
    ([ranges, rows]) => {
      const integers = ranges.map(([lower, width], i) => ({ name: NAMES[i], lower, upper: lower + width }));
      const witness = Object.fromEntries(ranges.map(([lower, width, at], i) => [NAMES[i], lower + (at % (width + 1))]));
      const sumAt = (terms: [number, string][], point: Record<string, number>) =>
        terms.reduce((sum, [c, factors]) => sum + [...factors].reduce((product, name) => product * point[name], c), 0);
      const model = new Model();
      for (const { name, lower, upper } of integers) model.integer(name, lower, upper);
      let feasible = [...pointsOf(integers)];
      for (const { terms, miss, width } of rows) {
        const atLeast = sumAt(terms, witness) + miss;
        model.constrain(
          terms.map(([c, factors]) => [c, ...factors]),
          { atLeast, atMost: atLeast + width },
        );
        feasible = feasible.filter((point) => atLeast <= sumAt(terms, point) && sumAt(terms, point) <= atLeast + width);
      }
      const kept = tightened(modelData(model), UNLIMITED);
      expect(
        feasible.filter(
          (point) => !kept?.every(({ name, lower, upper }) => lower <= point[name] && point[name] <= upper),
        ),
      ).toEqual([]);
    },
  ));
