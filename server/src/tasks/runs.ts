/** Prepares a task's folder for its next run. */
import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Job } from "../executors/executor.js";
import { jobScript, type RunPlan, runName } from "../solver/job-script.js";
import { flush, JOB_FILES } from "../store/files.js";
import type { TaskRow } from "../store/tasks.js";

/** Time beyond the limit, for reading the model and writing the outputs. */
const MARGIN_SECONDS = 300;
const LEAST_CHECK_SECONDS = 600;
/** A resumed run has at least this time, in which to load its checkpoint and report. */
const LEAST_RESUMED_SECONDS = 5;

/** Checking a proof may take as long as the search could. */
export function jobOf(task: TaskRow, folder: string): Job {
  const { ranks, threads, memory, timeLimit, proof } = task.options;
  const seconds = secondsLeft(task) + MARGIN_SECONDS + (proof ? Math.max(timeLimit, LEAST_CHECK_SECONDS) : 0);
  return { task: task.id, run: task.runs, folder, ranks, threads, memory, seconds };
}

/** The time that lost runs took is gone. */
export function secondsLeft({ options: { timeLimit }, progress, secondsBefore }: TaskRow): number {
  const spent = Math.max(0, (progress?.seconds ?? 0) - secondsBefore);
  return Math.max(timeLimit - spent, Math.min(timeLimit, LEAST_RESUMED_SECONDS));
}

/** Once this is done, nothing that an earlier run left can be taken for the new one's. */
export async function prepareRun(folder: string, plan: RunPlan): Promise<void> {
  const isNew = await mkdir(folder, { recursive: true });
  await writeFile(join(folder, JOB_FILES.run), `${runName(plan.task, plan.run)}\n`);
  await writeFile(join(folder, JOB_FILES.script), jobScript(plan));
  if (!isNew) {
    const { stop, statuses, output, verification } = JOB_FILES;
    for (const name of [statuses, stop, output, verification]) await rm(join(folder, name), { force: true });
  }
  await flush(isNew ? dirname(folder) : folder);
}
