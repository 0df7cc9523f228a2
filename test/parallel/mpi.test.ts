/** Real MPI, on this machine alone. `MPIRUN` and `MPICXX` choose another library than the default. */
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { LOOPBACK } from "../../bench/cluster/loopback.js";
import { findWrapper } from "../../native/mpi-build.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { readCheckpoint } from "../../src/checkpoint/checkpoint.js";
import { COMMAND, commandIn, scratch } from "../support/command.js";
import { expectProven, optimumOf, WEAK, watch, writeGraph } from "./processes.js";

const MPIRUN = process.env.MPIRUN || "mpirun";
const hasMpi = findWrapper() !== undefined && spawnSync(MPIRUN, ["--version"]).status === 0;
if (!hasMpi) process.stderr.write("MPI tests skipped: no mpirun and mpicxx (Debian: libopenmpi-dev openmpi-bin)\n");

const folder = scratch();
const { run, json } = commandIn(folder);
const env = {
  ...process.env,
  ...LOOPBACK,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
};
const launch = (ranks: number, args: string[]) =>
  watch(spawn(MPIRUN, ["-n", `${ranks}`, process.execPath, ...args], { cwd: folder, env }));
const solve = (ranks: number, ...args: string[]) => launch(ranks, [COMMAND, "solve", "--mpi", ...args]);

/** Runs a solve in which each rank first leaves its process number in a file. */
function solveTraced(name: string, ranks: number, ...args: string[]) {
  const rank = "(process.env.OMPI_COMM_WORLD_RANK ?? process.env.PMI_RANK)";
  writeFileSync(join(folder, "trace.cjs"), `require("fs").writeFileSync("${name}-" + ${rank}, String(process.pid));`);
  const job = launch(ranks, ["--require", "./trace.cjs", COMMAND, "solve", "--mpi", ...args]);
  return { ...job, pidOf: (rank: number) => Number(readFileSync(join(folder, `${name}-${rank}`), "utf8")) };
}

test("without MPI, --mpi says what to install", () => {
  const { status, stderr } = run(["solve", writeGraph(folder, 5), "--mpi"], { env: { MPICXX: "no-such-wrapper" } });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: --mpi needs .*libopenmpi-dev.*\n$/)]);
});

