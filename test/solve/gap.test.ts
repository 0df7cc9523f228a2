import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, type Exact } from "../../src/model/exact.js";
import { quadraticForm } from "../../src/model/quadratic-form.js";
import { termwiseBound } from "../../src/model/termwise.js";
import { generate } from "../../src/problems/generators/index.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { runBound } from "../../src/solve/bound.js";
import { runHeuristic } from "../../src/solve/heuristic.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce } from "../support/brute-force.js";
import { scratch } from "../support/command.js";
import { forAll, models } from "../support/random-models.js";
import { beats } from "../support/sound.js";

const proof = join(scratch(), "proof");

test("no point is better than the termwise bound, which a sum of separate terms reaches", () =>
  forAll(models({ bits: 7, weights: ["mixed", "decimals", "long"] }), 150, (model) => {
    const bound = termwiseBound(quadraticForm(model).model);
    const optimum = bruteForce(model) as Exact;
    expect(beats(model, optimum, bound)).toBe(false);
    const { first, second } = model.objective;
    const factors = [...first, ...second.filter((j) => j >= 0)];
    if (new Set(factors).size === factors.length) expect(compare(optimum, bound)).toBe(0);
  }));

test("an objective with no negative term never has a negative bound, and the proof of that verifies", async () => {
  const model = generate("quadratic-assignment", { size: 7 });
  const bounds: (number | null)[] = [];
  const hooks = { onProgress: ({ bound }: { bound: number | null }) => bounds.push(bound) };
  const results = [
    await runSolve(model, { nodeLimit: 0, proof }, hooks),
    await runHeuristic(model, { moveLimit: 10, threads: 1 }, hooks),
    await runBound(model, { bound: "roof", cuts: false, presolve: true, heuristics: true, seed: 0 }, hooks),
  ];
  for (const bound of [...bounds, ...results.map((result) => result.bound)]) expect(bound).toBeGreaterThanOrEqual(0);
  expect(await verifyProof(model, proof)).toMatchObject({ status: "node-limit", bound: 0 });
});

test("a point that reaches the termwise bound ends the search", async () => {
  const model = generate("colouring", { size: 40, density: 0.1 });
  expect(await runSolve(model, { threads: 1, proof })).toMatchObject({ status: "optimal", objective: 0, bound: 0 });
  expect(await verifyProof(model, proof)).toMatchObject({ status: "optimal", objective: 0 });
});

test("the root's bound is near what `bound` converges to", async () => {
  const model = generate("g05", { size: 90 });
  const { rootBound, objective } = await runSolve(model, { threads: 1, nodeLimit: 1 });
  const { bound } = await runBound(
    model,
    { bound: "low-rank", cuts: true, presolve: true, heuristics: true, seed: 0 },
    {},
  );
  expect(Number(rootBound) - Number(bound)).toBeLessThan(0.005 * Number(objective));
});

test("a large root closes without branching, with the optimum from the heuristics' share", async () => {
  const model = generate("spin-glass", { side: 7, dimensions: 3, weights: "pm1" });
  const { objective } = await runHeuristic(model, { moveLimit: 3e6, threads: 1 });
  expect(await runSolve(model, { threads: 1 })).toMatchObject({ status: "optimal", objective, nodes: 1 });
});

test("independent parts that are searched at once add up to what one thread proves", async () => {
  const model = generate("block-tree", { size: 300, block: 55 });
  const [one, two] = [await runSolve(model, { threads: 1 }), await runSolve(model, { threads: 2 })];
  expect([two.status, two.objective, two.bound]).toEqual(["optimal", one.objective, one.bound]);
});
