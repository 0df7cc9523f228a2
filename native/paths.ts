import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

function findPackage(folder: string): string {
  const found = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
  return found ? folder : findPackage(dirname(folder));
}

/** The folder that holds `package.json`, whether this file runs from source or compiled. */
export const PACKAGE_FOLDER: string = findPackage(dirname(fileURLToPath(import.meta.url)));

const ADDON_NAME = "biqsolve.node";

/** Where addons are built if that can be done. `BIQSOLVE_BUILD` moves it, for a second build. */
export const USUAL_BUILD_FOLDER: string = resolve(process.env.BIQSOLVE_BUILD || join(PACKAGE_FOLDER, "build"));

/**
 * Where to build what belongs in this part of the usual folder. An install that this user cannot write to is built in
 * the user's cache, in a folder of that install's own.
 */
export function writableBuildFolder(part = ""): string {
  const usual = join(USUAL_BUILD_FOLDER, part);
  const { BIQSOLVE_BUILD, XDG_CACHE_HOME, HOME } = process.env;
  const cache = XDG_CACHE_HOME || (HOME && join(HOME, ".cache"));
  if (BIQSOLVE_BUILD || !cache || canWrite(usual)) return usual;
  const { ino, ctimeMs } = statSync(join(PACKAGE_FOLDER, "package.json"));
  return join(cache, "biqsolve", `${process.arch}-${ino}-${Math.round(ctimeMs)}`, part);
}

/** Whether the folder can be written to, or else made. */
function canWrite(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT" && canWrite(dirname(folder));
  }
}

/** Where the solver's addon is, or will be built. */
export const BUILD_FOLDER: string = existsSync(join(USUAL_BUILD_FOLDER, ADDON_NAME))
  ? USUAL_BUILD_FOLDER
  : writableBuildFolder();

export const ADDON: string = join(BUILD_FOLDER, ADDON_NAME);

/** Where a packed release carries the addon for this platform, if it carries one. */
export const PREBUILT_ADDON: string = join(PACKAGE_FOLDER, "prebuilds", `${process.platform}-${process.arch}.node`);
