/** Tries every route of the OpenAPI document as each kind of caller. A new route fails here until it has a row. */
import { Validator } from "@seriousme/openapi-schema-validator";
import { Value } from "typebox/value";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Client, PASSWORD, Server, sample } from "./support/server.js";

/**
 * `private` acts on something of one user's, `own` on the caller's own things, and `admin` on other users.
 * The rows are in an order in which the rightful user can call them all.
 */
const ROUTES: Record<string, [kind: "public" | "own" | "private" | "admin", body?: unknown]> = {
  "GET /api/server": ["public"],
  "GET /api/openapi.json": ["public"],
  "GET /api/results": ["public"],
  "GET /api/results.csv": ["public"],
  "GET /api/results/{id}/files/{kind}": ["public"],
  "GET /api/links/{id}": ["public"],
  "POST /api/auth/register": ["public", { name: "new", email: "new@example.org", password: PASSWORD }],
  "POST /api/auth/sign-in": ["public", { email: "new@example.org", password: PASSWORD }],
  "POST /api/auth/forgot": ["public", { email: "new@example.org" }],
  "POST /api/auth/reset": ["public", { token: "guessed", password: PASSWORD }],
  "GET /api/account": ["own"],
  "PATCH /api/account": ["own", {}],
  "GET /api/tokens": ["own"],
  "POST /api/tokens": ["own", { name: "another" }],
  "GET /api/instances": ["own"],
  "POST /api/instances": ["own", sample("g05_10.rudy")],
  "GET /api/tasks": ["own"],
  "POST /api/auth/password": ["own", { current: "not the password", password: PASSWORD }],
  "POST /api/auth/sign-out": ["own"],
  "GET /api/instances/{id}": ["private"],
  "PATCH /api/instances/{id}": ["private", { name: "renamed" }],
  "GET /api/instances/{id}/file": ["private"],
  "POST /api/instances/{id}/file/link": ["private"],
  "POST /api/tasks": ["private"],
  "GET /api/tasks/{id}": ["private"],
  "GET /api/tasks/{id}/history": ["private"],
  "GET /api/tasks/{id}/events": ["private"],
  "GET /api/tasks/{id}/files/{kind}": ["private"],
  "POST /api/tasks/{id}/files/{kind}/link": ["private"],
  "PATCH /api/tasks/{id}": ["private", { published: true }],
  "POST /api/tasks/{id}/start": ["private"],
  "POST /api/tasks/{id}/continue": ["private"],
  "POST /api/tasks/{id}/cancel": ["private"],
  "DELETE /api/tasks/{id}": ["private"],
  "DELETE /api/instances/{id}": ["private"],
  "DELETE /api/tokens/{id}": ["private"],
  "GET /api/users": ["admin"],
  "PATCH /api/users/{id}": ["admin", { limits: { cores: 3 } }],
  "POST /api/users/{id}/reset": ["admin"],
  "DELETE /api/results/{id}": ["admin"],
  "DELETE /api/users/{id}": ["admin"],
};
const routesOf = (...kinds: string[]) => Object.keys(ROUTES).filter((route) => kinds.includes(ROUTES[route][0]));

interface Operation {
  security: object[];
  responses: Record<string, { content?: Record<string, { schema: object }> }>;
}

const server = new Server({ accounts: true });
const ids: Record<string, string> = {};
let operations: Record<string, Operation>;
let alice: Client;
let bob: Client;

beforeAll(async () => {
  await server.start();
  [alice, bob] = [await server.register("alice"), await server.register("bob")];
  const instance = await alice.upload("secret.rudy", sample("g05_60.rudy"));
  const task = await alice.solve(instance, { timeLimit: 0 });
  const token = await alice.call("POST", "/api/tokens", { name: "secret" });
  const account = await alice.call("GET", "/api/account");
  Object.assign(ids, { instances: instance.id, tasks: task.id, results: task.id, links: task.id });
  Object.assign(ids, { tokens: token.id, users: account.id });
  const { paths } = await server.visitor.call<{ paths: Record<string, object> }>("GET", "/api/openapi.json");
  operations = Object.fromEntries(
    Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
    ),
  );
});
afterAll(async () => {
  await server.remove();
  expect(server.errors).toBe("");
});

