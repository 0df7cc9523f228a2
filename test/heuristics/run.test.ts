import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { readModelFile } from "../../src/formats/read.js";
import { isFeasible, type ModelData } from "../../src/model/data.js";
import { compare, fromNumber, parseExact, toNumber } from "../../src/model/exact.js";
import { addTerm, polynomial, valueAt } from "../../src/model/polynomial.js";
import { generate } from "../../src/problems/generators/index.js";
import { runHeuristic } from "../../src/solve/heuristic.js";
import { bruteForce } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";
import { hasShared, sharedPath } from "../support/shared.js";

const COMMAND = [join(PACKAGE_FOLDER, "bin", "biqsolve.cjs"), "heuristic", "-", "--format", "rudy", "--json"];
/** An odd ring, whose optimum the cheap bound does not meet. */
const RING = `3001 3001\n${Array.from({ length: 3001 }, (_, v) => `${v + 1} ${((v + 1) % 3001) + 1} 1\n`).join("")}`;
const PAPER = sharedPath("papers", "014-wang-2025-quadratic-integer-tabu.txt");

test.each([0, 2])("with %i rows the value is the model's own, and the bound holds", (rows) =>
  forAll(models({ bits: 8, rows, weights: ["mixed", "decimals", "wide", "long"] }), 5, async (model) => {
    const result = await runHeuristic(model, { threads: 1, moveLimit: 2000 });
    const optimum = bruteForce(model);
    if (optimum === null)
      return expect(result).toMatchObject({ status: "time-limit", objective: null, solution: null });
    const values = model.variables.map(({ name }) => result.solution?.[name] ?? Number.NaN);
    expect([result.status, isFeasible(model, values)]).toEqual(["feasible", true]);
    expect(result.objective).toBe(toNumber(valueAt(model.objective, values)));
    const bound = result.exact ? parseExact(`${result.exact.bound}`) : fromNumber(Number(result.bound));
    expect(compare(bound ?? 0, optimum) * (model.sense === "max" ? 1 : -1)).toBeGreaterThanOrEqual(0);
  }),
);

test.each(["auto", "islands"] as const)("%s on three threads repeats itself under a move limit", async (method) => {
  const model = generate("pm1s", { size: 210, density: 0.02 });
  const run = async () => ({ ...(await runHeuristic(model, { method, threads: 3, moveLimit: 300_000 })), seconds: 0 });
  expect(await run()).toEqual(await run());
});

test.each(["max", "min"] as const)(
  "a run to %s stops at its target, and not at a start just short of it",
  async (sense) => {
    const model = { ...generate("beasley", { size: 210 }), sense };
    const poor = await runHeuristic(model, { method: "one-opt", moveLimit: 5, threads: 1 });
    const options = { start: poor.solution ?? {}, moveLimit: 1e9, threads: 1 };
    expect(await runHeuristic(model, { ...options, target: poor.objective ?? 0 })).toMatchObject({ moves: 0 });
    const sign = sense === "max" ? 1 : -1;
    const better = await runHeuristic(model, { ...options, target: Number(poor.objective) + sign / 10 });
    expect(sign * Number(better.objective)).toBeGreaterThan(sign * Number(poor.objective));
    expect(better.moves).toBeLessThan(1e5);
  },
);

test("a time limit of 0 still gives a solution, and a signal gives the best so far", async () => {
  const model = generate("g05", { size: 210 });
  expect(await runHeuristic(model, { timeLimit: 0, threads: 1 })).toMatchObject({ status: "feasible", objective: 0 });
  const controller = new AbortController();
  let seen = 0;
  const onProgress = ({ objective }: { objective: number | null }) => {
    seen ||= objective ?? 0;
    if (seen) controller.abort();
  };
  const result = await runHeuristic(model, { timeLimit: 1000, threads: 1 }, { signal: controller.signal, onProgress });
  expect(result.status).toBe("interrupted");
  expect(result.objective).toBeGreaterThanOrEqual(Math.max(1, seen));
});

test("the command prints a result, and refuses bad options", () => {
  const run = (...flags: string[]) =>
    spawnSync(process.execPath, [...COMMAND, ...flags], { input: RING, encoding: "utf8" });
  const result = JSON.parse(run("--method", "greedy", "--target", "3000", "--threads", "1").stdout);
  expect(result).toMatchObject({ status: "feasible", sense: "max", objective: 3000 });
  expect(result.bound).toBeGreaterThanOrEqual(3000);
  expect(run("--method", "luck")).toMatchObject({ status: 2, stderr: expect.stringContaining("one of auto") });
  expect(run("--move-limit", "0").status).toBe(2);
});

test("Ctrl-C prints the best solution so far", async () => {
  const child = spawn(process.execPath, [...COMMAND, "--method", "one-opt", "--time-limit", "1000", "--threads", "1"]);
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  child.stderr.on("data", (chunk) => `${chunk}`.includes("*") && !child.killed && child.kill("SIGINT"));
  child.stdin.end(RING);
  expect((await once(child, "close"))[0]).toBe(130);
  expect(JSON.parse(output)).toMatchObject({ status: "interrupted", objective: expect.any(Number) });
});

test.skipIf(!existsSync(PAPER))("integer-tabu beats the 2970 that Wang and Alidaee print as optimal", async () => {
  const lines = readFileSync(PAPER, "utf8").split("$Q=$")[1].split("\n").slice(0, 12);
  const rows = lines.map((line) => (line.match(/-?\d+/g) ?? []).map(Number));
  const objective = polynomial();
  for (let i = 0; i < 10; i++) {
    addTerm(objective, rows[10][i], i);
    for (const [at, coefficient] of rows[i].entries()) addTerm(objective, coefficient, i, i + at);
  }
  const variables = rows[11].map((upper, i) => ({ name: `x${i}`, lower: 0, upper, spin: false }));
  const model: ModelData = { sense: "max", variables, objective, constraints: [] };
  const result = await runHeuristic(model, { method: "integer-tabu", moveLimit: 5000, threads: 1 });
  expect([result.objective, Object.values(result.solution ?? {})]).toEqual([2983, [4, 0, 7, 6, 4, 2, 2, 6, 0, 4]]);
});

test.skipIf(!hasShared)("auto reaches the best known cut of G11", async () => {
  const { model } = await readModelFile(sharedPath("instances", "gset", "G11"));
  expect((await runHeuristic(model, { target: 564, moveLimit: 2e7, threads: 1 })).objective).toBe(564);
});
