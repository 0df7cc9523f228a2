#!/bin/sh
":" //; unset NODE_EXTRA_CA_CERTS; export GLIBC_TUNABLES="${GLIBC_TUNABLES-glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216}"; exec node "$0" "$@"
// The line above is for the shell, and the rest for Node. Where the first variable is set, as behind many proxies, Node
// takes twice as long to start, parsing certificates that a program which opens no connection has no use for. The
// second lets the heap grow by huge pages, as page faults are otherwise a tenth of a short solve.

/**
 * Starts the command, Python's helper process or a thread: from the bundle of tools/bundle.ts if that is up to date,
 * and else from the compiled modules.
 */
const fs = require("node:fs");
const { join } = require("node:path");

const DIST = join(__dirname, "..", "dist");
const isThread = process.argv[2] === "--thread" && !require("node:worker_threads").isMainThread;
const PROGRAM = isThread ? process.argv[3] : process.argv[2] === "--bridge" ? "bridge/main" : "cli/main";
/** Milliseconds. In a longer solve V8 discards the code that ran only at the start, which a cache needs most. */
const SAVED_WITHIN = 1000;
/** A cache begins with so many bytes, one for each module of the bundle: whether it has run. */
const MODULE_FLAGS = 2048;

function read(path) {
  try {
    return fs.readFileSync(path);
  } catch {
    return undefined;
  }
}

/**
 * A solve leaves V8's compiled code for later runs, if it ran a module that none before it did. Where that cannot be
 * written, they compile it again. The Python package names another folder for it, since pip removes only the files that
 * it installed.
 */
function runBundle(name) {
  const { Script } = require("node:vm");
  const filename = join(DIST, "command.cjs");
  const cache = join(process.env.BIQSOLVE_CODE_CACHE || DIST, `${name}-${process.arch}-${process.version}.cache`);
  const saved = read(cache);
  const script = new Script(fs.readFileSync(filename, "latin1"), { filename, cachedData: saved?.subarray(MODULE_FLAGS) });
  const known = script.cachedDataRejected === false ? saved.subarray(0, MODULE_FLAGS) : Buffer.alloc(MODULE_FLAGS);
  const hasRun = Buffer.from(known);
  if (process.argv[2] === "solve") {
    const atExit = (status) => status === 0 && !hasRun.equals(known) && save(cache, hasRun, script);
    process.on("exit", atExit);
    setTimeout(() => {
      process.off("exit", atExit);
      atExit(0);
    }, SAVED_WITHIN).unref();
  }
  script.runInThisContext()(require, filename, PROGRAM, hasRun);
}

function save(cache, hasRun, script) {
  const partial = `${cache}.${Math.random().toString(36).slice(2)}`;
  try {
    fs.mkdirSync(join(cache, ".."), { recursive: true });
    const file = fs.openSync(partial, "wx");
    fs.writeFileSync(file, Buffer.concat([hasRun, script.createCachedData()]));
    fs.fsyncSync(file);
    fs.renameSync(partial, cache);
  } catch {
    if (fs.existsSync(partial)) fs.unlinkSync(partial);
  }
}

const bundle = /\/\/ Bundled as (\w+)\n$/.exec(read(join(DIST, "src", "cli", "main.js")) ?? "");
if (bundle && !process.env.BIQSOLVE_DEBUG) runBundle(bundle[1]);
else {
  try {
    require("./compile.cjs").compileIfMissing();
    import(`../dist/src/${PROGRAM}.js`);
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exitCode = 1;
  }
}
