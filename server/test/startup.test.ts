import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { getMigrations } from "better-auth/db/migration";
import Sqlite from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { authOptions } from "../src/accounts/passwords.js";
import type { Task } from "../src/schemas/task.js";
import { readSettings } from "../src/settings.js";
import { Store } from "../src/store/store.js";
import { CHECKOUT, Client, PASSWORD, Server } from "./support/server.js";

/** A data folder as the schema's version 002 wrote it, with the database as SQL. It is never edited. */
const FIXTURE = "test/fixtures/002-tasks";

function unstarted(settings: object = {}): Server {
  const server = new Server(settings);
  onTestFinished(() => server.remove());
  return server;
}

function onFixture(moreSql = ""): Server {
  const server = unstarted({ accounts: true });
  cpSync(FIXTURE, server.data, { recursive: true });
  const database = new Sqlite(join(server.data, "biqsolve.db"));
  database.exec(`PRAGMA foreign_keys = OFF; ${readFileSync(join(FIXTURE, "biqsolve.sql"), "utf8")} ${moreSql}`);
  database.close();
  return server;
}

async function signedIn(server: Server): Promise<Client> {
  const body = { email: "fixture@example.org", password: PASSWORD };
  return new Client(server, (await server.visitor.call<{ token: string }>("POST", "/api/auth/sign-in", body)).token);
}

test("a stored data folder opens with its users, results and checkpoints", async () => {
  const server = await onFixture().start();
  const user = await signedIn(server);
  const { tasks } = await user.call<{ tasks: Task[] }>("GET", "/api/tasks");
  const [draft, stopped, done] = tasks;
  expect(tasks.map(({ state }) => state)).toEqual(["draft", "done", "done"]);
  expect(await user.task(done)).toMatchObject({
    result: { objective: 16, solution: {} },
    verification: { verified: true },
  });
  expect(await server.visitor.call("GET", "/api/results")).toMatchObject({
    results: [{ id: done.id, user: "fixture" }],
  });
  await user.call("POST", `/api/tasks/${draft.id}/start`);
  await user.call("POST", `/api/tasks/${stopped.id}/continue`, { options: { nodeLimit: null } });
  for (const task of [draft, stopped])
    expect((await user.ended(task)).result).toMatchObject({ status: "optimal", objective: 16 });
  expect(await user.file(stopped, "log")).toContain("Resuming from");
});

test("a database that lacks a migration gets it, and one from a later server is refused", async () => {
  const undo =
    "DROP TABLE email; DROP TABLE task; DROP TABLE instance; DELETE FROM kysely_migration WHERE name > '002'";
  const user = await signedIn(await onFixture(undo).start());
  expect((await user.solve(await user.upload("g05_10.rudy"))).state).toBe("done");
  const later = onFixture("INSERT INTO kysely_migration VALUES ('999-later', '2999-01-01T00:00:00.000Z')");
  await expect(later.start()).rejects.toThrow(/^status 1: error: .*written by a later version of the server\n$/);
});

test("the schema is all that Better Auth wants", async () => {
  const store = await Store.open(unstarted().data);
  const { toBeCreated, toBeAdded } = await getMigrations(authOptions(store, () => {}));
  expect([...toBeCreated, ...toBeAdded]).toEqual([]);
});

test("a data folder is private, and has one server at a time", async () => {
  const server = await unstarted().start();
  await server.owner.solve(await server.owner.upload("g05_10.rudy"));
  const open = readdirSync(server.data, { recursive: true, encoding: "utf8" }).filter(
    (name) => statSync(join(server.data, name)).mode & 0o077,
  );
  expect(open).toEqual(["settings.json"]);
  await expect(new Server({}, {}, server.data).start()).rejects.toThrow(/another server is using it\n$/);
  await expect(Object.assign(unstarted(), { address: server.address }).start()).rejects.toThrow(/port \d+ is in use/);
});

test("a folder that holds something else is left alone", async () => {
  const { data } = unstarted();
  mkdirSync(join(data, "instances"));
  writeFileSync(join(data, "instances", "mine.lp"), "");
  await expect(Store.open(data)).rejects.toThrow(/holds files, but there is no database/);
  expect(readdirSync(join(data, "instances"))).toEqual(["mine.lp"]);
});

test.each([
  ['{"limits": {"core": 2}}', 'limits has the unknown key "core"'],
  ['{"executor": "pbs"}', "executor must be one of local, slurm"],
  ['{"smtp": {"url": "smtp://host"}}', "smtp must have required properties from"],
  ['{"port": 1e6}', "port must be <= 65535"],
  ["[]", "it must hold an object"],
])("the settings %s are refused", (text, fault) => {
  const file = join(unstarted().data, "settings.json");
  writeFileSync(file, text);
  expect(() => readSettings(file, {})).toThrow(`${file}: ${fault}`);
});

test("docs/server.md lists every setting, and its example is accepted", () => {
  const page = readFileSync(join(CHECKOUT, "docs", "server.md"), "utf8");
  const file = join(unstarted().data, "settings.json");
  writeFileSync(file, /```json\n([^`]*)/.exec(page)?.[1] ?? "");
  const keys = Object.entries(readSettings(file, {})).flatMap(([key, value]) =>
    typeof value === "object" ? Object.keys(value).map((inner) => `${key}.${inner}`) : key,
  );
  expect(keys.filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});
