import { expect, test } from "vitest";
import { Model, modelData } from "../../src/library/model.js";
import { InputError } from "../../src/model/errors.js";
import { formatExact } from "../../src/model/exact.js";
import { answerOf } from "../../src/problems/answer.js";
import { bruteForce } from "../support/brute-force.js";

const optimum = (model) => {
  const value = bruteForce(modelData(model));
  return value === null ? null : formatExact(value);
};
const path = [
  ["a", "b"],
  ["b", "c", 2],
  ["c", "d", "0.5"],
];

test("text and term lists say the same, with every kind of variable", () => {
  const declared = () => new Model().binary("a", ["b", "c"]).spin("s").integer("n", -1, 3).fix("c", 1);
  const text = declared()
    .maximize("3 a + 0.1 b - 4 a*b + 0.2 c + n*s - 1")
    .constrain("a + b + n <= 2")
    .constrain("s >= 0");
  const terms = declared()
    .maximize([[3, "a"], [0.1, "b"], [-4n, "a", "b"], ["0.2", "c"], [1, "n", "s"], [-1]])
    .constrain(
      [
        [1, "a"],
        [1, "b"],
        [1, "n"],
      ],
      { atLeast: -Infinity, atMost: 2 },
    )
    .constrain("s", { equals: 1, name: "up" });
  expect([optimum(text), optimum(terms)]).toEqual(["3.2", "3.2"]);
  expect([terms.sense, terms.variables, terms.constraints]).toEqual(["max", ["a", "b", "c", "s", "n"], ["c1", "up"]]);
  expect(terms.evaluate({ a: 0, b: 1, c: 1, s: -1, n: -1 })).toEqual({
    objective: 0.3,
    feasible: false,
    violated: ["up"],
  });
});

test("matrices, Ising models and the named problems", () => {
  const matrix = [[1, -3], Float64Array.of(-1, 0.5)];
  expect(optimum(Model.fromMatrix(matrix))).toBe("-2.5");
  expect(optimum(Model.fromMatrix(matrix, { sense: "max", names: ["u", "v"] }))).toBe("1");
  expect(optimum(Model.fromIsing({ a: 1, lone: -2 }, path))).toBe("-6.5");
  expect(Model.fromIsing(new Map([[7, 1]]), [[0, 7, 1]]).variables).toEqual(["7", "0"]);
  expect(optimum(Model.maxCut(path))).toBe("3.5");
  expect(optimum(Model.bisection(path))).toBe("1.5");
  expect(optimum(Model.kCluster(path, 3))).toBe("3");
  expect(optimum(Model.independentSet(path, { vertices: ["a", "b", "c", "d", "e"] }))).toBe("3");
  expect(optimum(Model.clique(path, { weights: { d: 5 } }))).toBe("6");
  expect(
    optimum(
      Model.quadraticAssignment(
        [
          [0, 1],
          [2, 0],
        ],
        [
          [0, 3],
          [5, 0],
        ],
      ),
    ),
  ).toBe("11");
  expect(
    optimum(
      Model.quadraticKnapsack(
        [
          [1, 5],
          [0, 2],
        ],
        [2, 2],
        3,
      ),
    ),
  ).toBe("2");
  expect(
    optimum(
      Model.jobShop([
        [[0, 2]],
        [
          [0, 1],
          [1, 1],
        ],
      ]),
    ),
  ).toBe("3");
  expect(answerOf(modelData(Model.maxCut(path)), [1, 0, 1, 0])).toEqual({ kind: "max-cut", vertices: ["a", "c"] });
});

test("a change does not reach data that was handed out, and ends the named problem", () => {
  const model = Model.jobShop([[[0, 2]], [[0, 1]]]);
  const before = modelData(model);
  const copy = structuredClone(before);
  model.constrain("makespan >= 4").binary("x").fix("start_1_1", 0).maximize("x");
  expect(before).toEqual(copy);
  expect(modelData(model).problem).toBeUndefined();
  expect(optimum(model)).toBe(null);
});

test("names that are special in JavaScript are plain names", () => {
  const model = new Model().binary("__proto__", "constructor").minimize([[2, "__proto__", "constructor"]]);
  expect(model.evaluate(JSON.parse('{"__proto__": 1, "constructor": 1}')).objective).toBe(2);
  expect(() => model.evaluate({})).toThrow(/the value of "__proto__" must be/);
});

test.each([
  [(m) => m.binary("new", "a"), /already a variable "a"/],
  [(m) => m.binary(""), /not empty/],
  [(m) => m.integer("n", 3, 2), /upper end must be a whole number from 3/],
  [(m) => m.integer("n", Infinity, Infinity), /not Infinity/],
  [(m) => m.fix("a", 2), /value of "a" must be a whole number from 0 to 1, not 2/],
  [(m) => m.maximize("a + z"), /no variable "z"/],
  [(m) => m.maximize([[Number.NaN, "a"]]), /coefficient of terms\[0\] must be a finite number/],
  [(m) => m.maximize([[]]), /any variables/],
  [(m) => m.maximize(null), /a string or a list of terms, not null/],
  [(m) => m.constrain([[1, "a"]]), /needs atLeast, atMost or equals/],
  [(m) => m.constrain("a", { atmost: 1 }), /unknown option "atmost"/],
  [(m) => m.constrain("a", { equals: 1, atMost: 1 }), /together/],
  [(m) => m.constrain("a <= 1", { name: "c1" }), /already a constraint "c1"/],
  [(m) => m.constrain("1 + 2 <= 1"), /has no variable/],
  [() => Model.fromMatrix([[1, 2]]), /must be square/],
  [() => Model.fromMatrix([[1]], { sense: "maximize" }), /"min" or "max"/],
  [() => Model.fromMatrix([[1]], { names: ["a", "b"] }), /must have 2 rows/],
  [() => Model.maxCut([["a"]]), /edges\[0\] must be \[from, to\]/],
  [() => Model.maxCut(path, { vertices: ["a", "b"] }), /"c", which is not among the vertices/],
  [() => Model.kCluster(path, 5), /k must be a whole number from 0 to 4/],
  [() => Model.clique(path, { weights: { z: 1 } }), /not a vertex/],
  [() => Model.jobShop([[[0, -1]]]), /duration of jobs\[0\]\[0\]/],
])("bad input is refused and changes nothing: %s", (misuse, message) => {
  const model = new Model().binary("a").minimize("a").constrain("a >= 0");
  const before = structuredClone(modelData(model));
  expect(() => misuse(model)).toThrow(InputError);
  expect(() => misuse(model)).toThrow(message);
  expect(modelData(model)).toEqual(before);
});
