import { spawn, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { compile, compilerFlags } from "../../native/build.js";
import { withBuildLock } from "../../native/build-lock.js";
import { checkingThreads } from "../../native/mpi/index.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { COMMAND, commandIn, scratch } from "../support/command.js";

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

test.each(["-ffast-math", "-Ofast", "-funsafe-math-optimizations", "-ffinite-math-only", "-fassociative-math"])(
  "a build with %s is refused",
  (flag) => {
    vi.stubEnv("CXXFLAGS", `-g ${flag} -fno-fast-math`);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(compilerFlags).toThrow(`CXXFLAGS holds ${flag},`);
  },
);

test("unsafe arithmetic that a compiler wrapper adds is refused by the sources", async () => {
  const build = (...flags: string[]) =>
    compile(
      process.env.CXX || "c++",
      [...compilerFlags(), ...flags, "-E", "-xc++", "/dev/null"],
      join(folder, "empty.ii"),
    );
  await build();
  for (const flag of ["-ffast-math", "-ffinite-math-only"]) await expect(build(flag)).rejects.toThrow(/needs IEEE/);
});

/** A copy of the package's native part, and a compiler that only notes its arguments and writes its outputs. */
function installation(name: string) {
  const root = join(folder, name);
  for (const part of [
    "package.json",
    "native",
    "dist/native",
    "node_modules/node-addon-api/package.json",
    "node_modules/node-api-headers/package.json",
  ])
    cpSync(join(PACKAGE_FOLDER, part), join(root, part), { recursive: true });
  const [compiler, log] = [join(root, "compiler"), join(root, "log")];
  const script = `#!/bin/sh
echo "$@" >> "${log}"
while [ $# -gt 0 ]; do
  case "$1" in -MF) rule="$2" ;; -c) echo "object: $2" > "$rule" ;; -o) : > "$2" ;; esac
  shift
done`;
  writeFileSync(compiler, script, { mode: 0o755 });
  /** Calls an exported function in a process of its own. Returns its result, and the compiler's runs. */
  const call = (file: string, name: string, env = {}, user = {}) => {
    writeFileSync(log, "");
    chmodSync(log, 0o666);
    const program = `import("./dist/native/${file}").then((m) => m.${name}()).then(console.log, (e) => console.log(e.message))`;
    const { stdout } = spawnSync(process.execPath, ["-e", program], {
      cwd: root,
      env: { PATH: process.env.PATH, CXX: compiler, MPICXX: compiler, ...env },
      encoding: "utf8",
      ...user,
    });
    return { result: stdout.trim(), runs: readFileSync(log, "utf8").split("\n").slice(0, -1) };
  };
  return { root, call };
}

test("sources are found in any folder, and objects whose source has gone are not linked", () => {
  const { root, call } = installation("moving");
  const build = (env = {}) => call("build.js", "buildAddon", env).runs;
  const deep = join(root, "native/src/new/deep");
  mkdirSync(deep, { recursive: true });
  writeFileSync(join(deep, "state.cc"), "");
  const first = build();
  expect(first.at(-1)).toContain("new/deep/state.cc");
  expect(build()).toEqual([]);
  rmSync(deep, { recursive: true });
  expect(build()).toEqual([expect.not.stringContaining("new/deep")]);
  expect(build({ CXXFLAGS: "-g" })).toHaveLength(first.length - 1);
});

test("a read-only install builds its MPI addon in the cache, unless it has one", () => {
  const { root, call } = installation("read-only");
  const [build, cache] = [join(root, "build"), join(root, "cache")];
  for (const made of [build, cache]) mkdirSync(made);
  writeFileSync(join(build, "biqsolve.node"), "");
  chmodSync(folder, 0o755);
  chmodSync(cache, 0o777);
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
  const asReader = (env: object) => {
    chmodSync(build, 0o555);
    const outcome = call("mpi-build.js", "buildMpiAddon", env, user);
    chmodSync(build, 0o755);
    return outcome;
  };
  const { result, runs } = asReader({ XDG_CACHE_HOME: cache });
  expect([result.startsWith(join(cache, "biqsolve")), runs.length]).toEqual([true, 1]);
  expect(asReader({ XDG_CACHE_HOME: cache })).toEqual({ result, runs: [] });
  expect(asReader({ XDG_CACHE_HOME: cache, MPICXX: "", PATH: "" })).toEqual({ result, runs: [] });
  expect(asReader({}).result).toMatch(/cannot build in .*BIQSOLVE_BUILD/);
  expect(readdirSync(build)).toEqual(["biqsolve.node"]);
  const own = call("mpi-build.js", "buildMpiAddon").result;
  expect(asReader({ XDG_CACHE_HOME: cache })).toEqual({ result: own, runs: [] });
});

test("a long solve leaves its code cache while it runs, before the start-up's code is discarded", async () => {
  const cache = join(folder, "code-cache");
  commandIn(folder).run(["generate", "g05", "--size", "300", "--output", "hard.rudy"]);
  const env = { ...process.env, BIQSOLVE_CODE_CACHE: cache };
  const child = spawn(COMMAND, ["solve", "hard.rudy", "--threads", "1"], { cwd: folder, env, stdio: "ignore" });
  onTestFinished(() => void child.kill("SIGKILL"));
  await vi.waitFor(() => expect(readdirSync(cache)).toEqual([expect.stringMatching(/\.cache$/)]), 30_000);
  expect(child.exitCode).toBeNull();
});

test("the code cache is written again only by a solve that runs further modules", () => {
  const cache = join(folder, "growing-cache");
  const cacheAfter = (name: string) => {
    const args = ["solve", join(PACKAGE_FOLDER, "instances", name), "--threads", "1"];
    commandIn(folder).run(args, { env: { BIQSOLVE_CODE_CACHE: cache } });
    return statSync(join(cache, readdirSync(cache)[0]));
  };
  const [first, same, grown, last] = ["g05_10.rudy", "g05_10.rudy", "equalities_20.lp", "g05_10.rudy"].map(cacheAfter);
  expect([same.ino, last.ino]).toEqual([first.ino, grown.ino]);
  expect(grown.size).toBeGreaterThan(first.size);
});

test("an MPI library without thread support is refused", () => {
  const join = (allowsThreads: boolean) =>
    checkingThreads({ join: () => ({ rank: 1, size: 2, allowsThreads }) }).join();
  expect(join(true)).toEqual({ rank: 1, size: 2 });
  expect(() => join(false)).toThrow(/MPI_THREAD_FUNNELED/);
});
