/**
 * The program behind `npm run build`. With `--first-run` it serves a package that came without its addon, and hands
 * any failure to its parent on standard output. With `--prebuilt` it leaves a copy for `npm pack` to carry.
 */
import { cpSync } from "node:fs";
import { buildAddon } from "./build.js";
import { buildMpiAddon, findWrapper } from "./mpi-build.js";
import { ADDON, PREBUILT_ADDON } from "./paths.js";

const firstRun = process.argv.includes("--first-run");
try {
  await buildAddon(() => firstRun && process.stderr.write("biqsolve: building the native addon; this happens once\n"));
  // The solver is whole without MPI, so a broken one is only reported.
  if (!firstRun && findWrapper())
    await buildMpiAddon().catch((error) => process.stderr.write(`warning: ${error.message}\n`));
  if (process.argv.includes("--prebuilt")) cpSync(ADDON, PREBUILT_ADDON);
} catch (error) {
  (firstRun ? process.stdout : process.stderr).write(`${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
}
