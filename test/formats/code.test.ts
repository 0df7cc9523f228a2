/** Dictionaries and matrices as people type them. libraries.test.ts has them as programs print them. */
import { expect, test } from "vitest";
import { objective, optimum, read, refusal } from "./support.js";

test.each([
  "[-2 1; 0 -3]",
  "[-2, 1; 0, -3];",
  "Q = [-2 1\n     0 -3]",
  "% costs\nclear\nQ = [ ...\n -2, ...\n 1;\n 0, -3; % last\n];",
  "import numpy as np\n\nn = 2\nQ = np.array([[-2, 1],  # first\n  [0, -3],], dtype=np.float64)\nprint(Q)",
  ">>> np.matrix('-2 1; 0 -3')",
  "Out[3]: tensor([[-2.,  1.],\n        [ 0., -3.]])",
  "Q = ((-2, 1), (0, -3))",
  "{{-2, 1}, {0, -3}}",
  '{"Q": [[-2, 1], [0, "-3"]], "n": 2}',
  "Q =\n\n    -2     1\n     0    -3\n",
  "Q =\n\n   1.0e+02 *\n\n   -0.0200    0.0100\n         0   -0.0300\n",
  "2\u00d72 Matrix{Float64}:\n -2.0   1.0\n  0.0  -3.0\n",
])("%j is the same matrix", async (text) => expect(await objective(text)).toBe("-2 1, 1 1*2, -3 2"));

test.each([
  ["Q = {(1, 1): -3,  # one\n (0, 1): 1, (1, 0): 1,\n}\noffset = 2", "2 0*1, -3 1, 2", "-1"],
  ["Q = {('a', 'b'): -1}", "-1 a*b", "-1"],
  ['{"0 0": -1, "0-1": 2, "[1, 1]": 0.10000000000000000001}', "-1 0, 2 0*1, 0.10000000000000000001 1", "-1"],
  ['{"qubo": {"x[0,1],x[0,1]": -1, "x[0,1]*y": 2}, "sense": "max"}', "-1 x[0,1], 2 x[0,1]*y", "1"],
  ['{"New York, Rome": 2, "Rome,Rome": -1}', "2 New York*Rome, -1 Rome", "-1"],
  ["{'a b': -1, ('a b', 'c'): 2}", "-1 a b, 2 a b*c", "-1"],
  ["{(): 4, (0,): -1, (0, 1): 2}", "-1 0, 2 0*1, 4", "3"],
  ["h = [1, 0]\nJ = {(0, 1): -2}", "1 0, -2 0*1", "-3"],
  ["{}\n{('a', 'b'): 2}", "2 a*b", "-2"],
  ["h = [1, 0]; J = [0 -2; 0 0];", "1 0, -2 0*1", "-3"],
  ['{"linear": {"a": 1}, "quadratic": [["a", "b", 2]], "offset": 1, "vartype": "SPIN"}', "1 a, 2 a*b, 1", "-2"],
  ["edges = [(0, 1, 3), (1, 2, 2), (0, 2, 0)]", "3 0, -6 0*1, 5 1, -4 1*2, 2 2", "5"],
  ['[["a", "b"], [1, -2], [0, 3]]', "1 a, -2 a*b, 3 b", "0"],
])("%j", async (text, terms, best) => expect([await objective(text), await optimum(text)]).toEqual([terms, best]));

test("a key may have more than two variables", async () => {
  expect(await optimum("{(2, 1, 0): -5, (0,): 1, (1,): 1, (2, 2): 2}")).toBe("-1");
});

test.each([
  ["{(0, 1): 3, (1, 2): -1}", { dict: "-1", ising: "-4", "edge-list": "3" }],
  ['{"linear": {"a": 1}, "quadratic": {"a,b": 2}}', { dict: "0", ising: "-3" }],
  ["[(0, 1, 3), (0, 2, 4), (1, 2, -2)]", { "edge-list": "7", dimod: "-2", ising: "-9", matrix: "-2" }],
  ["h = [0, 0, 0]\nJ = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]", { ising: "-8" }],
  ["h = {}\nJ = {(0, 0): 1}", { ising: "-1" }],
  ["array([[0, 3], [3, 0]])", { adjacency: "3", matrix: "0" }],
])("%j needs a format", async (text, optima) => {
  for (const [format, best] of Object.entries(optima)) {
    expect(await refusal(text)).toContain(`--format ${format}:`);
    expect(await optimum(text, { format })).toBe(best);
  }
});

test("--problem picks one of several matrices", async () => {
  const text = "A = [-1 0; 0 0];\nB = [-2 0; 0 0];";
  expect(await refusal(text)).toContain('--problem: 1 for "A", 2 for "B"');
  expect(await optimum(text, { problem: 2 })).toBe("-2");
  expect((await read("[[0, 1, 3], [0, 2, 4], [1, 2, 2]]")).notices).toContain("if they are triples");
});

test.each([
  [
    "Q = np.array([[1, 2], [3, 4]])\nQ = Q + Q.T",
    'line 2: expected a value written out, found "+ Q.T"; code is not run',
  ],
  ["Q = -np.array([[1, 2], [3, 4]])", "code is not run"],
  ["Q = np.array([[1, 2], [3, 4]]) * 2", "code is not run"],
  ["Q = np.triu([[1, 2], [3, 4]])", 'a call of "triu"'],
  ["Q = [[1, 2], [3, 4]]\nQ[0][1] = 5", "code is not run"],
  ["Q = [1 - 2; 3 4]", "code is not run"],
  ["Q = [1/2 2; 3 4]", "code is not run"],
  ["array([[1, ..., 3],\n ...,\n [1, ..., 4]])", "left out in printing"],
  ["[[1, 2],\n [3, x]]", 'line 2: expected a number in row 2, column 2, found "x"'],
  ["[[1, -2, 3], [4, 5, 6]]", "must be square, but has 2 rows and 3 columns"],
  ["[1, 0, 1]", "found a list of 3 values"],
  ["Q = [1 2; 3 4];\nc = [1 2];", 'it holds "c" too'],
  ["{(0, 0): 1,\n (0, 1): nan}", 'line 2: expected a number for "(0,1)", found "nan"'],
  ["{(0, 0): 1, (0, 0): 2}", "is given twice"],
  ["{(0, 0): 1, (0, 1): 2", "cut short"],
  ['{"a": 1, "b": 0}', "this is not a model"],
  ["[".repeat(100), "nested more than"],
])("%j is refused", async (text, message) => expect(await refusal(text)).toContain(message));
