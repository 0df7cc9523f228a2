/**
 * Joins the compiled command and its threads into one function, in `dist/command.cjs`, which bin/biqsolve.cjs runs from V8's code
 * cache. Node takes longer to find, read and link the separate modules than the solver takes on a small instance.
 * Modules that are imported lazily still run only when they are asked for.
 */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { PACKAGE_FOLDER } from "../native/paths.js";
import { THREAD_PROGRAMS } from "../src/threads/start.js";

const DIST = join(PACKAGE_FOLDER, "dist");
const MAIN = join(DIST, "src", "cli", "main.js");
const PROGRAMS = ["cli/main", "bridge/main", ...THREAD_PROGRAMS];

const MODULES = readdirSync(DIST, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".js"))
  .sort();

/**
 * Each module keeps the URL that it has outside the bundle, so that it finds the files beside it, and tells the launcher
 * that it has run.
 */
const ownModules: Plugin = {
  name: "own-modules",
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(DIST)) return undefined;
      const url = `new URL(${JSON.stringify(relative(DIST, path))}, require("node:url").pathToFileURL(__filename)).href`;
      // The first URL of a process is slow to make, and most runs need only a path.
      const ownPath = `require("node:path").join(__filename, "..", ${JSON.stringify(relative(DIST, path))})`;
      const source = readFileSync(path, "utf8").replaceAll("fileURLToPath(import.meta.url)", ownPath);
      return {
        contents: `${source.replaceAll("import.meta.url", url)}\n$hasRun[${MODULES.indexOf(relative(DIST, path))}] = 1;`,
      };
    }),
};

/** These are slow to load, with Node's networking, streams and ES module loader behind them, and many runs call nothing in them. */
const LAZY: Readonly<Record<string, readonly string[]>> = {
  "node:child_process": ["spawn", "spawnSync"],
  "node:crypto": ["createHash", "randomUUID"],
  "node:module": ["createRequire"],
  "node:os": ["availableParallelism"],
};

/** These are themselves loaded only when needed, and take other things from the same modules. */
const NEEDS_MORE = /(build|mpi.index)\.js$/;

const lazyBuiltIns: Plugin = {
  name: "lazy-built-ins",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path, importer, namespace }) =>
      namespace !== "lazy" && LAZY[path] && !NEEDS_MORE.test(importer) ? { path, namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: LAZY[path]
        .map((name) => `export const ${name} = (...args) => require("${path}").${name}(...args);`)
        .join("\n"),
    }));
  },
};

const { outputFiles } = await build({
  stdin: {
    contents: PROGRAMS.map((name) => `if (program === "${name}") require("./src/${name}.js");`).join("\n"),
    resolveDir: DIST,
  },
  absWorkingDir: PACKAGE_FOLDER,
  bundle: true,
  write: false,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["highs", "ml-matrix"],
  supported: { "dynamic-import": false },
  minify: true,
  legalComments: "eof",
  banner: { js: '(function (require, __filename, program, $hasRun) { "use strict";' },
  footer: { js: "})" },
  plugins: [ownModules, lazyBuiltIns],
  logLevel: "warning",
});
// ASCII is the quickest to load, and esbuild leaves other characters only in regular expressions.
const text = outputFiles[0].text.replace(
  /[\x80-\uffff]/g,
  (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
for (const name of readdirSync(DIST)) if (name.includes(".cache")) rmSync(join(DIST, name), { force: true });
replace(join(DIST, "command.cjs"), text);
// The compiler wipes this mark whenever it runs, so a bundle that is out of date is never used.
const mark = `// Bundled as ${createHash("sha256").update(text).digest("hex").slice(0, 16)}\n`;
replace(MAIN, readFileSync(MAIN, "utf8").replace(/\/\/ Bundled as.*\n/, "") + mark);

function replace(path: string, content: string): void {
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
}
