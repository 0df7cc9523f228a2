import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { readCheckpoint } from "../../src/checkpoint/checkpoint.js";
import { commandIn, scratch } from "../support/command.js";
import { expectProven, optimumOf, WEAK, watch, writeGraph } from "./processes.js";

const folder = scratch();
const { start, json } = commandIn(folder);

test("killed at 20 random moments and resumed each time, a run ends in the optimum and a proof", async () => {
  const graph = writeGraph(folder, 68);
  const [saved, proof] = [join(folder, "killed.ckpt"), join(folder, "killed.proof")];
  const args = ["solve", graph, ...WEAK, "--checkpoint", saved, "--resume", saved, "--proof", proof];
  const random = new Random(1);
  for (let kills = 0; kills < 20; ) {
    // The limit keeps a quick machine from finishing before the last kill.
    const flags = ["--checkpoint-interval", "0", "--node-limit", "60", "--threads", `${random.between(1, 3)}`];
    const run = watch(start([...args, ...flags]));
    await run.until(() => /Resuming|No checkpoint/.test(run.seen.stderr));
    for (let saves = random.below(3); saves > 0; saves--) await run.rewrites(saved);
    await sleep(random.below(15));
    run.child.kill("SIGKILL");
    const { signal, stdout, stderr } = await run.ended;
    if (signal) kills++;
    else expect(stdout, stderr).toContain('"node-limit"');
  }
  const { nodes } = readCheckpoint(saved);
  expect(nodes).toBeGreaterThan(0);
  const result = json(...args, "--threads", "2");
  expect(result).toMatchObject({ status: "optimal", objective: await optimumOf(graph) });
  expect(result.nodes).toBeGreaterThan(nodes);
  await expectProven(graph, proof, result);
}, 600_000);

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("SIGUSR1 saves a run, which goes on, and %s saves and ends it", async (signal, status) => {
  const [graph, saved] = [writeGraph(folder, 130), join(folder, `${signal}.ckpt`)];
  const run = watch(start(["solve", graph, ...WEAK, "--checkpoint", saved, "--threads", "2"]));
  await run.until(() => /Incumbent/.test(run.seen.stderr));
  expect(existsSync(saved)).toBe(false);
  do {
    const rewritten = run.rewrites(saved);
    run.child.kill("SIGUSR1");
    await rewritten;
  } while (readCheckpoint(saved).nodes < 5 && !run.seen.isOver);
  run.child.kill(signal);
  const ended = await run.ended;
  expect(ended.status, ended.stderr).toBe(status);
  expect(ended.stderr).not.toMatch(/debugger/i);
  const result = JSON.parse(ended.stdout);
  expect(result).toMatchObject({ status: "interrupted", nodes: readCheckpoint(saved).nodes });
  const resumed = json("solve", graph, "--resume", saved, "--node-limit", "0");
  expect(resumed).toMatchObject({ objective: result.objective, bound: result.bound, nodes: result.nodes });
});

test("a thread that is ended in the middle of a native call does not take the process with it", () => {
  const url = (path: string) => JSON.stringify(join(PACKAGE_FOLDER, "dist", "src", path));
  const program = `
    import { once } from "node:events";
    import { setTimeout as sleep } from "node:timers/promises";
    import { isMainThread, parentPort, Worker } from "node:worker_threads";
    import { generate } from ${url("problems/generators/index.js")};
    import { runSolve } from ${url("solve/run.js")};
    for (let round = 0; isMainThread && round < 5; round++) {
      const thread = new Worker(new URL(import.meta.url));
      await once(thread, "message");
      await sleep(100);
      await thread.terminate();
    }
    const onProgress = () => parentPort.postMessage("under way");
    if (!isMainThread) await runSolve(generate("g05", { size: 160 }), { threads: 1 }, { onProgress });`;
  writeFileSync(join(folder, "ended.mjs"), program);
  expect(spawnSync(process.execPath, ["ended.mjs"], { cwd: folder, encoding: "utf8" })).toMatchObject({
    status: 0,
    stderr: "",
  });
});
