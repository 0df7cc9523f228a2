/**
 * Finds and loads the addon: a local build, else a prebuilt one, else one that is built now, since npm may have run no
 * install scripts. Each file beside this one gives the types of one part of it.
 */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ADDON, PACKAGE_FOLDER, PREBUILT_ADDON } from "./paths.js";
import { SetupError } from "./setup-error.js";

let loaded: unknown;

/** The addon, as the part of it that the caller declares. */
export function addon<Part>(): Part {
  if (loaded === undefined) prepareAddon();
  return loaded as Part;
}

export function isAddonLoaded(): boolean {
  return loaded !== undefined;
}

/** Loads the addon, and returns the milliseconds spent on building it, which no time limit should count. */
export function prepareAddon(): number {
  loaded ??= existsSync(ADDON) ? load(ADDON) : prebuilt();
  if (loaded !== undefined) return 0;
  const start = process.uptime();
  build();
  loaded = load(ADDON);
  return 1000 * (process.uptime() - start);
}

function load(path: string): unknown {
  const module = { exports: {} };
  process.dlopen(module, path);
  return module.exports;
}

/** Undefined also if it was built against newer system libraries than these. */
function prebuilt(): unknown {
  try {
    return load(PREBUILT_ADDON);
  } catch {
    return undefined;
  }
}

function build(): void {
  const { spawnSync } = createRequire(import.meta.url)("node:child_process") as typeof import("node:child_process");
  const command = join(PACKAGE_FOLDER, "dist", "native", "build-command.js");
  const { status, stdout } = spawnSync(process.execPath, [command, "--first-run"], {
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });
  if (status !== 0) throw new SetupError(`the native addon could not be built: ${stdout.trim() || "it was stopped"}`);
}
