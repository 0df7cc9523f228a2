/** Finds a test's own solvers through /proc, so that what the server believes of them plays no part. */
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";

export interface Solver {
  readonly pid: number;
  readonly group: number;
  readonly task: string;
}

/** The processes of the command that work in a task's folder under `data`. */
export function solversIn(data: string): Solver[] {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const folder = readlinkSync(`/proc/${pid}/cwd`);
      if (dirname(folder) !== join(data, "tasks")) return [];
      if (!/^node\0[^\0]*biqsolve\.cjs\0/.test(readFileSync(`/proc/${pid}/cmdline`, "utf8"))) return [];
      const group = Number(readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ")[2]);
      return { pid: Number(pid), group, task: basename(folder) };
    } catch {
      return [];
    }
  });
}

/** Kills a local job with its script, as a power cut would. */
export function killJob({ group }: Solver): void {
  try {
    process.kill(-group, "SIGKILL");
  } catch {
    // It has just ended.
  }
}
