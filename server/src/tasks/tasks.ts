/** What users do with tasks. Each change is checked and stored in one synchronous step. */
import type { Quotas } from "../accounts/quotas.js";
import { found, Refusal } from "../refusal.js";
import type { FullOptions, FurtherOptions, Options } from "../schemas/options.js";
import type { NewTask, Task } from "../schemas/task.js";
import type { Settings } from "../settings.js";
import { wholeResultIn } from "../solver/outputs.js";
import { newId, now } from "../store/database.js";
import { LEAST_BYTES } from "../store/instances.js";
import type { Store } from "../store/store.js";
import { hasEnded, type TaskRow } from "../store/tasks.js";
import type { Scheduler } from "./scheduler.js";

const DEFAULT_SECONDS = { solve: 3600, heuristic: 10 };
const HEURISTIC_OPTIONS = ["method", "timeLimit", "threads", "ranks", "memory", "seed", "recovery"];
const UNFINISHED = ["time-limit", "node-limit", "interrupted", "feasible"];

export class Tasks {
  constructor(
    private readonly settings: Settings,
    private readonly store: Store,
    private readonly quotas: Quotas,
    private readonly scheduler: Scheduler,
  ) {}

  create(owner: string, request: NewTask): TaskRow {
    const instance = found(this.store.instances.owned(request.instance, owner), "instance");
    const { name = instance.name, start = true, published = false, notify = true } = request;
    if (!start && request.startAt) throw new Refusal(400, "a draft has no startAt");
    const options = this.withDefaults(owner, request.options ?? {});
    this.check(owner, options);
    this.checkCount(owner);
    const startAt = request.startAt ? timeOf(request.startAt) : null;
    const createdAt = now();
    const task: TaskRow = {
      ...{ id: newId(), owner, instance: instance.id, name, published, notify },
      ...{ options, cores: options.ranks * options.threads, state: start ? "queued" : "draft", note: null },
      ...{ stopping: false, deleted: false, executor: null, job: null, runs: 0, losses: 0, secondsBefore: 0 },
      ...{ progress: null, result: null, verification: null, error: null, files: [], bytes: LEAST_BYTES },
      ...{ createdAt, dueAt: startAt && startAt > createdAt ? startAt : createdAt, startAt },
      ...{ startedAt: null, endedAt: null },
    };
    this.store.tasks.insert(task);
    this.scheduler.wake();
    return task;
  }

  /** Also starts a task that waits for its time. */
  start(task: TaskRow): void {
    const isEarly = task.state === "queued" && `${task.dueAt}` > now();
    if (task.state !== "draft" && !isEarly) throw new Refusal(409, `the task is ${task.state}, and not a draft`);
    this.enqueue(task, task.options);
  }

  continue(task: TaskRow, { nodeLimit = task.options.nodeLimit, ...changes }: FurtherOptions): void {
    if (!isContinuable(task)) {
      const reason = hasEnded(task) ? `its search is complete, as ${task.result?.status}` : `it is ${task.state}`;
      throw new Refusal(409, `the task cannot be continued: ${reason}`);
    }
    this.checkCount(task.owner);
    this.enqueue(task, { ...task.options, ...changes, nodeLimit: nodeLimit ?? undefined });
  }

  /** A task that has a job stays as it is until the job has ended, with a result if it can. */
  cancel(task: TaskRow): void {
    if (task.state === "cancelled") return;
    if (hasEnded(task)) throw new Refusal(409, `the task has ended already, as ${task.state}`);
    if (task.executor) this.store.tasks.update(task.id, { stopping: true, note: "Stopping" });
    else this.store.tasks.update(task.id, { state: "cancelled", note: null, endedAt: now() });
    this.scheduler.wake();
  }

  async delete({ id, executor }: TaskRow): Promise<void> {
    if (executor) this.store.tasks.update(id, { stopping: true, deleted: true });
    else this.store.tasks.delete(id);
    this.scheduler.wake();
    if (!executor) await this.store.removeFolders([this.store.taskFolder(id)]);
  }

  /** A continued task shows its earlier result again only when it has ended. */
  summaryOf(task: TaskRow): Task {
    const { id, name, instance, options, state, note, error, published, notify, runs, job } = task;
    const { createdAt, startAt, startedAt, endedAt } = task;
    const outputs: Pick<Task, "result" | "verification" | "files"> = hasEnded(task)
      ? { result: task.result, verification: task.verification, files: task.files }
      : { result: null, verification: null, files: task.startedAt ? ["log"] : [] };
    return {
      ...{ id, name, instance, options, state, note, progress: this.scheduler.progressOf(task), ...outputs, error },
      ...{ continuable: isContinuable(task), published, notify, runs, job, createdAt, startAt, startedAt, endedAt },
    };
  }

  /** With the solution. */
  async detailOf(task: TaskRow): Promise<Task> {
    const summary = this.summaryOf(task);
    const result = summary.result && (await wholeResultIn(this.store.taskFolder(task.id)));
    return result ? { ...summary, result } : summary;
  }

  private enqueue(task: TaskRow, options: FullOptions): void {
    this.check(task.owner, options);
    this.store.tasks.update(task.id, {
      ...{ state: "queued", options, cores: options.ranks * options.threads, dueAt: now(), startAt: null },
      ...{ losses: 0, secondsBefore: task.progress?.seconds ?? 0, error: null, endedAt: null },
    });
    this.scheduler.wake();
  }

  private withDefaults(owner: string, options: Options): FullOptions {
    const { executor, taskMemory, local } = this.settings;
    const { method = "solve", threads = 1 } = options;
    const timeLimit = Math.min(DEFAULT_SECONDS[method], this.quotas.limitsOf(owner).time ?? Infinity);
    const memory = Math.min(taskMemory + 256 * (threads - 1), executor === "local" ? local.memory : Infinity);
    return { method, timeLimit, threads, ranks: 1, memory, ...options };
  }

  private check(owner: string, options: FullOptions): void {
    if (options.method === "heuristic") {
      const given = Object.entries(options).filter(([, value]) => value !== undefined);
      const [foreign] = given.find(([key]) => !HEURISTIC_OPTIONS.includes(key)) ?? [];
      if (foreign) throw new Refusal(400, `the heuristic has no option ${foreign}`);
      if (options.ranks > 1) throw new Refusal(400, "the heuristic runs on one rank");
    }
    const obstacle = this.quotas.obstacleTo(owner, options);
    if (obstacle) throw new Refusal(403, obstacle);
  }

  private checkCount(owner: string): void {
    const { tasks } = this.quotas.limitsOf(owner);
    if (tasks !== undefined && this.quotas.usageOf(owner).tasks >= tasks) {
      throw new Refusal(403, `you have reached your limit of ${tasks} tasks that have not ended`);
    }
  }
}

/** Continuing a complete search checks its proof again. */
function isContinuable(task: TaskRow): boolean {
  const { state, result, verification } = task;
  return (
    hasEnded(task) && (state !== "done" || UNFINISHED.includes(`${result?.status}`) || verification?.verified === false)
  );
}

/** In the one form that sorts as text. */
function timeOf(text: string): string {
  const time = new Date(text).toJSON();
  if (!/^\d{4}-/.test(time)) throw new Refusal(400, "startAt is not a time that can be waited for");
  return time;
}
