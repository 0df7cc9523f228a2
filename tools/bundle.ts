/**
 * Joins the compiled command into one CommonJS file, `dist/command.cjs`, which bin/biqsolve.cjs runs from V8's code
 * cache. Node takes longer to find, read and link the separate modules than the solver takes on a small instance.
 * Modules that are imported lazily still run only when they are asked for.
 */
import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { PACKAGE_FOLDER } from "../native/paths.js";

const DIST = join(PACKAGE_FOLDER, "dist");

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
  entryPoints: [join(DIST, "src", "cli", "main.js")],
  absWorkingDir: PACKAGE_FOLDER,
  bundle: true,
  write: false,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["ml-matrix"],
  supported: { "dynamic-import": false },
  banner: { js: '"use strict";' },
  plugins: [ownUrls, lazyChildProcess],
  logLevel: "warning",
});
const [{ text }] = outputFiles;
const partial = join(DIST, `command.${process.pid}`);
// The first line names the code, for the cache.
writeFileSync(partial, `// ${createHash("sha256").update(text).digest("hex").slice(0, 16)}\n${text}`);
renameSync(partial, join(DIST, "command.cjs"));
