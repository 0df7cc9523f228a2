/** How many cores this process may use: those of its affinity mask, less where a container's CPU quota is smaller. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { posix } from "node:path";

export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.round(quotaCores())));
}

/** The tightest quota of this process's control group and those above it, in either version of cgroups. */
export function quotaCores(read: (path: string) => string = readOrNothing): number {
  let cores = Infinity;
  for (const line of read("/proc/self/cgroup").split("\n")) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (!group || (controllers !== "" && !controllers.split(",").includes("cpu"))) continue;
    for (let folder = group; ; folder = posix.dirname(folder)) {
      const file = (name: string): string => read(posix.join("/sys/fs/cgroup", controllers, folder, name));
      const limit =
        controllers === "" ? file("cpu.max").split(" ") : [file("cpu.cfs_quota_us"), file("cpu.cfs_period_us")];
      const share = Number(limit[0]) / Number(limit[1]);
      if (share > 0) cores = Math.min(cores, share);
      if (folder === "/") break;
    }
  }
  return cores;
}

function readOrNothing(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
