import { describe, expect, it } from "vitest";
import { Random } from "../../core/random.js";
import { resultAsSolutionFile } from "../../src/cli/common/render.js";
import { parseSolutions } from "../../src/formats/solutions/index.js";
import { binary, spin } from "../../src/model/data.js";
import { polynomial } from "../../src/model/polynomial.js";
import { generate } from "../../src/problems/generators/index.js";

const over = (variables) => ({ sense: "max", variables, objective: polynomial(), constraints: [] });
const named = (names, kind = binary) => over(names.split(" ").map((name) => kind(name)));
const [numbered, lettered] = [named("1 2 3 4 5"), named("a b c d e")];
const read = (text, model, options) =>
  parseSolutions(text, model, options).samples.map(({ values }) => values.join(""));

describe("solution files", () => {
  it.each([[["a", "#b", "%c", "//d"]], [["1", 'a"b', "x=1 y=0", "new\nline", "k,1", " padded", "Objective"]]])(
    "reads back the .sol file that a solve writes for %j",
    (names) => {
      const solution = Object.fromEntries(names.map((name) => [name, 1]));
      const text = resultAsSolutionFile({ status: "optimal", objective: 3, solution });
      expect(read(text, over(names.map(binary)))).toEqual(["1".repeat(names.length)]);
    },
  );

  it.each([
    "0 1 1 0 1",
    "0\n1\n1\n0\n1\n",
    "\ufeff0,1,1,0,1\r\n",
    "-1 1 +1 -1 1",
    "\u22121 1 1\n-1 1",
    "01101",
    "-++-+",
    "0,0;1,0;1,0;0,0;1,0",
    "1e-9 0.9999999 1.0 -0 1",
    "FALSE,TRUE,TRUE,FALSE,TRUE",
    "Best run\n\n# a comment\n0 1 1 0 1",
    "[0, 1, 1, 0, 1]",
    "[0 1 1\n 0 1]",
    "array([0., 1., 1., 0., 1.])",
    "[False, True, True, False, True]",
    "2 3 5",
    "5\n3\n2",
    "2,3,5",
    "{ 2 3 5 }",
    "[2, 3, 5]",
    "1 0\n2 1\n3 1\n4 0\n5 1",
    "2 1\n3 1\n5 1",
    "vertex,side\n5,1\n4,0\n3,1\n2,1\n1,0",
    "1,2,3,4,5\n0,1,1,0,1",
    ",0,1,2,3,4,energy\n0,0,1,1,0,1,-3.5",
    "x1\tx2\tx3\tx4\tx5\n0\t1\t1\t0\t1",
    '{"status": "optimal", "solution": {"1": 0, "2": 1, "3": 1, "4": 0, "5": 1}, "answer": {}}',
    '{"maxcut": {"computed_val": 4, "solution": [2, 3, 5]}}',
    '{"maxcut": {"solution": [1]}, "qubo": {"x": [0, 1, 1, 0, 1]}}',
    '{"initial_estimate": [0, 1, 1, 0, 1]}',
    "Nodes = 1\nMaximum value = 4\nSolution = { 2 3 5 }\nCPU time = 0.1 s",
    "Solution = ( 1 )\nMinimum value: 3\nSolution = ( 0 1 1 0 1 )",
  ])("reads %j for a numbered model", (text) => expect(read(text, numbered)).toEqual(["01101"]));

  it.each([
    "# Objective value = 4\na 0\nb 1\nc 1\nd 0\ne 1",
    "solution status: optimal solution found\nobjective value: 4\nb 1 \t(obj:2)\nc 1 (obj:1)\ne 1 (obj:1)",
    "=obj= 4\nb 1\nc 1\ne 1",
    "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 4\n# Columns 5\nb 1\nc 1\ne 1\n# Rows 1\nr 3",
    "b=1 c=1 e=1",
    "b = 1\nc = 1\ne = 1",
    '"name";"value"\n"b";"1,0"\n"c";"1,0"\n"e";"1,0"',
    "{'a': -1, 'b': 1, 'c': 1, 'd': -1, 'e': 1}",
    '{"b": true, "c": 1, "e": 1}',
    "value,note,name\n1,kept,b\n1,,c\n1,,e",
    "```\nA,B,C,D,E\n0,1,1,0,1\n```",
    "e c b",
    '["b", "c", "e"]',
    "My run;;;;;\ne;d;c;b;a;energy\n1;0;1;1;0;-2,5",
    "2 3 5",
  ])("reads %j for a model with names", (text) => expect(read(text, lettered)).toEqual(["01101"]));

  it("reads many samples, with their counts", () => {
    for (const text of [
      "0 1 1 0 1\n1 0 0 1 1",
      "01101\n10011",
      "[[0,1,1,0,1],[1,0,0,1,1]]",
      "[[0 1 1 0 1]\n [1 0 0 1 1]]",
      "2 3 5\n1 4 5",
    ]) {
      expect(read(text, numbered)).toEqual(["01101", "10011"]);
    }
    const sampleSet = {
      type: "SampleSet",
      sample_packed: false,
      variable_labels: ["e", "d", "c", "b", "a"],
      sample_data: {
        data: [
          [1, 0, 1, 1, 0],
          [1, 1, 0, 0, 1],
        ],
      },
      vectors: { num_occurrences: { data: [7, 2] } },
    };
    for (const text of [
      "a,b,c,d,e,num_occurrences\n0,1,1,0,1,7\n1,0,0,1,1,2",
      "state,count\n01101,7\n10011,2",
      JSON.stringify(sampleSet),
    ]) {
      const { samples } = parseSolutions(text, lettered);
      expect(samples.map(({ values, count }) => `${values.join("")} ${count}`)).toEqual(["01101 7", "10011 2"]);
    }
  });

  it("reads spins, integers, odd names and permutations", () => {
    expect(read("0 1 0", named("a b c", spin))).toEqual(["-11-1"]);
    expect(read("b", named("a b c", spin))).toEqual(["-11-1"]);
    const integers = over([binary("a"), { name: "n", lower: -3, upper: 9, spin: false }, binary("b")]);
    expect([read("1 -1 0", integers), read("n 7", integers)]).toEqual([["1-10"], ["070"]]);
    expect(read("x[1,2] 1\nx[1,1] 0\n__proto__ 1", named("x[1,1] x[1,2] __proto__"))).toEqual(["011"]);
    for (const text of ["2 3 1", "1 2 0", "3 120\n2 3 1"]) {
      expect(read(text, generate("quadratic-assignment", { size: 3 }))).toEqual(["010001100"]);
    }
  });

  it("refuses what is ambiguous, and takes the user's choice", () => {
    expect(() => read("2 3", lettered)).toThrow(/--index-base 0 or 1/);
    expect([0, 1].map((indexBase) => read("2 3", lettered, { indexBase }))).toEqual([["00110"], ["01100"]]);
    expect(() => read("3 1", numbered)).toThrow(/--layout names .* or --layout list/);
    expect(read("3 1", numbered, { layout: "list" })).toEqual(["10100"]);
    expect(() => read("1 2 3\n4 5", numbered)).toThrow(/--layout list .* or --layout lists/);
  });

  it.each([
    ["", /empty/],
    ["0 1 1 0", /4 values, but the model has 5/],
    ["0 1 1 0 1\n0 1 1 0", /line 2: there are 4 values/],
    ["0 1 1 0 1\n0 1 x 0 1", /line 2: the variable "c" cannot take the value "x"/],
    ["O 1 1 0 1\n0 1 1 0 1", /line 1: .*"O"/],
    ["0 1 0.5 0 1", /"0.5"/],
    ["0 1 -1 0 1", /both 0 and -1/],
    ["a 1\nz 1", /line 2: the model has no variable "z"/],
    ["z 1\na 1", /line 1: the model has no variable "z"/],
    ["a 1\na 0", /twice/],
    ["a 1\nb", /line 2: expected a name and a value/],
    ["a,\nb,1", /line 1: expected a name and a value/],
    ["name,value\na,\nb,", /line 2: the variable "a" cannot take/],
    ["2 9", /no variable "9"/],
    ["a,b,c,d,e\n0,1,,0,1", /line 2: the variable "c"/],
    ["a,b,c,d,f\n0,1,1,0,1", /header/],
    ['{"solution": null}', /no solution/],
    ['{"solution": {"a": 1', /cut short/],
    ['{"type": "SampleSet", "sample_packed": true}', /sample set is damaged/],
  ])("refuses %j", (text, message) => expect(() => read(text, lettered)).toThrow(message));

  it("meets any text with samples or an InputError", () => {
    const random = new Random(1);
    const pieces = [...'01-2,; \n\n[]{}"=:.ab#', "1 0 1", "null", '"solution"', "Solution = ( "];
    for (let run = 0; run < 2000; run++) {
      const text = Array.from({ length: random.below(14) }, () => pieces[random.below(pieces.length)]).join("");
      try {
        for (const sample of read(text, [numbered, named("a b"), over([])][run % 3])) expect(sample).toMatch(/^[01]*$/);
      } catch (error) {
        expect(error.name, JSON.stringify(text)).toBe("InputError");
      }
    }
  });
});
