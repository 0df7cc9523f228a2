import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findPackage(folder: string): string {
  const found = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
  return found ? folder : findPackage(dirname(folder));
}

/** The folder that holds `package.json`, whether this file runs from source or compiled. */
export const PACKAGE_FOLDER: string = findPackage(dirname(fileURLToPath(import.meta.url)));

/** Where addons are built. `BIQSOLVE_BUILD` moves it, for a read-only install or a second build. */
export const BUILD_FOLDER: string = process.env.BIQSOLVE_BUILD || join(PACKAGE_FOLDER, "build");
