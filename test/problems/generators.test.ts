import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { InputError } from "../../src/model/errors.js";
import { entriesIn } from "../../src/model/exact-list.js";
import { EQUALITY_SETTINGS } from "../../src/problems/generators/constrained.js";
import { blockTree, randomGraph } from "../../src/problems/generators/graphs.js";
import { FAMILIES, generate } from "../../src/problems/generators/index.js";
import { PALUBECKIS } from "../../src/problems/generators/qubo.js";
import { chain, chimera, grid } from "../../src/problems/generators/spin-glass.js";

const seeded = Object.keys(FAMILIES).filter((kind) => "seed" in FAMILIES[kind].parameters);
const products = ({ objective }) => entriesIn(objective.coefficients).filter((_, t) => objective.second[t] >= 0);
const distinct = ({ from, to }) => new Set(from.map((u, e) => (u < to[e] ? `${u} ${to[e]}` : ""))).size;

test.each(seeded)("%s follows from its seed", (kind) => {
  const [once, again, other] = [1, 1, 2].map((seed) => JSON.stringify(generate(kind, { seed })));
  expect(once === again).toBe(true);
  expect(once === other).toBe(false);
});

test.each([
  ["g05", 2475, [1, 1]],
  ["pm1s", 495, [-1, 1]],
  ["pm1d", 4901, [-1, 1]],
  ["w", 2475, [-10, 10]],
  ["pw", 2475, [1, 10]],
])("%s has the edge count and weights of the Biq Mac family", (kind, edges, range) => {
  const model = generate(kind);
  const weights = products(model).map((coefficient) => coefficient / -2);
  expect([model.problem.edges, Math.min(...weights), Math.max(...weights)]).toEqual([edges, ...range]);
});

test("random graphs are simple, with exactly the edges asked for", () => {
  for (const count of [0, 1, 200, 3000, 4950]) expect(distinct(randomGraph(100, count, new Random(1)))).toBe(count);
  expect(distinct(blockTree(1 + 7 * 4, 5, new Random(1)))).toBe(7 * 10);
});

test("grids have their edges once each", () => {
  const count = (...shape) => [distinct(grid(...shape, () => 1)), grid(...shape, () => 1).from.length];
  expect(count(10, 2, true)).toEqual([200, 200]);
  expect(count(10, 2, false)).toEqual([180, 180]);
  expect(count(5, 3, true)).toEqual([375, 375]);
  expect(count(2, 3, true)).toEqual([12, 12]);
  expect(count(1, 2, true)).toEqual([0, 0]);
});

test("the couplings at a spin of the chain have a total variance of 1", () => {
  const squares = chain(400, 2.5, new Random(1)).weight.reduce((sum, weight) => sum + (weight / 1e5) ** 2, 0);
  expect((2 * squares) / 400).toBeCloseTo(1, 0.5);
});

test("p3000.1 has the edge count that MQLib lists for it", () => {
  expect(products(generate("palubeckis", { name: "p3000.1" })).length + 3000).toBe(2_241_426);
  expect(Object.keys(PALUBECKIS)).toHaveLength(21);
  expect([PALUBECKIS["p5000.5"].seed, PALUBECKIS["p7000.3"].seed]).toEqual([55_000, 74_000]);
});

test("outliers pass the plain range only by their factor", () => {
  const sizes = products(generate("outliers", { design: 16 })).map(Math.abs);
  const large = sizes.filter((size) => size > 10);
  expect(sizes).toHaveLength(5000);
  expect(large.every((size) => size % 20 === 0)).toBe(true);
  expect(large.length / 5000).toBeCloseTo(0.15, 1.5);
});

test("the equality family has its 33 settings", () => {
  expect(Object.keys(EQUALITY_SETTINGS)).toHaveLength(33);
  const { constraints } = generate("equalities", { rows: 15, setting: "A_0_3_b_20_F_-5_5" });
  expect(constraints.map(({ lower, upper }) => [lower, upper])).toEqual(new Array(15).fill([20, 20]));
  expect(new Set(constraints.flatMap(({ body }) => entriesIn(body.coefficients)))).toEqual(new Set([1, 2, 3]));
});

test.each([
  ["toString", {}, /unknown kind/],
  ["g05", { side: 3 }, /unknown parameter "side"/],
  ["g05", { size: "1e9" }, /size must be a whole number from 1/],
  ["g05", { size: 2.5 }, /size must be/],
  ["g05", { density: "" }, /density must be/],
  ["g05", { size: 1e6 }, /the limit is/],
  ["sparse", { size: 4, degree: 9 }, /room for 6 edges/],
  ["spin-glass", { side: 1000, dimensions: 3 }, /the limit is/],
  ["k-cluster", { size: 5, k: 6 }, /at most the size/],
  ["outliers", { size: 10, edges: 3 }, /from 9 to 22 edges/],
  ["palubeckis", { name: "p1.1" }, /one of p3000.1/],
])("%s refuses %j", (kind, given, message) => {
  expect(() => generate(kind, given)).toThrow(InputError);
  expect(() => generate(kind, given)).toThrow(message);
});

test("a Chimera graph has 16 edges in each cell, and 4 between neighbouring cells", () => {
  const edges = chimera(12, () => 1);
  const pairs = new Set(edges.from.map((u, e) => `${u} ${edges.to[e]}`));
  expect(pairs.size).toBe(16 * 144 + 4 * 2 * 12 * 11);
});