/** Calls a route on Alice's things, and checks that the answer is one that the document describes. */
async function attempt(client: Client, route: string, headers = {}): Promise<{ status: number; text: string }> {
  const [method, pattern] = route.split(" ");
  const path = pattern.replace("{id}", ids[pattern.split("/")[2]]).replace("{kind}", "solution");
  const query = route === "POST /api/instances" ? "?name=own.rudy" : "";
  const body = route === "POST /api/tasks" ? { instance: ids.instances, start: false } : ROUTES[route][1];
  const response = await client.fetch(method, path + query, body, headers);
  const [{ status }, text] = [response, await response.text()];
  const described = operations[route].responses[response.ok ? status : `${status}`.replace(/\d\d$/, "XX")];
  expect(described, `${route}: ${status} ${text}`).toBeDefined();
  if (response.headers.get("content-type")?.startsWith("application/json")) {
    expect(Value.Errors(described.content?.["application/json"].schema ?? false, JSON.parse(text)), route).toEqual([]);
  }
  expect(response.headers.has("set-cookie") || response.headers.has("access-control-allow-origin")).toBe(false);
  return { status, text };
}

async function expectAll(client: Client, routes: string[], status: number, headers = {}): Promise<void> {
  for (const route of routes) expect((await attempt(client, route, headers)).status, route).toBe(status);
}

test("the document is valid OpenAPI, and has just these routes", async () => {
  expect(await new Validator().validate(await server.visitor.call("GET", "/api/openapi.json"))).toEqual({
    valid: true,
  });
  expect(Object.keys(operations).sort()).toEqual(Object.keys(ROUTES).sort());
  expect(Object.keys(ROUTES).filter((route) => operations[route].security.length === 0)).toEqual(routesOf("public"));
});

test("with no token or a wrong one, only the public routes answer", async () => {
  const guarded = routesOf("own", "private", "admin");
  await expectAll(server.visitor, guarded, 401);
  for (const token of ["wrong", "bqs_wrong", "a.b", "%"]) {
    await expectAll(server.visitor, guarded, 401, { authorization: `Bearer ${token}` });
  }
  expect(await server.visitor.refusal("GET", `/api/tasks?token=${alice.token}`)).toMatch(/^401/);
});

test("no public route tells of what is not published", async () => {
  for (const route of routesOf("public")) {
    const { status, text } = await attempt(server.visitor, route);
    if (route.includes("{id}")) expect(status, route).toBe(404);
    expect(text, route).not.toMatch(/secret\.rudy|alice/);
  }
});

test("another user, and even an admin, finds nothing of a user's", async () => {
  const before = await alice.task({ id: ids.tasks });
  await expectAll(bob, routesOf("admin"), 403);
  for (const other of [bob, server.owner]) {
    await expectAll(other, routesOf("private"), 404);
    expect(await other.call("GET", `/api/tasks?instance=${ids.instances}`)).toEqual({ tasks: [], total: 0 });
    for (const route of routesOf("own")) {
      const { text } = await attempt(other, route);
      for (const secret of [...Object.values(ids), "secret"]) expect(text, route).not.toContain(secret);
    }
  }
  expect(await alice.task({ id: ids.tasks })).toEqual(before);
});

test("a page of another site or port is refused, whatever its token", async () => {
  for (const origin of ["https://example.org", "http://127.0.0.1:1", "null"]) {
    await expectAll(alice, Object.keys(ROUTES), 403, { origin });
  }
});

test("the same calls reach their target when the rightful user makes them", async () => {
  const conflicts = ["POST /api/tasks/{id}/start", "DELETE /api/instances/{id}", "DELETE /api/users/{id}"];
  const expectReached = async (client: Client, route: string): Promise<void> => {
    const { status } = await attempt(client, route);
    expect(status < 300 ? "done" : status, route).toBe(conflicts.includes(route) ? 409 : "done");
  };
  await alice.call("PATCH", `/api/tasks/${ids.tasks}`, { published: true });
  for (const route of ["GET /api/results", "GET /api/results/{id}/files/{kind}"])
    await expectReached(server.visitor, route);
  for (const route of routesOf("admin")) await expectReached(server.owner, route);
  for (const route of routesOf("private")) {
    // The continued task may have ended already, so another is cancelled.
    if (route.endsWith("/cancel")) ids.tasks = (await alice.submit({ id: ids.instances }, {}, { start: false })).id;
    await expectReached(alice, route);
  }
});
