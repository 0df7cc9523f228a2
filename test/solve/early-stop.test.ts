/** Limits that are reached before the search: while the model is encoded or presolved. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { Model, modelData } from "../../src/library/model.js";
import { packModel, unpackModel } from "../../src/library/model-transfer.js";
import { binary, type ModelData } from "../../src/model/data.js";
import { polynomial } from "../../src/model/polynomial.js";
import { presolve } from "../../src/presolve/index.js";
import { maxCut } from "../../src/problems/max-cut.js";
import { encode } from "../../src/reformulate/encode.js";
import { runHeuristic } from "../../src/solve/heuristic.js";
import { runSolve } from "../../src/solve/run.js";
import { unencodedResult } from "../../src/solve/unencoded.js";
import { COMMAND } from "../support/command.js";

const names = Array.from({ length: 40 }, (_, i) => `x${i}`);
const wide = new Model().integer(names, 0, 1023).maximize(`0.3 (${names.join(" + ")})^2`);

test.each([runSolve, runHeuristic])("%o stopped in the encoding keeps its start, and has a bound", async (run) => {
  const start = Object.fromEntries(names.map((name) => [name, 1]));
  const result = await run(modelData(wide), { start }, { signal: AbortSignal.abort() });
  expect(result).toMatchObject({ status: "interrupted", objective: 480, solution: start, nodes: 0 });
  expect(result.bound).toBe((3 * (40 * 1023) ** 2) / 10);
});

test.each([
  [0, 7],
  [1, 1607],
])("without a start, a model stopped in the encoding is valued at its lower ends of %i", async (lower, objective) => {
  const model = new Model().integer(names, lower, 1023).maximize(`7 + (${names.join(" + ")})^2`);
  const result = await runSolve(modelData(model), {}, { signal: AbortSignal.abort() });
  expect(result).toMatchObject({ objective, solution: Object.fromEntries(names.map((name) => [name, lower])) });
});

test.each([
  ["x", -1e4, false],
  ["x", 0, true],
  ["", -1e4, true],
])("with names like %s1 and %i ms left, the lower ends are given: %s", (prefix, timeLeft, isGiven) => {
  const variables = Array.from({ length: 120_000 }, (_, i) => binary(`${prefix}${i + 1}`));
  const model: ModelData = { sense: "min", variables, objective: polynomial(3), constraints: [] };
  const { objective, bound, solution } = unencodedResult(model, "time-limit", timeLeft);
  expect([objective, bound, solution !== null]).toEqual([isGiven ? 3 : null, 3, isGiven]);
});

test("a large problem whose presolve is stopped, or has too little time, is left as it was", async () => {
  const size = 400_000;
  const from = Array.from({ length: size }, (_, v) => v);
  const { maxcut } = encode(maxCut(size, { from, to: from.map((v) => (v + 1) % size) }));
  let looks = 0;
  const { parts } = await presolve(maxcut, { timeLeft: () => (looks++ < 2 ? 1e6 : 0) });
  expect([parts[0] === maxcut, looks]).toEqual([true, 3]);
  expect((await presolve(maxcut, { timeLeft: () => 1 })).parts[0]).toBe(maxcut);
});

test("a model is the same after its way to a thread", () => {
  const model = new Model().binary("a", "b").minimize("0.1 a*b - 2 b + 1e30 a + a*a*b").constrain("a <= 1");
  const data = modelData(model, { feasibilityTolerance: 0.1 });
  expect(unpackModel(structuredClone(packModel(data)))).toEqual(data);
});

test("a signal is seen by work that gives the event loop no turn", () => {
  const module = (path: string) => JSON.stringify(join(PACKAGE_FOLDER, "dist", path));
  const script = `
    (await import(${module("native/addon.js")})).prepareAddon();
    await (await import(${module("src/cli/common/exit.js")})).interruptible(async (signal) => {
      console.log(signal.aborted);
      process.kill(process.pid, "SIGTERM");
      while (!signal.aborted);
    });`;
  const { status, stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect([status, stdout]).toEqual([143, "false\n"]);
});

// The sanitizers, which are preloaded, cannot start under such a limit.
test.runIf(process.platform === "linux" && !process.env.LD_PRELOAD)(
  "a limit on memory keeps a bound from LAPACK, where it would hang",
  () => {
    const args = [COMMAND, "bound", "-", "--format", "rudy", "--bound", "bundle", "--threads", "1"];
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -d 300000; exec "$@"', "sh", ...args], {
      input: "3 3\n1 2 1\n2 3 1\n1 3 1\n",
      encoding: "utf8",
      timeout: 20_000,
      killSignal: "SIGKILL",
    });
    expect([status, stderr]).toEqual([0, expect.stringContaining("limit on memory")]);
  },
);
