/** The one place where threads are started. */
import { join } from "node:path";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { PACKAGE_FOLDER } from "../../native/paths.js";

/** The modules under `src/` that are the program of a thread. */
export const THREAD_PROGRAMS = [
  "parallel/thread-main",
  "heuristics/thread-main",
  "library/thread-main",
  "bridge/thread-main",
] as const;

/**
 * A thread runs from the command's bundle and its code cache, which halves the time that it takes to start, unless it
 * must import modules of the caller's. The caller's flags, such as --input-type or a test runner's loader, are not
 * passed on.
 */
export function startThread(
  program: (typeof THREAD_PROGRAMS)[number],
  options: WorkerOptions,
  mayBundle = true,
): Worker {
  const file = mayBundle ? ["bin", "biqsolve.cjs"] : ["dist", "src", `${program}.js`];
  return new Worker(join(PACKAGE_FOLDER, ...file), { ...options, argv: ["--thread", program], execArgv: [] });
}