describe.skipIf(!hasMpi)("under mpirun", () => {
  test.each([
    [1, 1],
    [2, 1],
    [3, 2],
    [8, 1],
  ])("%i ranks of %i threads give the optimum and a proof", async (ranks, threads) => {
    const [graph, proof] = [writeGraph(folder, 54), join(folder, `${ranks}.proof`)];
    const { status, stdout, stderr } = await solve(ranks, graph, ...WEAK, "--proof", proof, "--threads", `${threads}`)
      .ended;
    expect(status, stderr).toBe(0);
    expect(stderr.match(/Max-Cut graph/g)).toHaveLength(1);
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({ status: "optimal", objective: await optimumOf(graph) });
    await expectProven(graph, proof, result);
  });

  test("every thread of every rank gets nodes, and the addon refuses wrong arguments", async () => {
    const url = (path: string) => JSON.stringify(join(PACKAGE_FOLDER, path));
    const program = `
      import assert from "node:assert";
      import { loadMpi } from ${url("dist/native/mpi/index.js")};
      import { joinRanks } from ${url("dist/src/parallel/ranks.js")};
      import { generate } from ${url("dist/src/problems/generators/index.js")};
      import { runSolve } from ${url("dist/src/solve/run.js")};
      const mpi = await loadMpi();
      assert.throws(() => mpi.receive(), /joined/);
      const rank = await joinRanks();
      const bytes = new Uint8Array(1);
      for (const args of [[], [-1, bytes], [2, bytes], [NaN, bytes], [0, "text"], [0, new Int32Array(1)]]) {
        assert.throws(() => mpi.send(...args), /native argument/);
      }
      for (const call of [() => mpi.join(), () => mpi.abort(0)]) assert.throws(call, /native argument/);
      if (rank.rank > 0) await rank.follow();
      else {
        let busy = 0;
        const onWorkers = (workers) => { busy = workers.filter(({ nodes }) => nodes > 0).length; };
        const options = { mpi: true, threads: 2, cuts: false, nodeLimit: 100 };
        while (busy < 4) await runSolve(generate("g05", { size: 70 }), options, { onWorkers });
        console.log(String(busy));
        rank.dismiss();
      }`;
    writeFileSync(join(folder, "pool.mjs"), program);
    const { status, stdout, stderr } = await launch(2, ["pool.mjs"]).ended;
    expect([status, stdout], stderr).toEqual([0, "4\n"]);
  });

  test.each([
    [["broken.rudy"], /broken.rudy, line 3/],
    [["broken.rudy", "--no-such-flag"], /unknown option/],
  ])("bad input ends all ranks with one message: %j", async (args, message) => {
    writeFileSync(join(folder, "broken.rudy"), "3 2\n1 2 1\n1 3 x\n");
    const { status, stdout, stderr } = await solve(3, ...args).ended;
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr.match(/^error: .*/gm)).toEqual([expect.stringMatching(message)]);
  });

  test("the biqbin stand-in needs no flag, and prints once", async () => {
    const graph = writeGraph(folder, 30);
    writeFileSync(join(folder, "params"), "time_limit = 0\n");
    const { status, stdout, stderr } = await launch(3, [COMMAND, "biqbin", graph, "params"]).ended;
    expect(status, stderr).toBe(0);
    expect(stdout.match(/Maximum value = \d+/g)).toEqual([`Maximum value = ${await optimumOf(graph)}`]);
    expect(stdout).toContain("Number of cores: 3\n");
    expect([".output", ".output_1"].map((ending) => existsSync(graph + ending))).toEqual([true, false]);
  });

  test("a lost rank ends the job with no result, and its checkpoint goes on under threads", async () => {
    const [graph, saved] = [writeGraph(folder, 130), join(folder, "lost.ckpt")];
    const job = solveTraced("lost", 3, graph, ...WEAK, "--checkpoint", saved, "--checkpoint-interval", "0");
    do await job.rewrites(saved);
    while (readCheckpoint(saved).nodes < 30 && !job.seen.isOver);
    process.kill(job.pidOf(2), "SIGKILL");
    const { status, stdout } = await job.ended;
    expect(status).not.toBe(0);
    expect(stdout).not.toContain("optimal");
    const resumed = json("solve", graph, "--no-cuts", "--resume", saved, "--node-limit", "5", "--threads", "2");
    expect(resumed).toMatchObject({ status: "node-limit", nodes: readCheckpoint(saved).nodes + 5 });
  });

  test("SIGTERM to every rank saves the job, and its proof goes on under other numbers of ranks", async () => {
    const [graph, saved, proof] = [writeGraph(folder, 130), join(folder, "term.ckpt"), join(folder, "term.proof")];
    const args = [graph, ...WEAK, "--checkpoint", saved, "--resume", saved, "--proof", proof];
    const job = solveTraced("term", 2, ...args, "--node-limit", "2000");
    await job.until(() => /Incumbent/.test(job.seen.stderr));
    for (const rank of [1, 0]) process.kill(job.pidOf(rank), "SIGTERM");
    const first = JSON.parse(/^{.*^}/ms.exec((await job.ended).stdout)?.[0] ?? "");
    expect(first).toMatchObject({ status: "interrupted", nodes: readCheckpoint(saved).nodes });
    const second = JSON.parse((await solve(3, ...args, "--node-limit", "9").ended).stdout);
    expect(second).toMatchObject({ status: "node-limit", nodes: first.nodes + 9 });
    await expectProven(graph, proof, second);
  });

  test.skipIf(process.platform !== "linux")("ranks sleep while rank 0 reads standard input", async () => {
    const job = solveTraced("asleep", 2, "-", "--format", "rudy", "--json");
    await job.until(() => readdirSync(folder).includes("asleep-1") && job.pidOf(1) > 0);
    const isAsleep = () => /^\d+ \(.*\) S/.test(readFileSync(`/proc/${job.pidOf(1)}/stat`, "utf8"));
    // A rank that spins is always runnable, so it would never be seen asleep for most of a second.
    for (let asleep = 0; asleep < 100; await sleep(10)) asleep = isAsleep() ? asleep + 1 : Math.max(0, asleep - 1);
    job.child.stdin?.end("3 3\n1 2 1\n2 3 1\n1 3 1\n");
    expect(JSON.parse((await job.ended).stdout)).toMatchObject({ status: "optimal", objective: 2 });
  });
});
