/**
 * Builds the MPI addon with the site's compiler wrapper. MPI libraries differ in their binary interfaces, and a cluster
 * has several, so each wrapper gets an addon of its own and `module load` chooses among them.
 */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { PACKAGE_FOLDER, USUAL_BUILD_FOLDER, writableBuildFolder } from "./paths.js";
import { SetupError } from "./setup-error.js";

const SOURCE = join(PACKAGE_FOLDER, "native", "mpi", "mpi.cc");
const HOW_TO_GET_IT =
  "install one (Debian: apt install libopenmpi-dev openmpi-bin, or libmpich-dev mpich; on a cluster: module load), " +
  "or name its C++ compiler wrapper in MPICXX";

/** The path of the wrapper that `MPICXX` names, or else of the usual one. */
export function findWrapper(): string | undefined {
  const { MPICXX, PATH = "" } = process.env;
  const folders = MPICXX?.includes("/") ? ["."] : PATH.split(delimiter).filter(Boolean);
  return (MPICXX ? [MPICXX] : ["mpicxx", "mpic++"])
    .flatMap((name) => folders.map((folder) => resolve(folder, name)))
    .find((path) => existsSync(path));
}

/** Returns the addon's path, after building it if need be. Many ranks may call this at once. */
export async function buildMpiAddon(): Promise<string> {
  const wrapper = findWrapper();
  const [usual, writable] = [join(USUAL_BUILD_FOLDER, "mpi"), writableBuildFolder("mpi")];
  if (!wrapper) return builtElsewhere([writable, usual]);
  const name = `${createHash("sha256").update(realpathSync(wrapper)).digest("hex").slice(0, 12)}.node`;
  const isFresh = (path: string): boolean => existsSync(path) && statSync(path).mtimeMs >= statSync(SOURCE).mtimeMs;
  const addon = join(writable, name);
  const fresh = [join(usual, name), addon].find(isFresh);
  if (fresh) return fresh;
  const { compile, compilerFlags, LINK_FLAGS } = await import("./build.js");
  const { withBuildLock } = await import("./build-lock.js");
  const args = [...compilerFlags(), "-O1", "-DOMPI_SKIP_MPICXX", "-DMPICH_SKIP_MPICXX", SOURCE, ...LINK_FLAGS];
  await withBuildLock(writable, async () => {
    if (!isFresh(addon)) await compile(wrapper, args, addon);
  });
  return addon;
}

/** Compute nodes often have the library but no compiler. They use what a login node built, if the choice is clear. */
function builtElsewhere(folders: readonly string[]): string {
  const { MPICXX } = process.env;
  const addonsIn = (folder: string): string[] =>
    (existsSync(folder) ? readdirSync(folder) : []).filter((name) => name.endsWith(".node"));
  const names = new Set(folders.flatMap(addonsIn));
  const [path] = [...names].flatMap((name) => folders.map((folder) => join(folder, name))).filter(existsSync);
  if (names.size === 1 && !MPICXX) return path;
  throw new SetupError(`--mpi needs an MPI library, and ${MPICXX || "mpicxx"} was not found; ${HOW_TO_GET_IT}`);
}
