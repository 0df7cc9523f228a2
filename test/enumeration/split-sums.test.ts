import fc from "fast-check";
import { expect, test } from "vitest";
import { type MaxCut, satisfies } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { type Spins, sumAt } from "../../core/terms.js";
import { SplitSums } from "../../src/enumeration/split-sums.js";
import { equalities } from "../../src/problems/generators/constrained.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce, spinsOf } from "../support/brute-force.js";
import { problemAt } from "../support/planted-equalities.js";
import { forAll } from "../support/random-models.js";
import { rootOf } from "../support/relaxation.js";
import { checkSound } from "../support/sound.js";

function listed(problem: MaxCut, fineness: number, target: number, budget: number): string[] | undefined {
  const search = SplitSums.of(rootOf(problem), fineness);
  const found: Spins[] = [];
  while (search) {
    const { points, status } = search.advance(budget, target);
    found.push(...points.filter((spins) => satisfies(problem, spins)));
    expect(status).not.toBe("crowded");
    if (status === "complete") return found.map(String).sort();
  }
  return undefined;
}

test("it lists once each point that meets the rows and the target", async () => {
  let runs = 0;
  const cases = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 14 }), fc.constantFrom(0, -1, -9), fc.constantFrom(1, 5));
  await forAll(fc.noBias(cases), 100, ([seed, bits, least, fineness]) => {
    const random = new Random(seed);
    const planted = Int8Array.from({ length: bits + 1 }, (_, vertex) => (vertex > 0 && random.below(3) ? -1 : 1));
    const miss = random.below(6) === 0 ? random.between(-40, 40) : 0;
    const problem = problemAt(planted, random.between(1, 3), () => random.between(least, 2), random, miss);
    const target = random.below(2) ? -Infinity : sumAt(problem.objective, planted);
    const found = listed(problem, fineness, target, random.below(2) ? 1 : 1e9);
    if (!found) return;
    runs++;
    const wanted = [...spinsOf(bits + 1)].filter((s) => satisfies(problem, s) && sumAt(problem.objective, s) >= target);
    expect(found).toEqual(wanted.map(String).sort());
  });
  expect(runs).toBeGreaterThan(50);
});

test.each([
  ["first", [1, 2, 3, 4, 5, 6, 7]],
  ["last", [122, 123, 124, 125, 126, 127, 128]],
  ["scattered", [1, 30, 63, 64, 65, 99, 128]],
])("among 128 bits, some of them complemented, it finds a solution of the %s few", (_, set) => {
  const random = new Random(set[1]);
  const signs = Array.from({ length: 129 }, (_, vertex) => (vertex % 3 === 1 ? -1 : 1));
  const planted = Int8Array.from(signs, (sign, vertex) => (set.includes(vertex) ? -sign : sign));
  const problem = problemAt(planted, 10, (bit) => signs[bit + 1] * random.between(1, 4), random);
  const found = listed(problem, 1, -Infinity, 1e7);
  expect(found).toContain(String(planted));
  expect(listed(problem, 4, -Infinity, 1e7)).toEqual(found);
});

test.each([true, false])("it settles small models at the root, with heuristics %s", (heuristics) =>
  forAll(fc.noBias(fc.nat()), 10, async (seed) => {
    const model = equalities(13, 4 + (seed % 2), { a: [0, 7], b: 14, f: [-5, 5] }, new Random(seed));
    const [row] = model.constraints;
    for (const other of model.constraints.slice(1, 3)) other.body = seed % 3 ? other.body : row.body;
    const result = await runSolve(model, { threads: 1, heuristics, presolve: false });
    checkSound(model, bruteForce(model), result);
    expect(["optimal", "infeasible"]).toContain(result.status);
  }),
);

test("on 36 bits it agrees with the tree, and keeps the debug solution", async () => {
  const model = equalities(36, 4, { a: [0, 3], b: 7, f: [-5, 5] }, new Random(1));
  const tree = await runSolve(model, { threads: 1, enumeration: false });
  const debugSolution = model.variables.map(({ name }) => tree.solution?.[name] ?? 0);
  const result = await runSolve(model, { threads: 1, heuristics: false, presolve: false }, { debugSolution });
  expect(result).toMatchObject({ status: "optimal", objective: tree.objective, nodes: 1 });
});
