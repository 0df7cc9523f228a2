/** Finds and loads the addon. Each file beside this one gives the types of one part of it. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { BUILD_FOLDER } from "./paths.js";
import { SetupError } from "./setup-error.js";

let loaded: unknown;

/** The addon, as the part of it that the caller declares. */
export function addon<Part>(): Part {
  loaded ??= load();
  return loaded as Part;
}

function load(): unknown {
  const path = join(BUILD_FOLDER, "biqsolve.node");
  if (!existsSync(path)) throw new SetupError("the native addon is not built; run: npm run build");
  return createRequire(import.meta.url)(path);
}
