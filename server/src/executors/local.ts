/**
 * Runs jobs on this machine, each in a process group of its own, which outlives the server.
 *
 * Every process of a job inherits an open named pipe, and the job is alive as long as the pipe has a reader. Unlike a
 * process id, that cannot be mistaken after a reboot, and it holds from before the job is forked.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, existsSync, openSync, statSync } from "node:fs";
import { mkdir, readdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { warn } from "../refusal.js";
import { MEGABYTE, type Settings } from "../settings.js";
import { ENVIRONMENT, execute } from "../solver/command.js";
import { JOB_FILES, textOf } from "../store/files.js";
import type { Cause, Executor, Job, JobState } from "./executor.js";

const PIPE = "alive";
const SPARE_PIPES = 32;
const GROUP = "group";
const MEMORY_CHECK_MILLISECONDS = 500;

export class LocalExecutor implements Executor {
  readonly name = "local";
  readonly budget: Executor["budget"];
  readonly leastFileLimit = MEGABYTE;
  readonly pollMilliseconds = 200;
  readonly setup = [`echo $$ >${GROUP}`];
  readonly launcher = (): string[] => [];
  private readonly causes = new Map<string, Cause>();
  private readonly nice: number;
  private nextMemoryCheck = 0;

  constructor(
    { cores, memory, nice }: Settings["local"],
    private readonly spareFolder: string,
  ) {
    this.nice = nice;
    this.budget = { cores, memory, jobs: Infinity, ranks: 1 };
  }

  async check(): Promise<void> {
    await memoryByGroup().catch((cause) => {
      throw new Error("the local executor needs the program ps (Debian: procps)", { cause });
    });
  }

  async start({ task, folder }: Job, onEnd: () => void): Promise<{ id: null; state: JobState }> {
    const pipe = join(folder, PIPE);
    this.causes.delete(task);
    await rm(join(folder, GROUP), { force: true });
    if (!existsSync(pipe)) await rename(await this.sparePipe(), pipe);
    const reader = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      const child = spawn("nice", ["-n", `${this.nice}`, "bash", JOB_FILES.script], {
        cwd: folder,
        env: ENVIRONMENT,
        detached: true,
        stdio: ["ignore", "ignore", "ignore", reader],
      });
      child.on("exit", onEnd).unref();
      await once(child, "spawn");
    } finally {
      closeSync(reader);
    }
    return { id: null, state: { phase: "running" } };
  }

  async poll(jobs: readonly Job[]): Promise<JobState[]> {
    await this.enforceLimits(jobs.filter(isAlive)).catch((error) => warn("checking the jobs' limits", error));
    return jobs.map((job) =>
      isAlive(job) ? { phase: "running" } : { phase: "ended", cause: this.causes.get(job.task) },
    );
  }

  async signal(job: Job, how: "stop" | "kill"): Promise<void> {
    const group = await groupOf(job);
    try {
      if (group > 1 && isAlive(job)) process.kill(-group, how === "stop" ? "SIGTERM" : "SIGKILL");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }

  /** Pipes are made in batches, since each fork holds up the server. */
  private async sparePipe(): Promise<string> {
    const cwd = this.spareFolder;
    await mkdir(cwd, { recursive: true });
    const [name] = await readdir(cwd);
    if (name === undefined)
      await execute(
        "mkfifo",
        Array.from({ length: SPARE_PIPES }, (_, at) => `${at}`),
        { cwd },
      );
    return join(cwd, name ?? "0");
  }

  /** Memory is measured, and not limited by the kernel: OpenBLAS spins for ever when it is refused address space. */
  private async enforceLimits(jobs: readonly Job[]): Promise<void> {
    const due = jobs.filter((job) => ageOf(job) > MEMORY_CHECK_MILLISECONDS);
    if (due.length === 0 || performance.now() < this.nextMemoryCheck) return;
    this.nextMemoryCheck = performance.now() + MEMORY_CHECK_MILLISECONDS;
    const megabytes = await memoryByGroup();
    for (const job of due) {
      const isLarge = (megabytes.get(await groupOf(job)) ?? 0) > job.memory;
      if (!isLarge && ageOf(job) < job.seconds * 1000) continue;
      this.causes.set(job.task, isLarge ? "out-of-memory" : "out-of-time");
      await this.signal(job, "kill");
    }
  }
}

function isAlive({ folder }: Job): boolean {
  try {
    closeSync(openSync(join(folder, PIPE), constants.O_WRONLY | constants.O_NONBLOCK));
    return true;
  } catch (error) {
    if (["ENXIO", "ENOENT"].includes(`${(error as NodeJS.ErrnoException).code}`)) return false;
    throw error;
  }
}

/** 0 until the script has begun. */
async function groupOf({ folder }: Job): Promise<number> {
  return Number(await textOf(join(folder, GROUP)));
}

function ageOf({ folder }: Job): number {
  return Date.now() - statSync(join(folder, JOB_FILES.script)).mtimeMs;
}

async function memoryByGroup(): Promise<Map<number, number>> {
  const { stdout } = await execute("ps", ["-A", "-o", "pgid=", "-o", "rss="], { maxBuffer: 64 * MEGABYTE });
  const megabytes = new Map<number, number>();
  for (const [, group, kilobytes] of stdout.matchAll(/(\d+) +(\d+)/g)) {
    megabytes.set(Number(group), (megabytes.get(Number(group)) ?? 0) + Number(kilobytes) / 1024);
  }
  return megabytes;
}
