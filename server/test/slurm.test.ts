import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { AWKWARD_NAME, cutOf, randomGraph } from "./support/models.js";
import { solversIn } from "./support/processes.js";
import { CHECKOUT, COMMAND, Server, sample, until } from "./support/server.js";
import { Slurm } from "./support/slurm.js";

const slurm = new Slurm();
const settings = { executor: "slurm", slurm: { pollInterval: 0.3, setup: ["echo the site is set up"] } };
const server = new Server(settings, slurm.env);

beforeAll(() => slurm.start().then(() => server.start()));
afterAll(() => server.remove().finally(() => slurm.stop()));

test("a task runs on two ranks, and its proof is verified", async () => {
  const instance = await server.owner.upload(`${AWKWARD_NAME}.rudy`, sample("g05_100.rudy"));
  const task = await server.owner.solve(instance, { ranks: 2, proof: true });
  expect(task, await server.owner.file(task, "log")).toMatchObject({
    state: "done",
    runs: 1,
    result: { status: "optimal", objective: 1428 },
    verification: { verified: true },
  });
  expect(cutOf(sample("g05_100.rudy"), task.result?.solution)).toBe(1428);
  expect(await slurm.run("scontrol", "show", "job", `${task.job}`)).toMatch(/JobState=COMPLETED.*NumTasks=2/s);
  const [, data] = /id="data">(.*?)<\/script>/.exec(await server.owner.file(task, "report")) ?? [];
  expect(JSON.parse(data).workers).toHaveLength(2);
  expect(await server.owner.file(task, "log")).toContain("the site is set up");
});

test("a job outlives the server, waits in Slurm's queue, is cancelled with a result, and is continued", async () => {
  const instance = await server.owner.upload("hard.rudy", randomGraph(150));
  const first = await server.owner.submit(instance, { ranks: 2, cuts: false });
  const { job } = await server.owner.when(first, ({ progress }) => progress?.nodes);
  const second = await server.owner.submit(instance);
  expect(await server.owner.when(second, ({ note }) => note?.includes("Resources"))).toMatchObject({ state: "queued" });

  await slurm.run("scancel", "--signal=USR1", `${job}`);
  await until(async () => (await server.owner.file(first, "log")).includes("Checkpoint written"), 30);

  await server.stop("SIGKILL");
  await server.start();
  await server.owner.call("POST", `/api/tasks/${second.id}/cancel`);
  expect(await server.owner.ended(second)).toMatchObject({ state: "cancelled", result: null });
  expect(await server.owner.task(first)).toMatchObject({ state: "running", runs: 1, job });
  expect(solversIn(server.data).map(({ task }) => task)).toEqual([first.id, first.id]);

  await server.owner.call("POST", `/api/tasks/${first.id}/cancel`);
  const cancelled = await server.owner.ended(first);
  expect(cancelled).toMatchObject({ state: "cancelled", result: { status: "interrupted" } });
  await server.owner.call("POST", `/api/tasks/${first.id}/continue`, { options: { ranks: 1, nodeLimit: 5 } });
  const { result } = await server.owner.ended(first);
  expect(result?.status).toBe("node-limit");
  expect(result?.nodes).toBeGreaterThan(Number(cancelled.result?.nodes));
});

test("a job that is cancelled in Slurm is not submitted again", async () => {
  const task = await server.owner.submit(await server.owner.upload("hard.rudy", randomGraph(250)));
  const { job } = await server.owner.when(task, ({ progress }) => progress);
  await slurm.run("scancel", `${job}`);
  expect(await server.owner.ended(task)).toMatchObject({ state: "cancelled", runs: 1 });
});

test("a job that Slurm refuses fails with Slurm's reason", async () => {
  const task = await server.owner.solve(await server.owner.upload("g05_10.rudy"), { memory: 1e6 });
  expect(task).toMatchObject({ state: "failed", error: expect.stringMatching(/sbatch: error: Memory/) });
});

test("a server that is killed while it submits runs each task once", async () => {
  const instance = await server.owner.upload("g05_60.rudy");
  const tasks = [];
  for (const milliseconds of [0, 10, 25]) {
    tasks.push(await server.owner.submit(instance));
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    await server.stop("SIGKILL");
    await server.start();
  }
  for (const task of tasks) {
    expect(await server.owner.ended(task)).toMatchObject({ state: "done", result: { objective: 535 } });
    expect((await server.owner.file(task, "log")).match(/^== Run/gm)).toHaveLength(1);
  }
});

test("the script of docs/cluster.md requeues itself until the optimum is proven", async () => {
  const folder = join(slurm.folder, "job");
  mkdirSync(folder);
  symlinkSync(COMMAND, join(folder, "biqsolve"));
  symlinkSync("/bin/true", join(folder, "module"));
  symlinkSync(join(CHECKOUT, "instances", "g05_100.rudy"), join(folder, "model.rudy"));
  // Only the sizes differ from the page. The first run has no time, so it is requeued on a machine of any speed.
  const limit = '"$([ -e run.ckpt ] && echo 600 || echo 0)"';
  const [script] = /#!\/bin\/bash\n[^`]*/.exec(readFileSync(join(CHECKOUT, "docs", "cluster.md"), "utf8")) ?? [""];
  writeFileSync(join(folder, "job.sh"), script.replace("14100", limit).replace("model.lp", "model.rudy"));
  const sizes = ["--nodes=1", "--ntasks-per-node=2", "--cpus-per-task=1"];
  const place = [`--chdir=${folder}`, "--output=out", `--export=ALL,PATH=${folder}:${process.env.PATH}`];
  const job = await slurm.run("sbatch", "--parsable", ...sizes, ...place, join(folder, "job.sh"));

  const shown = await until(async () =>
    /JobState=(COMPLETED|FAILED).*/s.exec(await slurm.run("scontrol", "show", "job", job)),
  );
  const output = readFileSync(join(folder, "out"), "utf8");
  expect(shown[0], output).toMatch(/JobState=COMPLETED.*Restarts=1/s);
  expect(output).toMatch(/Status +time-limit.*Resuming from run.ckpt.*Status +optimal/s);
  const verdict = await slurm.run(COMMAND, "verify", join(folder, "model.rudy"), join(folder, "run.proof"));
  expect(verdict).toContain("the maximum is 1428");
});
