/**
 * Submits jobs to Slurm, which schedules them. They are found again by name, since the server may be killed before it
 * has noted an id. All runs of a task share the name, and `singleton` keeps any two of them from running at once.
 */
import { userInfo } from "node:os";
import { messageOf } from "../refusal.js";
import { MEGABYTE, type Settings } from "../settings.js";
import { ENVIRONMENT, execute } from "../solver/command.js";
import { runName } from "../solver/job-script.js";
import { JOB_FILES } from "../store/files.js";
import { type Cause, type Executor, type Job, JobRefused, type JobState } from "./executor.js";

const ENDED = new Map<string, Cause | undefined>([
  ["COMPLETED", undefined],
  ["FAILED", undefined],
  ["CANCELLED", "cancelled"],
  ["TIMEOUT", "out-of-time"],
  ["DEADLINE", "out-of-time"],
  ["OUT_OF_MEMORY", "out-of-memory"],
  ["NODE_FAIL", "node-lost"],
  ["BOOT_FAIL", "node-lost"],
  ["PREEMPTED", "node-lost"],
]);
const RUNNING = ["RUNNING", "COMPLETING", "SIGNALING", "STAGE_OUT", "RESIZING"];
const PASSING_FAULT = /unable to contact|timed out|temporar|try again|MaxSubmit|connection|zero bytes|standby/i;

interface Listed {
  readonly id: string;
  readonly name: string;
  readonly state: string;
  readonly comment: string;
  readonly reason: string;
}

export class SlurmExecutor implements Executor {
  readonly name = "slurm";
  readonly budget: Executor["budget"];
  /** MPI libraries share memory through files. */
  readonly leastFileLimit = 256 * MEGABYTE;
  readonly pollMilliseconds: number;
  readonly setup: readonly string[];

  constructor(private readonly settings: Settings["slurm"]) {
    this.budget = { cores: Infinity, memory: Infinity, jobs: settings.jobs, ranks: Infinity };
    this.pollMilliseconds = settings.pollInterval * 1000;
    this.setup = settings.setup;
  }

  readonly launcher = (ranks: number, threads: number): string[] => [
    "srun",
    `--ntasks=${ranks}`,
    `--cpus-per-task=${threads}`,
    ...(ranks > 1 ? [`--mpi=${this.settings.mpi}`, "--kill-on-bad-exit"] : ["--mpi=none", "--nodes=1"]),
  ];

  async check(): Promise<void> {
    await execute("bash", ["-c", "hash sbatch squeue scancel"], { env }).catch((cause) => {
      throw new Error("the Slurm executor needs the programs sbatch, squeue and scancel", { cause });
    });
  }

  async start({ task, run, folder, ranks, threads, memory, seconds }: Job): Promise<{ id: string; state: JobState }> {
    const flags = [
      ...this.settings.flags,
      "--parsable",
      `--job-name=${jobName(task)}`,
      `--comment=${runName(task, run)}`,
      "--dependency=singleton",
      "--requeue",
      "--output=/dev/null",
      `--ntasks=${ranks}`,
      `--cpus-per-task=${threads}`,
      `--mem-per-cpu=${Math.ceil(memory / threads)}M`,
      `--time=${Math.ceil(seconds / 60)}`,
    ];
    const printed = await slurm("sbatch", [...flags, JOB_FILES.script], folder).catch((error) => {
      const isRefused = typeof error.cause?.code === "number" && !PASSING_FAULT.test(error.message);
      throw isRefused ? new JobRefused(error.message) : error;
    });
    return { id: printed.trim().split(";")[0], state: { phase: "waiting", reason: "Submitted to Slurm" } };
  }

  async poll(jobs: readonly Job[]): Promise<JobState[]> {
    const listed = await listJobs();
    return jobs.map(({ task, run }) => {
      const own = listed.filter(({ name }) => name === jobName(task));
      const live = own.filter(({ state }) => !ENDED.has(state));
      if (live.some(({ state }) => RUNNING.includes(state))) return { phase: "running" };
      if (live.length > 0) {
        const [{ state, reason }] = live;
        return { phase: "waiting", reason: `Waiting in Slurm: ${reason === "None" ? state.toLowerCase() : reason}` };
      }
      return {
        phase: "ended",
        cause: ENDED.get(`${own.find(({ comment }) => comment === runName(task, run))?.state}`),
      };
    });
  }

  /** With `--signal`, Slurm tells the job's steps and spares its script. */
  async signal({ task }: Job, how: "stop" | "kill"): Promise<void> {
    for (const { id, state } of await listJobs(`--name=${jobName(task)}`)) {
      if (ENDED.has(state) || state === "COMPLETING") continue;
      await slurm("scancel", how === "stop" && state === "RUNNING" ? ["--signal=TERM", id] : [id]);
    }
  }
}

const jobName = (task: string): string => `biqsolve-${task}`;

async function listJobs(...filters: string[]): Promise<Listed[]> {
  const flags = ["--noheader", "--all", `--user=${userInfo().uid}`, "--states=all", "--format=%i|%j|%T|%k|%r"];
  const lines = (await slurm("squeue", [...flags, ...filters])).split("\n");
  return lines
    .map((line) => line.split("|"))
    .map(([id, name, state, comment, reason]) => ({ id, name, state, comment, reason }));
}

/** A user's defaults for `squeue` and `scancel` could hide a job that is alive. */
const env = Object.fromEntries(Object.entries(ENVIRONMENT).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));

async function slurm(command: string, args: string[], cwd?: string): Promise<string> {
  try {
    return (await execute(command, args, { cwd, env, timeout: 60_000, maxBuffer: 64 * MEGABYTE })).stdout;
  } catch (cause) {
    throw new Error((cause as { stderr?: string }).stderr?.trim() || `${command}: ${messageOf(cause)}`, { cause });
  }
}
