/** What starts and watches jobs. It keeps nothing that matters in memory, so a new server can watch an old one's jobs. */
import type { RunPlan } from "../solver/job-script.js";

/** One run of a task. Its script is in its folder. */
export interface Job {
  readonly task: string;
  readonly run: number;
  readonly folder: string;
  readonly ranks: number;
  readonly threads: number;
  /** Megabytes for each rank. */
  readonly memory: number;
  /** It is killed after this time. */
  readonly seconds: number;
}

/** Why a job was ended from outside. */
export type Cause = "out-of-memory" | "out-of-time" | "cancelled" | "node-lost";

export type JobState =
  | { readonly phase: "waiting"; readonly reason: string }
  | { readonly phase: "running" }
  | { readonly phase: "ended"; readonly cause?: Cause };

/** The job will never be accepted as it is. After any other failure, starting it is tried again. */
export class JobRefused extends Error {}

export interface Executor extends Pick<RunPlan, "setup" | "launcher"> {
  readonly name: "local" | "slurm";
  /** What all jobs may take together, and the most ranks of one. */
  readonly budget: Readonly<Record<"cores" | "memory" | "jobs" | "ranks", number>>;
  /** The least size that a job's files may be limited to. */
  readonly leastFileLimit: number;
  readonly pollMilliseconds: number;
  /** Fails if a program that it needs is missing. */
  check(): Promise<void>;
  /** `onEnd` may be called when the job ends, to save waiting for the next poll. */
  start(job: Job, onEnd: () => void): Promise<{ id: string | null; state: JobState }>;
  /** A job is `ended` only if none of its processes is left, which includes one that never started. */
  poll(jobs: readonly Job[]): Promise<JobState[]>;
  /** `stop` lets the solver write its result and checkpoint. */
  signal(job: Job, how: "stop" | "kill"): Promise<void>;
}
