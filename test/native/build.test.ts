import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { withBuildLock } from "../../native/build-lock.js";
import { commandIn, scratch } from "../support/command.js";

const folder = scratch();

test("a first run without a compiler says what to install", () => {
  const env = { BIQSOLVE_BUILD: join(folder, "empty"), CXX: "no-such-compiler" };
  const { status, stderr } = commandIn(folder).run(["solve", "-", "--format", "rudy"], { input: "2 1\n1 2 1\n", env });
  expect(status).toBe(1);
  expect(stderr).toMatch(/error: the native addon could not be built: no compiler named no-such-compiler.*install/);
});

test("builders take turns, and take over a lock whose holder is gone", async () => {
  const events: string[] = [];
  const work = async () => {
    events.push("in");
    await sleep(20);
    events.push("out");
  };
  await Promise.all([withBuildLock(folder, work), withBuildLock(folder, work)]);
  expect(events).toEqual(["in", "out", "in", "out"]);
  mkdirSync(join(folder, "lock"));
  await withBuildLock(folder, work, 1);
  expect(events).toHaveLength(6);
});
