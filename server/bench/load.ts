/**
 * Queues 1,000 tasks on a server with its default budget and rates, and follows them with 50 clients. Each client is a
 * user of its own: it holds an event stream on its next task, asks for that task five times a second, and lists its tasks
 * every second. It ends with status 1 unless each task was done once, and 95% of the calls took at most 100 ms.
 */
import { availableParallelism, loadavg } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import type { Task } from "../src/schemas/task.js";
import { randomGraph } from "../test/support/models.js";
import { type Client, Server } from "../test/support/server.js";

const { values } = parseArgs({
  options: {
    tasks: { type: "string", default: "1000" },
    clients: { type: "string", default: "50" },
    nice: { type: "string" },
  },
});
const [TASKS, CLIENTS] = [Number(values.tasks), Number(values.clients)];
const PAUSE_MILLISECONDS = 200;
const OPTIMUM = 16;
const TARGET_MILLISECONDS = 100;
const GIVE_UP = performance.now() + 900_000;

const latencies = new Map<string, number[]>();

async function timed<Answer>(kind: string, call: () => Promise<Answer>): Promise<Answer> {
  const start = performance.now();
  if (start > GIVE_UP) throw new Error("the tasks did not end in 15 minutes");
  const answer = await call();
  if (!latencies.has(kind)) latencies.set(kind, []);
  latencies.get(kind)?.push(performance.now() - start);
  return answer;
}

/** Gives the last event of each task. */
async function follow(client: Client, tasks: readonly Task[]): Promise<Task[]> {
  const ended: Task[] = [];
  const stream = async (): Promise<void> => {
    for (const task of tasks) ended.push((await client.events(task)).at(-1) as Task);
  };
  const poll = async (): Promise<void> => {
    await sleep(1000 * Math.random());
    for (let round = 0; ended.length < tasks.length; round++) {
      const task = tasks[ended.length];
      await timed("GET /api/tasks/ID", () => client.task(task));
      if (round % 5 === 0) await timed("GET /api/tasks", () => client.call("GET", "/api/tasks"));
      await sleep(PAUSE_MILLISECONDS);
    }
  };
  await Promise.all([stream(), poll()]);
  return ended;
}

/** The log is written by the jobs themselves, so it shows a second run that the server did not know of. */
async function isDoneOnce(client: Client, task: Task): Promise<boolean> {
  const starts = (await client.file(task, "log")).match(/^== Run/gm)?.length;
  return task.state === "done" && task.result?.objective === OPTIMUM && task.runs === 1 && starts === 1;
}

function percentile(times: readonly number[], share: number): number {
  return Number(times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1].toFixed(1));
}

async function measure(server: Server): Promise<boolean> {
  const users = [];
  for (let at = 0; at < CLIENTS; at++) {
    const client = await server.register(`user${at}`);
    users.push({ client, instance: await client.upload("g05_10.rudy"), tasks: [] as Task[] });
  }

  // A task on all cores holds the others back until they are all queued.
  const { owner } = server;
  const blocker = await owner.submit(await owner.upload("hard.rudy", randomGraph(250)), {
    threads: availableParallelism(),
  });
  await owner.when(blocker, ({ state }) => state === "running");
  await Promise.all(
    users.map(async ({ client, instance, tasks }, at) => {
      await sleep((PAUSE_MILLISECONDS * at) / CLIENTS);
      for (let task = at; task < TASKS; task += CLIENTS) {
        tasks.push(await timed("POST /api/tasks", () => client.submit(instance)));
        await sleep(PAUSE_MILLISECONDS);
      }
    }),
  );
  let queued = 0;
  for (const { client } of users)
    queued += (await client.call<{ total: number }>("GET", "/api/tasks?state=queued")).total;
  console.log(`${queued} tasks are queued, and ${CLIENTS} clients follow them`);
  await owner.call("DELETE", `/api/tasks/${blocker.id}`);
  const start = Date.now();
  const ended = await Promise.all(users.map(({ client, tasks }) => follow(client, tasks)));
  const seconds = (Date.now() - start) / 1000;

  let once = 0;
  for (const [at, tasks] of ended.entries()) {
    for (const task of tasks) once += Number(await isDoneOnce(users[at].client, task));
  }
  const all = [...latencies.values()].flat();
  const rows = [...latencies, ["all", all] as const].map(([kind, times]) => {
    const [median, p95, p99, most] = [0.5, 0.95, 0.99, 1].map((share) => percentile(times, share));
    return [kind, { calls: times.length, "median ms": median, "95% ms": p95, "99% ms": p99, "max ms": most }];
  });
  console.table(Object.fromEntries(rows));
  console.log(`${once} of ${TASKS} tasks were done once, in ${seconds.toFixed(0)} s`);
  console.log(`${availableParallelism()} cores, load average ${loadavg()[0].toFixed(1)}`);
  return queued === TASKS && once === TASKS && percentile(all, 0.95) <= TARGET_MILLISECONDS && server.errors === "";
}

// All users register from one address, which only the rate of passwords forbids.
const server = new Server({
  accounts: true,
  rates: { password: CLIENTS },
  local: { nice: values.nice && Number(values.nice) },
});
process.once("SIGINT", () => server.remove().then(() => process.exit(130)));
try {
  process.exitCode = (await measure(await server.start())) ? 0 : 1;
} finally {
  await server.remove();
  process.stderr.write(server.errors);
}
