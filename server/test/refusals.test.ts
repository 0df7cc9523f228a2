import { once } from "node:events";
import { readdirSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { PASSWORD, Server, sample, until } from "./support/server.js";

const server = new Server({ uploads: { megabytes: 1, memory: 300 }, local: { cores: 2, memory: 4000 } });
let instance: string;

beforeAll(async () => {
  instance = (await (await server.start()).owner.upload("g05_10.rudy")).id;
});
afterAll(async () => {
  await server.remove();
  expect(server.errors).toBe("");
});

const kept = () => readdirSync(join(server.data, "instances"));

/** Begins a request and never ends it, so an answer shows that the server did not wait for the body. */
function begin(path: string, headers: object, bytes = 0) {
  const sent = request(server.address + path, {
    method: "POST",
    headers: { authorization: `Bearer ${server.owner.token}`, ...headers },
  });
  sent.on("error", () => {}).write(Buffer.alloc(bytes, " "));
  return sent;
}

async function earlyRefusal(...start: Parameters<typeof begin>): Promise<string> {
  const sent = begin(...start);
  const [response] = (await once(sent, "response")) as IncomingMessage[];
  const { error } = JSON.parse(await text(response));
  sent.destroy();
  return `${response.statusCode} ${error}`;
}

describe("an oversized request", () => {
  const json = { "content-type": "application/json" };
  test.each([
    ["/api/instances?name=a", { "content-length": 1e12 }, 0, "413 an upload may have at most 1 MB"],
    ["/api/instances?name=a", {}, 2 ** 21, "413 an upload may have at most 1 MB"],
    ["/api/tasks", { ...json, "content-length": 1e9 }, 0, "413 this request's body may have at most 16384 bytes"],
    ["/api/tasks", json, 20_000, "413 Request body is too large"],
  ])("to %s with %o is refused before it has ended", async (path, headers, bytes, refusal) => {
    expect(await earlyRefusal(path, headers, bytes)).toBe(refusal);
    expect(kept()).toEqual([instance]);
  });

  test("is answered to a client that sends it all first", async () => {
    expect(await server.owner.refusal("POST", "/api/instances?name=a", Buffer.alloc(2 ** 25))).toMatch(
      /^413 an upload/,
    );
  });

  test("that shows only when it is unpacked ends the reader, and not the server", async () => {
    const packed = Buffer.concat(Array(400).fill(gzipSync(Buffer.alloc(2 ** 20, "1 2 3\n"))));
    expect(await server.owner.refusal("POST", "/api/instances?name=a.gz", packed)).toMatch(/^422 .*300 MB of memory/);
    expect(kept()).toEqual([instance]);
  });
});

describe("a malformed request", () => {
  test.each([
    [{ options: { proof: "/tmp/proof" } }, "400 options.proof must be boolean"],
    [{ options: { checkpoint: "../x" } }, '400 options has the unknown key "checkpoint"'],
    [
      { options: { bound: "low-rank --log x" } },
      "400 options.bound must be one of auto, low-rank, bundle, quasi-newton, linear",
    ],
    [{ options: { timeLimit: "5" } }, "400 options.timeLimit must be number"],
    [{ options: { timeLimit: -1 } }, "400 options.timeLimit must be >= 0"],
    [{ options: { threads: 1.5 } }, "400 options.threads must be integer"],
    [{ options: [] }, "400 options must be object"],
    [{ options: { method: "heuristic", proof: true } }, "400 the heuristic has no option proof"],
    [{ options: { threads: 3 } }, "403 the task asks for 3 cores, and the server has 2"],
    [{ options: { memory: 4001 } }, "403 the task asks for 4001 MB of memory, and the server has 4000"],
    [{ options: { ranks: 2 } }, "403 several ranks need a server that uses Slurm"],
    [{ name: "a\r\nBcc: b@example.org" }, "400 name must be one line, with no control characters"],
    [{ name: "n".repeat(201) }, "400 name must not have more than 200 characters"],
    [{ startAt: "tomorrow" }, '400 startAt must match format "date-time"'],
    [{ startAt: "9999-12-31T23:59:59-10:00" }, "400 startAt is not a time that can be waited for"],
    [{ owner: "another" }, '400 the body has the unknown key "owner"'],
    [{ instance: undefined }, "400 the body must have required properties instance"],
    [{ instance: "absent" }, "404 there is no such instance"],
  ])("for the task %j says what is wrong", async (body, refusal) => {
    expect(await server.owner.refusal("POST", "/api/tasks", { instance, ...body })).toBe(refusal);
  });

  test.each([
    ["{", "application/json", /^400 Body is not valid JSON/],
    ['{"__proto__": {"a": 1}}', "application/json", /^400/],
    ["[".repeat(8000) + "]".repeat(8000), "application/json", /^400 the body must be object/],
    [
      "instance=a",
      "application/x-www-form-urlencoded",
      /^415 the body must be sent as Content-Type: application\/json/,
    ],
    ["{}", "text/plain", /^415/],
  ])("with body %# is refused", async (body, type, refusal) => {
    expect(await server.owner.refusal("POST", "/api/tasks", Buffer.from(body), { "content-type": type })).toMatch(
      refusal,
    );
  });

  test.each([
    ["", "1", /^400 the query must have required properties name/],
    ["name=a%00b", "1", /^400 name must be one line/],
    ["name=a&name=b", "1", /^400 name must be string/],
    ["name=a&format=--log", "1", /^400 format must match/],
    ["name=a&format=none", "1", /^422 unknown format "none"; the formats are rudy/],
    ["name=a", "", /^400 the file is empty/],
    ["name=a.rudy", "3 2\n1 2 1\n2 3 x\n", /^422 a\.rudy.*3.*"x"/],
    ["name=a.rudy", "99999999999 1\n1 2 1\n", /^422 a\.rudy/],
    ["name=a.gz", "\x1f\x8b\x08\0\0", /^422 a\.gz/],
  ])("to upload ?%s with %j is refused, and leaves nothing", async (query, bytes, refusal) => {
    expect(await server.owner.refusal("POST", `/api/instances?${query}`, Buffer.from(bytes, "latin1"))).toMatch(
      refusal,
    );
    expect(kept()).toEqual([instance]);
  });

  test.each([
    ["/api/tasks?limit=many", /^400 limit must be integer/],
    ["/api/tasks?state=lost", /^400 state must be one of draft, queued/],
    ["/api/tasks/%", /^400/],
    ["/api/tasks/a/files/..%2F..%2Ftoken", /^400 kind must be one of solution/],
    ["/api/absent", /^404 there is no such route/],
    ["/token", /^404/],
  ])("for %s is refused", async (path, refusal) => {
    expect(await server.owner.refusal("GET", path)).toMatch(refusal);
  });

  test("under a foreign host name is refused", async () => {
    expect(await earlyRefusal("/api/tasks", { host: "example.org" })).toMatch(
      /^403 the server is not known by this name/,
    );
  });
});

test("an upload that is broken off leaves nothing", async () => {
  const sent = begin("/api/instances?name=a", { "content-length": 9000 }, 10);
  await until(() => kept().length === 2);
  sent.destroy();
  await until(() => kept().length === 1);
});

test("a file that takes too long to read is refused", async () => {
  const hasty = await new Server({ uploads: { seconds: 0.005 } }).start();
  onTestFinished(() => hasty.remove());
  expect(await hasty.owner.refusal("POST", "/api/instances?name=a", sample("g05_10.rudy"))).toMatch(/^422 .*0.005 s/);
});

test("too frequent requests are refused, for their sender alone", async () => {
  const strict = await new Server({ accounts: true, rates: { user: 20, visitor: 10, password: 3 } }).start();
  onTestFinished(() => strict.remove());
  const refusedOf = async (count: number, send: () => Promise<Response>) => {
    const refused = (await Promise.all(Array.from({ length: count }, send))).filter(({ status }) => status === 429);
    expect(Number(refused[0].headers.get("retry-after"))).toBeGreaterThan(0);
    expect((await refused[0].json()).error).toMatch(/^too many requests; try again in \d+ s$/);
    return refused.length;
  };
  const user = await strict.register("user");
  const guess = { email: "user@example.org", password: `not ${PASSWORD}` };
  expect(await refusedOf(5, () => strict.visitor.fetch("POST", "/api/auth/sign-in", guess))).toBe(3);
  expect(await refusedOf(30, () => user.fetch("GET", "/api/tasks"))).toBe(10);
  const wrong = { authorization: "Bearer guessed" };
  expect(await refusedOf(30, () => strict.visitor.fetch("GET", "/api/tasks", undefined, wrong))).toBeGreaterThanOrEqual(
    20,
  );
  expect((await strict.owner.fetch("GET", "/api/tasks")).status).toBe(200);
});
