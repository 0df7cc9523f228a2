import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import type { Account } from "../src/schemas/account.js";
import { Inbox } from "./support/inbox.js";
import { AWKWARD_NAME, randomGraph } from "./support/models.js";
import { Client, PASSWORD, Server, sample, until } from "./support/server.js";

const inbox = new Inbox();
const server = new Server();

beforeAll(async () => {
  const limits = { cores: 1, time: 500, storage: 1, tasks: 3 };
  server.settings = { accounts: true, limits, local: { cores: 2, memory: 8000 }, smtp: await inbox.open() };
  await server.start();
});
afterAll(() => server.remove().then(() => inbox.close()));

const accountOf = (user: Client) => user.call<Account>("GET", "/api/account");
const change = async (user: Client, body: object, on = server) =>
  on.owner.call("PATCH", `/api/users/${(await accountOf(user)).id}`, body);
const signIn = (name: string, password: string) =>
  server.visitor.refusal("POST", "/api/auth/sign-in", { email: `${name}@example.org`, password });
const emailsTo = (name: string) => inbox.emails.filter(({ to }) => to?.[0].address === `${name}@example.org`);

test("a user registers once, signs in and out, and changes the password", async () => {
  const user = await server.register("ada");
  expect(await accountOf(user)).toMatchObject({ name: "ada", role: "member", limits: { cores: 1 } });
  await expect(server.register("ADA")).rejects.toThrow(/422.*already exists/);
  expect(await signIn("ada", "wrong")).toBe("401 Invalid email or password");
  const password = "another long password";
  const { token } = await user.call<{ token: string }>("POST", "/api/auth/password", { current: PASSWORD, password });
  expect(await user.refusal("GET", "/api/account")).toBe("401 the token is not valid");
  expect(await signIn("ada", password)).toMatch(/^200/);
  const again = new Client(server, token);
  expect((await accountOf(again)).name).toBe("ada");
  await again.call("POST", "/api/auth/sign-out");
  expect(await again.refusal("GET", "/api/account")).toMatch(/^401/);
});

test("an API token works until it is revoked", async () => {
  const user = await server.register("tokens");
  const { id, token } = await user.call<{ id: string; token: string }>("POST", "/api/tokens", { name: "script" });
  const script = new Client(server, token);
  expect((await accountOf(script)).name).toBe("tokens");
  expect(JSON.stringify(await user.call("GET", "/api/tokens"))).not.toContain(token);
  await user.call("DELETE", `/api/tokens/${id}`);
  expect(await script.refusal("GET", "/api/account")).toMatch(/^401/);
});

test("a reset link comes by email, and works once", async () => {
  const user = await server.register("forgetful");
  for (const name of ["absent", "forgetful"])
    await server.visitor.call("POST", "/api/auth/forgot", { email: `${name}@example.org` });
  const [, token] = /#\/reset\/(\S+)/.exec(`${(await until(() => emailsTo("forgetful")[0])).text}`) ?? [];
  expect((await accountOf(user)).name).toBe("forgetful");
  const body = { token, password: "a fresh long password" };
  await server.visitor.call("POST", "/api/auth/reset", body);
  expect(await server.visitor.refusal("POST", "/api/auth/reset", body)).toBe("400 Invalid token");
  expect(await signIn("forgetful", body.password)).toMatch(/^200/);
  expect(await user.refusal("GET", "/api/account")).toMatch(/^401/);
  expect(emailsTo("absent")).toEqual([]);
});

test("an email says that a task has ended, though the SMTP server refuses it at first and ours is killed", async () => {
  const user = await server.register("reader");
  const instance = await user.upload("g05_60.rudy");
  await user.solve(instance, {}, { notify: false });
  inbox.isRefusing = true;
  const task = await user.solve(instance, { proof: true }, { name: AWKWARD_NAME });
  await until(() => inbox.refusals > 0);
  await server.stop("SIGKILL");
  inbox.isRefusing = false;
  await server.start();
  const { subject, text, html } = await until(() => emailsTo("reader")[0]);
  expect([subject, html]).toEqual([`[biqsolve] ${AWKWARD_NAME}: optimal`, undefined]);
  expect(text).toMatch(/Objective +535\n.*Proof +verified: the maximum is 535/s);
  expect(text).toContain(`${server.address}/#/tasks/${task.id}`);
  expect(emailsTo("reader")).toHaveLength(1);
});

