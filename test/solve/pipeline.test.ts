import { expect, test } from "vitest";
import { binary, type ModelData } from "../../src/model/data.js";
import { type Exact, parseExact } from "../../src/model/exact.js";
import { entriesIn } from "../../src/model/exact-list.js";
import { addTerm, LINEAR, polynomial } from "../../src/model/polynomial.js";
import { generate } from "../../src/problems/generators/index.js";
import { jobShop } from "../../src/problems/job-shop/model.js";
import { figuresOf } from "../../src/solve/result.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce } from "../support/brute-force.js";
import { buildModel } from "../support/random-models.js";

const exact = (text: string) => parseExact(text) as Exact;
const dense = (bits: number): ModelData => ({
  ...buildModel({ seed: 1, bits, weights: "mixed", shape: "graph", density: 1, components: 1, rows: 0 }),
  sense: "max",
});

function copies({ sense, variables, objective }: ModelData, count: number): ModelData {
  const sum = polynomial();
  for (let shift = 0; shift < count * variables.length; shift += variables.length) {
    for (const [t, coefficient] of entriesIn(objective.coefficients).entries()) {
      addTerm(
        sum,
        coefficient,
        objective.first[t] + shift,
        objective.second[t] === LINEAR ? LINEAR : objective.second[t] + shift,
      );
    }
  }
  return {
    sense,
    variables: Array.from({ length: count * variables.length }, (_, i) => binary(`x${i}`)),
    objective: sum,
    constraints: [],
  };
}

test("a bound that a double cannot hold is rounded outwards, and given in full", () => {
  const [up, down] = [exact("9007199254740993"), exact("0.09999999999999999999")];
  expect(figuresOf("max", up, up)).toEqual({
    objective: 2 ** 53,
    bound: 2 ** 53 + 2,
    gap: 0,
    exact: { objective: "9007199254740993", bound: "9007199254740993" },
  });
  expect(figuresOf("min", null, down).bound).toBe(0.09999999999999999);
  expect(figuresOf("max", null, down).bound).toBe(0.1);
  expect(figuresOf("max", 0, exact("0.1"))).toEqual({ objective: 0, bound: 0.1, gap: null });
});

test("a model without variables has its constant as the optimum", async () => {
  const model: ModelData = { sense: "min", variables: [], objective: polynomial(exact("2.5")), constraints: [] };
  expect(await runSolve(model)).toMatchObject({ status: "optimal", objective: 2.5, bound: 2.5, gap: 0, solution: {} });
  model.constraints.push({ name: "c", body: polynomial(), lower: 1, upper: null });
  expect(await runSolve(model)).toMatchObject({ status: "infeasible", objective: null, bound: null, solution: null });
});

test("rounding that hides the optimum is not called optimal", async () => {
  const objective = polynomial();
  for (const [i, text] of ["1e30", "-0.001", "-0.002"].entries()) addTerm(objective, exact(text), i);
  const result = await runSolve({ sense: "min", variables: ["a", "b", "c"].map(binary), objective, constraints: [] });
  expect(result.status).toBe("gap-limit");
  expect(result.bound).toBeLessThanOrEqual(-0.003);
});

test("thousands of tiny parts take no search", async () => {
  const block = dense(9);
  const result = await runSolve(copies(block, 2000));
  expect(result).toMatchObject({ status: "optimal", objective: 2000 * (bruteForce(block) as number), nodes: 0 });
});

test("parts share the limits and the gap, and each gets a solution and a bound", async () => {
  const { objective } = await runSolve(dense(40), { threads: 1 });
  const [model, optimum] = [copies(dense(40), 3), 3 * (objective as number)];
  const stopped = await runSolve(model, { threads: 1, cuts: false, nodeLimit: 3 });
  expect(stopped).toMatchObject({ status: "node-limit", nodes: 3 });
  expect(stopped.bound).toBeGreaterThan(optimum);
  expect(stopped.gap).toBeLessThan(0.5);
  const near = await runSolve(model, { threads: 1, cuts: false, gap: 0.1 });
  expect(near.status).toBe("gap-limit");
  expect(near.gap).toBeLessThanOrEqual(0.1);
  expect(await runSolve(model, { threads: 1, cutoff: optimum })).toMatchObject({ status: "cutoff" });
  expect(await runSolve(model, { threads: 1, cutoff: optimum - 1 })).toMatchObject({
    status: "optimal",
    objective: optimum,
  });
});

test("a model past the dense size is solved, even without presolve", async () => {
  const { objective } = await runSolve(dense(7), {});
  const result = await runSolve(copies(dense(7), 300), { presolve: false, threads: 1 });
  expect(result).toMatchObject({ status: "optimal", objective: 300 * objective });
});

test("a start is checked", async () => {
  const model = dense(2);
  await expect(runSolve(model, { start: { x1: 1 } })).rejects.toThrow('the start has no value for "x2"');
  await expect(runSolve(model, { start: { x1: 1, x2: 2 } })).rejects.toThrow("cannot take");
  await expect(runSolve(model, { start: { x1: 1, x2: 0, y: 0 } })).rejects.toThrow('"y", which is not a variable');
  model.constraints.push({ name: "first", body: polynomial(), lower: 0, upper: 0 });
  addTerm(model.constraints[0].body, 1, 0);
  const notices: string[] = [];
  const { solution } = await runSolve(model, { start: { x1: 1, x2: 0 } }, { onNotice: (text) => notices.push(text) });
  expect([solution?.x1, notices]).toEqual([0, ['the start is not used, as it breaks the constraint "first"']]);
});

test("a job shop is solved to its makespan, under the usual limits", async () => {
  const jobs = [
    [
      [0, 3],
      [1, 2],
      [2, 2],
    ],
    [
      [0, 2],
      [2, 1],
      [1, 4],
    ],
    [
      [1, 4],
      [2, 3],
    ],
  ];
  const model = jobShop(jobs.map((job) => job.map(([machine, duration]) => ({ machine, duration }))));
  expect(await runSolve(model)).toMatchObject({ status: "optimal", objective: 11, answer: { makespan: 11 } });
  expect(await runSolve(model, { heuristics: false })).toMatchObject({ status: "optimal", objective: 11 });
  expect(await runSolve(model, { cutoff: 11 })).toMatchObject({ status: "cutoff" });
  expect(await runSolve(model, { timeLimit: 0 })).toMatchObject({ status: "time-limit", bound: 10 });
});

test("the objective's semidefinite floor proves infeasibility in far fewer nodes than the weights' sum", async () => {
  const model = generate("equalities", { size: 32, setting: "A_0_3_b_20_F_-5_5", rows: 13, seed: 8 });
  const options = { threads: 1, enumeration: false, nodeLimit: 30 };
  expect(await runSolve(model, options)).toMatchObject({ status: "infeasible", bound: null });
});
