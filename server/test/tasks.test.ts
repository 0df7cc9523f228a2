import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Instance } from "../src/schemas/instance.js";
import { Options } from "../src/schemas/options.js";
import type { Progress, PublicResult, Task } from "../src/schemas/task.js";
import { AWKWARD_NAME, cutOf, randomGraph } from "./support/models.js";
import { killJob, solversIn } from "./support/processes.js";
import { type Client, COMMAND, Server, sample, until } from "./support/server.js";

const server = new Server({ local: { cores: 2, memory: 5000 }, checkpointInterval: 0.2 });
let user: Client;
let small: Instance;
let endless: Instance;

beforeAll(async () => {
  user = (await server.start()).owner;
  [small, endless] = await Promise.all([user.upload("g05_60.rudy"), user.upload("endless.rudy", randomGraph(250))]);
});
afterAll(async () => {
  await server.remove();
  expect(server.errors).toBe("");
});

const post = (task: Task, verb: string, body?: object) => user.call("POST", `/api/tasks/${task.id}/${verb}`, body);
const remove = (task: Task) => user.call("DELETE", `/api/tasks/${task.id}`);

describe("an upload", () => {
  test("says how it was read, and comes back byte for byte", async () => {
    expect(small).toMatchObject({ format: "rudy", summary: "Max-Cut graph, 60 vertices, 885 edges, maximise" });
    const packed = gzipSync(sample("equalities_20.lp"));
    const { id, format } = await user.upload("model.lp.gz", packed);
    expect(format).toBe("lp");
    expect(Buffer.from(await (await user.fetch("GET", `/api/instances/${id}/file`)).arrayBuffer())).toEqual(packed);
  });

  test.each(["application/json", "text/plain", "application/x-www-form-urlencoded"])(
    "may be sent as %s",
    async (type) => {
      const response = await user.fetch("POST", "/api/instances?name=k.json", sample("k-cluster_30.json"), {
        "content-type": type,
      });
      expect(await response.json()).toMatchObject({ format: "json" });
    },
  );

  test("that fits several formats lists them, and is solved as the one that is chosen", async () => {
    const text = Buffer.from("2 2\n1 1 4\n1 2 -3\n");
    const response = await user.fetch("POST", "/api/instances?name=a.txt", text);
    expect(response.status).toBe(422);
    expect((await response.json()).choices).toContainEqual({ format: "ising", meaning: expect.any(String) });
    const { result } = await user.solve(await user.upload("a.txt", text, "&format=biqmac&sense=max"));
    expect(result).toMatchObject({ sense: "max", objective: 4 });
  });

  test.each([`${AWKWARD_NAME}.rudy`, "../../token", "--help", "-", "..", "ü".repeat(200)])(
    "keeps the name %s as text",
    async (name) => {
      const instance = await user.upload(name, sample("g05_10.rudy"));
      expect(readdirSync(join(server.data, "instances", instance.id))).toEqual([expect.stringMatching(/^\w[\w.-]*$/)]);
      const task = await user.solve(instance);
      expect(task).toMatchObject({ name, state: "done", result: { objective: 16 } });
      expect(existsSync(join(server.data, "tasks", task.id, "made"))).toBe(false);
    },
  );
});

