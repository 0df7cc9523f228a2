/** The program behind `npm run build`, and behind the first run of a package that came without its addon. */
import { buildAddon } from "./build.js";

try {
  await buildAddon();
} catch (error) {
  process.stderr.write(`${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
}
