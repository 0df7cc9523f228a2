/** Runs the built command as a user would, in a scratch folder. */
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";

export const COMMAND = join(PACKAGE_FOLDER, "bin", "biqsolve.cjs");

/** A folder that is removed after the file's tests. Call it at the top of a test file. */
export function scratch(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, "biqsolve-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The same in memory, where the system has that: for thousands of small proofs, each of which waits for its disk. */
export function scratchInMemory() {
  try {
    return scratch("/dev/shm");
  } catch {
    return scratch();
  }
}

export function commandIn(cwd: string) {
  const run = (args: string[], { input = "" as string | Buffer, env = {} } = {}) =>
    spawnSync(COMMAND, args, { cwd, input, env: { ...process.env, ...env }, encoding: "utf8" });
  const json = (...args: string[]) => {
    const { status, stdout, stderr } = run([...args, "--json"]);
    if (status !== 0) throw new Error(`status ${status}: ${stderr}`);
    return JSON.parse(stdout);
  };
  const start = (args: string[]) => spawn(COMMAND, args, { cwd });
  return { run, json, start };
}