describe("a task", () => {
  test("is followed to its result, and leaves files that the command accepts", async () => {
    const task = await user.submit(small, { proof: true });
    const events = await user.events(task);
    expect(events.map(({ state }) => state).join(" ")).toMatch(/^(queued )*(running )+done$/);
    const done = events[events.length - 1];
    expect(done).toEqual(await user.task(task));
    expect(done).toMatchObject({
      result: { status: "optimal", objective: 535, bound: 535 },
      progress: { objective: 535, bound: 535, gap: 0, open: 0 },
      verification: { verified: true, message: "the maximum is 535" },
    });
    expect(cutOf(sample("g05_60.rudy"), done.result?.solution)).toBe(535);
    expect(JSON.parse(await user.file(task, "result"))).toEqual(done.result);
    const { history } = await user.call<{ history: Progress[] }>("GET", `/api/tasks/${task.id}/history`);
    expect(await user.file(task, "report")).toContain(JSON.stringify(history));
    expect(await user.file(task, "solution")).toContain("# Objective value = 535");
    expect(await user.file(task, "log")).not.toContain(server.data);
    const report = await user.fetch("GET", `/api/tasks/${task.id}/files/report`);
    expect(report.headers.get("content-security-policy")).toMatch(/^sandbox allow-scripts;/);
    const proof = join(server.data, "downloaded.proof");
    writeFileSync(
      proof,
      Buffer.from(await (await user.fetch("GET", `/api/tasks/${task.id}/files/proof`)).arrayBuffer()),
    );
    expect(`${execFileSync(COMMAND, ["verify", "../instances/g05_60.rudy", proof, "--quiet"])}`).toContain("535");
  });

  test("takes every option on the list", async () => {
    const options: Required<Options> = {
      ...{ method: "solve", timeLimit: 60, threads: 2, ranks: 1, memory: 1000, proof: true, nodeLimit: 1e6 },
      ...{ gap: 1e-9, cutoff: -1e21, seed: 7, bound: "bundle", branching: "closest-to-one" },
      ...{ heuristics: false, presolve: false, recovery: false, cuts: false, enumeration: false },
    };
    expect(Object.keys(options).sort()).toEqual(Object.keys(Options.properties).sort());
    const task = await user.solve(await user.upload("g05_10.rudy"), options);
    expect(task).toMatchObject({ state: "done", options, result: { objective: 16 } });
  });

  test("waits as a draft, or for its time", async () => {
    const draft = await user.submit(small, {}, { start: false });
    const later = await user.submit(small, {}, { startAt: "2999-01-01T00:00:00+01:00" });
    const startAt = new Date(Date.now() + 700).toISOString();
    expect(`${(await user.solve(small, {}, { startAt })).startedAt}` >= startAt).toBe(true);
    expect([(await user.task(draft)).state, (await user.task(later)).state]).toEqual(["draft", "queued"]);
    for (const task of [draft, later]) expect((await user.ended(await post(task, "start"))).state).toBe("done");
    expect(await user.refusal("POST", `/api/tasks/${draft.id}/start`)).toBe("409 the task is done, and not a draft");
    expect(await user.refusal("POST", `/api/tasks/${draft.id}/continue`)).toMatch(/^409 .*complete, as optimal/);
  });

  test("is continued from its checkpoint, with its proof", async () => {
    const task = await user.solve(await user.upload("g05_100.rudy"), { nodeLimit: 3, proof: true });
    expect(task).toMatchObject({
      continuable: true,
      result: { status: "node-limit" },
      verification: { verified: true },
    });
    expect(await post(task, "continue", { options: { nodeLimit: null, threads: 2 } })).toMatchObject({ result: null });
    expect(await user.ended(task)).toMatchObject({
      runs: 2,
      verification: { verified: true, message: "the maximum is 1428" },
    });
    expect(await user.file(task, "log")).toMatch(/Resuming from search.ckpt: 3 solved/);
    const { history } = await user.call<{ history: Progress[] }>("GET", `/api/tasks/${task.id}/history`);
    const seconds = history.map((point) => point.seconds);
    expect(seconds).toEqual(seconds.toSorted((a, b) => a - b));
    expect(history.at(-1)).toMatchObject({ objective: 1428, bound: 1428 });
  });

  test("that is cancelled keeps its best solution and bound", async () => {
    const task = await user.submit(endless);
    await user.when(task, ({ progress }) => progress?.objective);
    await post(task, "cancel");
    const { state, result, files } = await user.ended(task);
    expect([state, result?.status]).toEqual(["cancelled", "interrupted"]);
    expect(result?.bound).toBeGreaterThan(Number(result?.objective));
    expect(files).toContain("checkpoint");
  });

  test("that is deleted while it runs leaves no process and no file", async () => {
    const instance = await user.upload("endless.rudy", randomGraph(250));
    const task = await user.when(await user.submit(instance), ({ progress }) => progress);
    expect(await user.refusal("DELETE", `/api/instances/${instance.id}`)).toBe(
      "409 the instance has a task to delete first",
    );
    await remove(task);
    expect(await user.refusal("GET", `/api/tasks/${task.id}`)).toBe("404 there is no such task");
    await until(() => !existsSync(join(server.data, "tasks", task.id)));
    expect(solversIn(server.data)).toEqual([]);
    await user.call("DELETE", `/api/instances/${instance.id}`);
    expect(existsSync(join(server.data, "instances", instance.id))).toBe(false);
  });

  test("with no checkpoints goes on from its best solution", async () => {
    const shop = await user.solve(await user.upload("job-shop_4x4.json"), { timeLimit: 0 });
    await post(shop, "continue", { options: { timeLimit: 60 } });
    expect((await user.ended(shop)).result).toMatchObject({ status: "optimal", objective: 27 });
    const guess = await user.solve(small, { method: "heuristic", timeLimit: 0.5 });
    await user.ended(await post(guess, "continue"));
    for (const task of [shop, guess]) expect(await user.file(task, "log")).toContain("Start from result.json");
  });

  test("fails with the solver's reason", async () => {
    const task = await user.solve(small, { nodeLimit: 0 });
    writeFileSync(join(server.data, "tasks", task.id, "search.ckpt"), "damaged");
    expect(await user.ended(await post(task, "continue"))).toMatchObject({
      state: "failed",
      error: expect.stringMatching(/^search\.ckpt: .*checkpoint/),
      result: { status: "node-limit" },
    });
  });

  test("is killed past its memory", async () => {
    const instance = await user.upload("dense.rudy", randomGraph(1200));
    expect(await user.solve(instance, { memory: 128 })).toMatchObject({
      state: "failed",
      error: "it needed more than its 128 MB of memory",
    });
  });

  test("fails once its job has been killed three times", async () => {
    const task = await user.submit(endless);
    for (const run of [1, 2, 3]) {
      await user.when(task, ({ runs }) => runs === run);
      killJob(await until(() => solversIn(server.data)[0]));
    }
    expect(await user.ended(task)).toMatchObject({
      state: "failed",
      runs: 3,
      error: expect.stringContaining("3 times"),
    });
  });

  test("gives a large solution only as a file, and a figure past a double as a number", async () => {
    const wide = await user.solve(await user.upload("wide.rudy", Buffer.from("90000 1\n1 90000 5\n")));
    expect(wide.result).toMatchObject({ status: "optimal", objective: 5 });
    expect(wide.result).not.toHaveProperty("solution");
    expect(Object.keys(JSON.parse(await user.file(wide, "result")).solution)).toHaveLength(90_000);
    const huge = await user.solve(await user.upload("huge.rudy", Buffer.from("2 1\n1 2 1e350\n")));
    expect(huge.progress?.objective).toBe(Infinity);
    expect(huge.result?.exact?.objective).toBe(`1${"0".repeat(350)}`);
  });
});

