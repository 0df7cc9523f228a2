/**
 * Joins the compiled command into one function, in `dist/command.cjs`, which bin/biqsolve.cjs runs from V8's code
 * cache. Node takes longer to find, read and link the separate modules than the solver takes on a small instance.
 * Modules that are imported lazily still run only when they are asked for.
 */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { PACKAGE_FOLDER } from "../native/paths.js";

const DIST = join(PACKAGE_FOLDER, "dist");
const MAIN = join(DIST, "src", "cli", "main.js");

/** Each module keeps the URL that it has outside the bundle, so that it finds the files beside it. */
const ownUrls: Plugin = {
  name: "own-urls",
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(DIST)) return undefined;
      const url = `new URL(${JSON.stringify(relative(DIST, path))}, require("node:url").pathToFileURL(__filename)).href`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url) };
    }),
};

/** Commander loads this module for a feature that we do not use, and it brings in all of Node's networking. */
const lazyChildProcess: Plugin = {
  name: "lazy-child-process",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /commander.lib/.test(importer) ? { path: "child_process", namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: 'module.exports = new Proxy({}, { get: (_, name) => require("node:child_process")[name] });',
    }));
  },
};

const { outputFiles } = await build({
  entryPoints: [MAIN],
  absWorkingDir: PACKAGE_FOLDER,
  bundle: true,
  write: false,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["ml-matrix"],
  supported: { "dynamic-import": false },
  banner: { js: '(function (require, __filename) { "use strict";' },
  footer: { js: "})" },
  plugins: [ownUrls, lazyChildProcess],
  logLevel: "warning",
});
const [{ text }] = outputFiles;
for (const name of readdirSync(DIST)) if (name.includes(".cache")) rmSync(join(DIST, name), { force: true });
replace(join(DIST, "command.cjs"), text);
// The compiler wipes this mark whenever it runs, so a bundle that is out of date is never used.
const mark = `// Bundled as ${createHash("sha256").update(text).digest("hex").slice(0, 16)}\n`;
replace(MAIN, readFileSync(MAIN, "utf8").replace(/\/\/ Bundled as.*\n/, "") + mark);

function replace(path: string, content: string): void {
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
}
