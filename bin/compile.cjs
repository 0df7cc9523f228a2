/**
 * Compiles the TypeScript of a checkout or git install for which npm ran no scripts. The result appears whole or not
 * at all, so any number of processes may start at once.
 */
const { existsSync, mkdtempSync, renameSync, rmSync } = require("node:fs");
const { dirname, join } = require("node:path");

const PACKAGE_FOLDER = dirname(__dirname);
const DIST = join(PACKAGE_FOLDER, "dist");

exports.compileIfMissing = () => {
  if (existsSync(DIST)) return;
  const { execFileSync } = require("node:child_process");
  let scratch;
  try {
    const tsc = join(dirname(require.resolve("typescript/package.json")), "bin", "tsc");
    scratch = mkdtempSync(join(PACKAGE_FOLDER, ".dist-"));
    const args = [tsc, "--project", PACKAGE_FOLDER, "--outDir", join(scratch, "dist")];
    execFileSync(process.execPath, args);
    renameSync(join(scratch, "dist"), DIST);
    // Only a checkout has the bundler, and without a bundle the command merely starts later.
    const bundler = join(DIST, "tools", "bundle.js");
    if (existsSync(bundler)) execFileSync(process.execPath, [bundler]);
  } catch (cause) {
    const message = `biqsolve is not built; run: cd ${JSON.stringify(PACKAGE_FOLDER)} && npm install && npm run build`;
    if (!existsSync(DIST)) throw new Error(message, { cause });
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
};
