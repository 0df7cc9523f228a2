import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import type { Instance } from "../src/schemas/instance.js";
import type { Task } from "../src/schemas/task.js";
import { cutOf, randomGraph } from "./support/models.js";
import { killJob, solversIn } from "./support/processes.js";
import { Server, sample, until } from "./support/server.js";

const KILLS = 20;
const SEED = process.env.TEST_SEED ?? "1";
const OPTIMA = { "g05_10.rudy": 16, "g05_60.rudy": 535, "g05_100.rudy": 1428 };
type Name = keyof typeof OPTIMA;

const draw = (what: string): number => createHash("sha256").update(`${SEED} ${what}`).digest().readUInt32LE() / 2 ** 32;

async function started(): Promise<Server> {
  const server = new Server({ checkpointInterval: 0.1, local: { cores: 2, memory: 8000 } });
  onTestFinished(async () => {
    await server.remove();
    solversIn(server.data).forEach(killJob);
  });
  return server.start();
}

const runsIn = (log: string): number => log.match(/^== Run/gm)?.length ?? 0;

test(`${KILLS} kills at random moments lose nothing that was accepted, and run nothing twice`, async () => {
  const server = await started();
  const user = server.owner;
  const uploads: Instance[] = [];
  const accepted = new Map<string, Name>();
  const results = new Map<string, Task>();
  const killedJobs = new Map<string, number>();
  const twice: string[] = [];
  let sightings = 0;
  const observer = setInterval(() => {
    const groups = new Map<string, number>();
    for (const { task, group } of solversIn(server.data)) {
      if ((groups.get(task) ?? group) !== group) twice.push(task);
      groups.set(task, group);
      sightings++;
    }
  }, 25);
  onTestFinished(() => clearInterval(observer));

  // Each client goes on until the server is gone, which `fetch` reports as a TypeError.
  const repeat = async (step: () => Promise<unknown>): Promise<void> => {
    try {
      for (;;) await step();
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
  };
  const names = Object.keys(OPTIMA) as Name[];
  for (const name of names) uploads.push(await user.upload(name));
  const upload = async () => uploads.push(await user.upload(names[uploads.length % 2]));
  const submit = async (): Promise<void> => {
    const { tasks } = await user.call<{ tasks: Task[] }>("GET", "/api/tasks?limit=1000");
    for (const task of tasks) if (task.state === "done" && !results.has(task.id)) results.set(task.id, task);
    if (tasks.filter(({ state }) => state === "queued").length > 1) return sleep(30);
    const instance = accepted.size % 8 === 0 ? uploads[2] : uploads[uploads.length - 1 - Number(uploads.length === 3)];
    accepted.set((await user.submit(instance, { proof: accepted.size % 3 === 1 })).id, instance.name as Name);
  };

  for (let kill = 0; kill < KILLS; kill++) {
    const clients = Promise.all([repeat(upload), repeat(submit)]);
    // Half of the kills come soon after an upload was accepted, so that a slow machine accepts some too.
    const before = uploads.length;
    if (kill % 2 === 0) await until(() => uploads.length > before);
    await sleep(500 * draw(`moment ${kill}`) ** 2);
    await server.stop("SIGKILL");
    // Every fourth time the jobs die too, as in a power cut.
    for (const solver of kill % 4 === 3 ? solversIn(server.data) : []) {
      killJob(solver);
      killedJobs.set(solver.task, (killedJobs.get(solver.task) ?? 0) + 1);
    }
    await clients;
    await server.start();
  }

  const { tasks } = await user.call<{ tasks: Task[] }>("GET", "/api/tasks?limit=1000");
  expect(tasks.map(({ id }) => id)).toEqual(expect.arrayContaining([...accepted.keys()]));
  for (const { id, name } of tasks) {
    const { state, result, options, verification, endedAt, runs } = await user.ended({ id });
    const optimum = OPTIMA[name as Name];
    expect([state, result?.status, cutOf(sample(name), result?.solution)]).toEqual(["done", "optimal", optimum]);
    expect(verification?.verified).toBe(options.proof || undefined);
    expect(runsIn(await user.file({ id }, "log"))).toBeLessThanOrEqual(1 + (killedJobs.get(id) ?? 0));
    if (results.has(id)) expect({ result, endedAt, runs }).toMatchObject(pick(results.get(id) as Task));
  }
  for (const { id, name } of uploads) {
    expect(await (await user.fetch("GET", `/api/instances/${id}/file`)).text()).toBe(`${sample(name)}`);
  }
  const { total } = await user.call<{ total: number }>("GET", "/api/instances");
  expect(readdirSync(join(server.data, "instances"))).toHaveLength(total);
  expect([twice, server.errors]).toEqual([[], ""]);
  expect(Math.min(sightings, accepted.size, results.size)).toBeGreaterThan(5);
  console.log(`${uploads.length} uploads, ${accepted.size} tasks, ${killedJobs.size} of them killed with the server`);
});

const pick = ({ result, endedAt, runs }: Task) => ({ result, endedAt, runs });

test("a running task goes on under the next server, and resumes from its checkpoint if it was stopped too", async () => {
  const server = await started();
  const user = server.owner;
  const task = await user.submit(await user.upload("endless.rudy", randomGraph(250)), { cuts: false });
  await user.when(task, ({ progress }) => progress?.nodes);
  await until(() => existsSync(join(server.data, "tasks", task.id, "search.ckpt")));
  const [solver] = solversIn(server.data);
  const resumptions = async () => (await user.file(task, "log")).match(/Resuming from search.ckpt: [1-9]/g)?.length;

  await server.stop("SIGKILL");
  await server.start();
  const { progress } = await user.task(task);
  await user.when(task, (later) => Number(later.progress?.nodes) > (progress?.nodes ?? 0));
  expect(solversIn(server.data)).toEqual([solver]);

  // With its script gone, the solver still counts as the task's job.
  process.kill(solver.group, "SIGKILL");
  await sleep(600);
  expect([(await user.task(task)).runs, solversIn(server.data)]).toEqual([1, [solver]]);

  await server.stop("SIGKILL");
  killJob(solver);
  await server.start();
  await until(async () => (await resumptions()) === 1);

  await server.stop("SIGINT");
  expect(solversIn(server.data)).toEqual([]);
  await server.start();
  await until(async () => (await resumptions()) === 2);
  expect(await user.task(task)).toMatchObject({ state: "running", runs: 3 });
});
