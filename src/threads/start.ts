/** The one place where threads are started. */
import { join } from "node:path";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { PACKAGE_FOLDER } from "../../native/paths.js";

/** The modules under `src/` that are the program of a thread. */
export type ThreadProgram = "parallel/thread-main" | "heuristics/thread-main" | "library/thread-main";

/** The caller's own flags, such as --input-type or a test runner's loader, are not passed on. */
export function startThread(program: ThreadProgram, options: WorkerOptions): Worker {
  return new Worker(join(PACKAGE_FOLDER, "dist", "src", `${program}.js`), { ...options, execArgv: [] });
}
