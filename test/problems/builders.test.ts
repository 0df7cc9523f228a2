import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { answerOf, describeAnswer } from "../../src/problems/answer.js";
import { bisection } from "../../src/problems/bisection.js";
import { clique } from "../../src/problems/clique.js";
import { independentSet } from "../../src/problems/independent-set.js";
import { jobShop } from "../../src/problems/job-shop/model.js";
import { kCluster } from "../../src/problems/k-cluster.js";
import { maxCut } from "../../src/problems/max-cut.js";
import { quadraticAssignment } from "../../src/problems/quadratic-assignment.js";
import { quadraticKnapsack } from "../../src/problems/quadratic-knapsack.js";
import { bruteForce } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";

const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const subsets = (size) => list(2 ** size, (code) => list(size, (v) => (code >> v) & 1));
const randoms = fc.nat();

test("the graph problems have the optima of their definitions, with loops and repeated edges", () =>
  forAll(randoms, 60, (seed) => {
    const random = new Random(seed);
    const size = random.between(1, 7);
    const triples = list(random.below(16), () => [random.below(size), random.below(size), random.between(-5, 9)]);
    const [from, to, weight] = [0, 1, 2].map((k) => triples.map((triple) => triple[k]));
    const edges = { from, to, weight };
    const [k, worth] = [random.between(0, size), list(size, () => random.between(-2, 9))];
    const cut = (x) => total(triples.map(([u, v, w]) => (x[u] !== x[v] ? w : 0)));
    const inside = (x) => total(triples.map(([u, v, w]) => (x[u] && x[v] ? w : 0)));
    const joined = (u, v) => triples.some(([a, b]) => (a === u && b === v) || (a === v && b === u));
    const everyPair = (x, holds) => x.every((_, u) => x.every((_, v) => u === v || !x[u] || !x[v] || holds(u, v)));
    const best = (value, admits) => Math.max(...subsets(size).filter(admits).map(value));
    const weighed = (x) => total(worth.filter((_, v) => x[v]));
    const halves = (x) => Math.abs(2 * total(x) - size) <= 1;
    expect(bruteForce(maxCut(size, edges))).toBe(best(cut, () => true));
    expect(bruteForce(kCluster(size, edges, k))).toBe(best(inside, (x) => total(x) === k));
    expect(bruteForce(bisection(size, edges))).toBe(0 - best((x) => -cut(x), halves));
    expect(bruteForce(independentSet(size, edges))).toBe(best(total, (x) => everyPair(x, (u, v) => !joined(u, v))));
    expect(bruteForce(clique(size, edges, worth))).toBe(best(weighed, (x) => everyPair(x, joined)));
  }));

test("assignment and knapsack have the optima of their definitions, with matrices that are not symmetric", () =>
  forAll(randoms, 30, (seed) => {
    const random = new Random(seed);
    const matrix = () => list(3, () => list(3, () => random.below(2) * random.between(-9, 9) + 0));
    const [a, b, weights] = [matrix(), matrix(), list(3, () => random.between(1, 5))];
    const overPairs = (term) => total(list(9, (at) => term(Math.floor(at / 3), at % 3)));
    const costs = ["012", "021", "102", "120", "201", "210"].map((p) => overPairs((i, j) => a[i][j] * b[p[i]][p[j]]));
    expect(bruteForce(quadraticAssignment(a, b))).toBe(Math.min(...costs));
    const loads = subsets(3).filter((x) => total(weights.filter((_, i) => x[i])) <= 6);
    const profits = loads.map((x) => overPairs((i, j) => a[i][j] * x[i] * x[j]));
    expect(bruteForce(quadraticKnapsack(a, weights, 6))).toBe(Math.max(...profits));
  }));

test("answers come in the problem's own terms", () => {
  const described = (model, values) => describeAnswer(answerOf(model, values));
  const zeros = list(3, () => [0, 0, 0]);
  const jobs = [[{ machine: 0, duration: 2 }], [{ machine: 0, duration: 3 }]];
  expect(described(maxCut(3, { from: [0], to: [1] }), [1, 0, 1])).toEqual(["One side of the cut (2): 1 3"]);
  expect(described(quadraticKnapsack(zeros, [1, 1, 1], 0), [0, 0, 0])).toEqual(["Items (0): none"]);
  expect(described(quadraticAssignment(zeros, zeros), [0, 1, 0, 0, 0, 1, 1, 0, 0])).toEqual(["Permutation: 2 3 1"]);
  expect(described(jobShop(jobs), [3, 0, 5, 0]).slice(1)).toEqual(["  job 1: 0:3-5", "  job 2: 0:0-3"]);
  expect(describeAnswer({ kind: "clique", vertices: ["\u001b[2J"] })).toEqual(["Clique (1): \\u001b[2J"]);
  expect(answerOf({ ...maxCut(1, { from: [], to: [] }), problem: undefined }, [0])).toBeUndefined();
});

test("a clique whose complement is too large is refused before it is built", () => {
  expect(() => clique(100_000, { from: [], to: [] })).toThrow(/constraints; the limit/);
});
