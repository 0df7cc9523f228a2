/** Decides what becomes of a task whose job has ended. */
import type { Cause } from "../executors/executor.js";
import type { Progress, Result, Verification } from "../schemas/task.js";
import { errorIn, OUT_OF_MEMORY } from "../solver/command.js";
import type { Outputs } from "../solver/outputs.js";
import { LEAST_BYTES } from "../store/instances.js";
import type { TaskRow } from "../store/tasks.js";

const MOST_LOSSES = 3;

/** The exit statuses of a process that SIGHUP, SIGINT, SIGKILL or SIGTERM ended, and that of one that never ended. */
const SIGNALLED = [129, 130, 137, 143, undefined];

export interface Ending {
  readonly cause?: Cause;
  /** False if the job may have been lost with the server, which is no fault of the task's. */
  readonly wasWatched: boolean;
  /** The owner's storage, before what the run wrote is counted. */
  readonly freeBytes: number;
}

export function verdictOn(task: TaskRow, outputs: Outputs, { cause, wasWatched, freeBytes }: Ending): Partial<TaskRow> {
  const { solved, checked, result = null, isFresh, files, bytes, log } = outputs;
  const kept = { result, files, bytes: bytes + LEAST_BYTES, progress: progressOf(outputs), note: null };
  const isSolved = solved === 0 && isFresh && result !== null;
  const isCutShort = isSolved
    ? task.options.proof && SIGNALLED.includes(checked)
    : solved === 0 || SIGNALLED.includes(solved) || cause === "node-lost";
  const losses = task.losses + Number(wasWatched);
  const mayResume = !task.stopping && (cause === undefined || cause === "node-lost") && losses < MOST_LOSSES;

  if (isCutShort && mayResume) return { ...kept, state: "queued", losses, note: "Waiting to resume" };
  if (isSolved) return { ...kept, state: "done", verification: task.options.proof ? verify(result, outputs) : null };
  if (task.stopping || cause === "cancelled") return { ...kept, state: "cancelled" };
  const failed = (error: string): Partial<TaskRow> => ({ ...kept, state: "failed", error });
  if (cause === "out-of-time") return failed("it ran past its time limit, and was killed");
  if (cause === "out-of-memory" || OUT_OF_MEMORY.test(log.lastRun)) {
    return failed(`it needed more than its ${task.options.memory} MB of memory`);
  }
  if (kept.bytes - task.bytes >= freeBytes) return failed("its files outgrew your storage");
  if (isCutShort) return failed(`its job was ended ${MOST_LOSSES} times before it had a result`);
  return failed(errorIn(log.lastRun) ?? `the solver ended with status ${solved}; see the log`);
}

/** The log's figures are rounded, so the result's replace them. */
function progressOf({ result, isFresh, log }: Outputs): Progress | null {
  const last = log.history.at(-1) ?? null;
  if (!result || !isFresh) return last;
  const { nodes, objective, bound, gap } = result;
  return { seconds: log.earlierSeconds + result.seconds, nodes, open: last?.open ?? 0, objective, bound, gap };
}

/** A proof counts only if it shows what the result says. */
function verify(result: Result, { checked, claim, log }: Outputs): Verification {
  if (!claim) {
    const reason = SIGNALLED.includes(checked) ? undefined : errorIn(log.lastRun);
    return { verified: false, message: reason ?? "the check did not finish" };
  }
  const digits = (of: Result, figure: "objective" | "bound") => of.exact?.[figure] ?? `${of[figure]}`;
  const isSettled = ["optimal", "infeasible"].includes(result.status);
  const isAsTight =
    result.bound === null ||
    claim.bound === null ||
    (result.sense === "max" ? claim.bound <= result.bound : claim.bound >= result.bound);
  const verified =
    digits(claim, "objective") === digits(result, "objective") &&
    (isSettled ? claim.status === result.status : isAsTight);
  return { verified, message: verified ? claim.message : `the proof shows only that ${claim.message}` };
}
