/** Lets one of several processes that start at once, such as the ranks of a job, build while the others wait. */
import { accessSync, constants, mkdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SetupError } from "./setup-error.js";

const BEAT_MS = 500;

/**
 * The holder touches the lock as it works, and a lock that stays untouched is taken over. Two holders would only waste
 * time, as every output is renamed into place.
 */
export async function withBuildLock(folder: string, work: () => Promise<void>, missedBeats = 40): Promise<void> {
  const lock = join(folder, "lock");
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(`cannot build in ${folder} (${code}); name a folder that can be written to in BIQSOLVE_BUILD`);
  }
  for (let missed = 0, seen: number | undefined; !mkdirSync(lock, { recursive: true }) && missed < missedBeats; ) {
    await sleep(BEAT_MS);
    const touched = statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
    missed = touched === seen ? missed + 1 : 0;
    seen = touched;
  }
  const beat = setInterval(() => {
    mkdirSync(lock, { recursive: true });
    utimesSync(lock, new Date(), new Date());
  }, BEAT_MS);
  try {
    await work();
  } finally {
    clearInterval(beat);
    rmSync(lock, { recursive: true, force: true });
  }
}