test("cores, time and tasks are limited for each user, and an admin changes the limits", async () => {
  const [user, other] = [await server.register("busy"), await server.register("other")];
  const instance = await user.upload("endless.rudy", randomGraph(250));
  const submit = (options: object) => user.refusal("POST", "/api/tasks", { instance: instance.id, options });
  expect(await submit({ threads: 2 })).toBe("403 the task asks for 2 cores, and your limit is 1");
  expect(await submit({ timeLimit: 501 })).toBe("403 the task asks for 501 s, and your limit is 500");
  const tasks = [await user.submit(instance), await user.submit(instance), await user.submit(instance)];
  expect(tasks[0].options.timeLimit).toBe(500);
  expect(await submit({})).toMatch(/^403 you have reached your limit of 3 tasks/);

  expect((await other.solve(await other.upload("g05_10.rudy"))).state).toBe("done");
  expect((await user.task(tasks[1])).state).toBe("queued");
  await change(user, { limits: { cores: 2 } });
  await user.when(tasks[1], ({ state }) => state === "running");

  await change(user, { role: "suspended" });
  expect(await submit({})).toBe("403 your account is suspended");
  await change(user, { role: "member" });
  for (const task of tasks) expect((await user.ended(task)).state).toBe("cancelled");
});

test("storage is limited, also for uploads at once and for a task's files", async () => {
  const user = await server.register("hoarder");
  const padded = Buffer.concat([sample("g05_10.rudy"), Buffer.alloc(400_000, "\n")]);
  const upload = () => user.refusal("POST", "/api/instances?name=a.rudy", padded);
  const answers = (await Promise.all([upload(), upload(), upload()])).sort();
  expect(answers.map((answer) => answer.slice(0, 3))).toEqual(["201", "201", "413"]);
  expect(answers[2]).toMatch(/your storage of 1 MB has no room/);

  const task = await user.solve(await user.upload("wide.rudy", Buffer.from("150000 1\n1 2 1\n")));
  expect(task).toMatchObject({ state: "failed", error: "its files outgrew your storage" });
  expect(await user.refusal("POST", `/api/tasks/${task.id}/continue`)).toMatch(/^403 your storage/);
  await user.call("DELETE", `/api/tasks/${task.id}`);
  expect((await accountOf(user)).usage.bytes).toBeLessThan(2 ** 20);
});

test("a suspended user leaves the public table, and is deleted with all files", async () => {
  const user = await server.register("leaver");
  const task = await user.solve(await user.upload("g05_10.rudy"), {}, { published: true });
  const { id } = await accountOf(user);
  expect(await server.visitor.call("GET", "/api/results")).toMatchObject({ total: 1 });
  await change(user, { role: "suspended" });
  expect(await server.visitor.call("GET", "/api/results")).toMatchObject({ total: 0 });
  await server.owner.call("DELETE", `/api/users/${id}`);
  const folders = [join("tasks", task.id), join("instances", task.instance)];
  expect(folders.filter((folder) => existsSync(join(server.data, folder)))).toEqual([]);
  expect(await signIn("leaver", PASSWORD)).toMatch(/^401/);
  await server.register("leaver");
});

test("an admin changes neither the owner nor a password", async () => {
  const [admin, user] = [await server.register("admin"), await server.register("plain")];
  await change(admin, { role: "admin" });
  expect(await admin.refusal("PATCH", "/api/users/owner", { role: "suspended" })).toMatch(/^403/);
  const reset = `/api/users/${(await accountOf(user)).id}/reset`;
  expect(await admin.refusal("POST", reset)).toBe("403 only the server's owner may do this");
  expect(await server.owner.refusal("POST", reset)).toMatch(/^201 .*#\/reset\//);
});

test("registration can wait for approval, or be closed, and accounts can be switched off", async () => {
  const strict = await new Server({ accounts: true, registration: "approval" }).start();
  onTestFinished(() => strict.remove());
  const restart = async (settings: object) => {
    strict.settings = settings;
    await strict.stop().then(() => strict.start());
  };
  const user = await strict.register("new");
  expect(await user.refusal("GET", "/api/tasks")).toBe("403 your account waits for an admin's approval");
  await change(user, { role: "member" }, strict);
  await restart({ accounts: true, registration: "closed" });
  const { token } = await user.call<{ token: string }>("POST", "/api/tokens", { name: "script" });
  await expect(strict.register("late")).rejects.toThrow("registration is closed");
  await restart({});
  await expect(strict.register("late")).rejects.toThrow("404");
  expect(await new Client(strict, token).refusal("GET", "/api/tasks")).toMatch(/^401/);
});
