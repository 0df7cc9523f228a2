import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

function findPackage(folder: string): string {
  const found = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
  return found ? folder : findPackage(dirname(folder));
}

/** The folder that holds `package.json`, whether this file runs from source or compiled. */
export const PACKAGE_FOLDER: string = findPackage(dirname(fileURLToPath(import.meta.url)));

/** An install that this user cannot write to is built in the user's cache, in a folder of that install's own. */
function defaultBuildFolder(): string {
  const own = join(PACKAGE_FOLDER, "build");
  try {
    if (!existsSync(own)) accessSync(PACKAGE_FOLDER, constants.W_OK);
    return own;
  } catch {
    const { XDG_CACHE_HOME, HOME } = process.env;
    const { ino, ctimeMs } = statSync(join(PACKAGE_FOLDER, "package.json"));
    const cache = XDG_CACHE_HOME || (HOME && join(HOME, ".cache"));
    return cache ? join(cache, "biqsolve", `${process.arch}-${ino}-${Math.round(ctimeMs)}`) : own;
  }
}

/** Where addons are built. `BIQSOLVE_BUILD` moves it, for a second build. */
export const BUILD_FOLDER: string = resolve(process.env.BIQSOLVE_BUILD || defaultBuildFolder());

export const ADDON: string = join(BUILD_FOLDER, "biqsolve.node");

/** Where a packed release carries the addon for this platform, if it carries one. */
export const PREBUILT_ADDON: string = join(PACKAGE_FOLDER, "prebuilds", `${process.platform}-${process.arch}.node`);