test.each([
  ["cores", { threads: 2 }],
  ["memory", { memory: 4000 }],
])("a task waits for the budget of %s, and no later one overtakes it", async (_, options) => {
  const first = await user.submit(endless);
  const [wide, narrow] = [await user.submit(small, options), await user.submit(small, { memory: 1500 })];
  await user.when(first, ({ progress }) => progress);
  expect([(await user.task(wide)).state, (await user.task(narrow)).state]).toEqual(["queued", "queued"]);
  await remove(first);
  const [{ endedAt }, { startedAt }] = [await user.ended(wide), await user.ended(narrow)];
  expect(`${endedAt}` <= `${startedAt}`).toBe(true);
});

test("lists are filtered and paged", async () => {
  for (const name of ["listed 1", "listed 2", "LISTED %"]) await user.submit(small, {}, { name, start: false });
  const names = async (query: string) => {
    const { tasks, total } = await user.call<{ tasks: Task[]; total: number }>("GET", `/api/tasks?${query}`);
    return [total, ...tasks.map(({ name }) => name)];
  };
  expect(await names("state=draft&search=listed&limit=2&offset=1")).toEqual([3, "listed 2", "listed 1"]);
  expect(await names(`instance=${small.id}&search=d%20%25`)).toEqual([1, "LISTED %"]);
  expect(await names(`instance=${endless.id}&search=listed`)).toEqual([0]);
});

test("the public table shows what is published, and only while it is", async () => {
  const table = async () => (await server.visitor.call<{ results: PublicResult[] }>("GET", "/api/results")).results;
  const proven = await user.solve(small, { proof: true }, { published: true, name: AWKWARD_NAME });
  const plain = await user.solve(await user.upload("a.qubo", Buffer.from("p qubo 0 1 1 0\n0 0 -3\n")));
  expect(await table()).toMatchObject([{ id: proven.id, objective: 535, verified: true }]);
  await user.call("PATCH", `/api/tasks/${plain.id}`, { published: true });
  expect(await table()).toMatchObject([{ id: plain.id, verified: false }, { id: proven.id }]);

  const csv = await (await server.visitor.fetch("GET", "/api/results.csv")).text();
  expect(csv).toContain(`,"'=1+1 <img src=x onerror=""alert(1)"">`);
  expect(csv).toContain(",optimal,min,-3,-3,");

  const file = `/api/results/${proven.id}/files/instance`;
  expect(await (await server.visitor.fetch("GET", file)).text()).toBe(`${sample("g05_60.rudy")}`);
  await user.call("PATCH", `/api/tasks/${proven.id}`, { published: false });
  expect(await server.visitor.refusal("GET", file)).toBe("404 there is no such result");
});

test.each(["bound", "branching"] as const)("the choices of %s are those of the command", (key) => {
  const { stderr } = spawnSync(COMMAND, ["solve", "absent", `--${key}=none`], { encoding: "utf8" });
  expect(stderr).toContain(`one of ${Options.properties[key].enum.join(", ")}, not`);
});
