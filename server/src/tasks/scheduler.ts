/**
 * Hands queued tasks to the executor, watches their jobs, and records how they end.
 *
 * A task is marked active in the database before its job is started, and the mark is removed only when the executor
 * says that no process of the job is left. So whenever the server is killed, the next one either finds the job and
 * watches it, or finds none and starts a run from the checkpoint. One loop does all of this, a step at a time; requests
 * may change a task between any two of its awaits, so it reads the task again before it decides.
 */
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Quotas } from "../accounts/quotas.js";
import { type Cause, type Executor, type Job, JobRefused, type JobState } from "../executors/executor.js";
import { messageOf, warn } from "../refusal.js";
import type { Progress } from "../schemas/task.js";
import type { Settings } from "../settings.js";
import { VERIFY_MARK } from "../solver/log.js";
import { collectOutputs, logIn } from "../solver/outputs.js";
import { now } from "../store/database.js";
import { ifMissing, JOB_FILES } from "../store/files.js";
import type { InstanceRow } from "../store/instances.js";
import type { Store } from "../store/store.js";
import { hasEnded, type TaskRow } from "../store/tasks.js";
import { jobOf, prepareRun, secondsLeft } from "./runs.js";
import { verdictOn } from "./verdict.js";

const TICK_MILLISECONDS = 200;
const RETRY_MILLISECONDS = 5000;
/** A job that is told to stop is told again this often, as it may not have begun to listen, and at last is killed. */
const RESIGNAL_MILLISECONDS = 1000;
const KILL_MILLISECONDS = 60_000;

/** What is known of an active task besides its row. None of it need outlive the server. */
interface Watch {
  /** Whether this server has seen its job alive. */
  wasWatched?: boolean;
  progress?: Progress;
  firstSignal?: number;
  lastSignal?: number;
}

export class Scheduler {
  private readonly watches = new Map<string, Watch>();
  private loop?: Promise<void>;
  private isClosing = false;
  private isWoken = false;
  private interruptSleep = (): void => {};
  private nextPoll = 0;
  private nextStart = 0;

  constructor(
    private readonly settings: Settings,
    private readonly store: Store,
    private readonly executor: Executor,
    private readonly quotas: Quotas,
    /** Called within the transaction that ends a task, unless its user ended it. */
    private readonly onEnded: (task: TaskRow) => void,
  ) {
    const foreign = store.tasks.active().find((task) => task.executor !== executor.name);
    if (foreign) {
      throw new Error(`tasks are still under the executor "${foreign.executor}"; start with it, until they have ended`);
    }
  }

  start(): void {
    this.loop = this.run();
  }

  /** Says that there may be something to do. */
  wake(): void {
    this.isWoken = true;
    this.interruptSleep();
  }

  progressOf(task: TaskRow): Progress | null {
    return this.watches.get(task.id)?.progress ?? task.progress;
  }

  /** Local jobs are stopped, to resume under the next server. Slurm's go on. */
  async close(): Promise<void> {
    this.isClosing = true;
    this.wake();
    await this.loop;
    if (this.executor.name !== "local") return;
    const tasks = this.store.tasks.active();
    const jobs = tasks.map((task) => this.jobOf(task));
    while ((await this.executor.poll(jobs)).some(({ phase }) => phase !== "ended")) {
      for (const task of tasks) await this.stop(task);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }

  private async run(): Promise<void> {
    while (!this.isClosing) {
      this.isWoken = false;
      await this.watchJobs().catch((error) => warn("watching jobs", error));
      await this.startJobs().catch((error) => {
        this.nextStart = performance.now() + RETRY_MILLISECONDS;
        warn("starting a job", error);
      });
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, this.isWoken ? 0 : TICK_MILLISECONDS);
        this.interruptSleep = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }

  private async watchJobs(): Promise<void> {
    const tasks = this.store.tasks.active();
    const attempt = (task: TaskRow, step: Promise<void>) => step.catch((error) => warn(`task ${task.id}`, error));
    for (const task of tasks) if (task.stopping) await attempt(task, this.stop(task));
    if (tasks.length === 0 || performance.now() < this.nextPoll) return;
    this.nextPoll = performance.now() + this.executor.pollMilliseconds;
    const states = await this.executor.poll(tasks.map((task) => this.jobOf(task)));
    for (const [at, task] of tasks.entries()) {
      const state = states[at];
      await attempt(task, state.phase === "ended" ? this.conclude(task.id, state.cause) : this.follow(task.id, state));
    }
  }

  private async follow(id: string, state: JobState): Promise<void> {
    const watch = this.watchOf(id);
    const { history, lastRun } = await logIn(this.store.taskFolder(id));
    const [before, progress] = [watch.progress, history.at(-1)];
    Object.assign(watch, { wasWatched: true, progress });
    if (JSON.stringify(before) !== JSON.stringify(progress)) this.store.tasks.changes.emit(id);
    this.record(id, state, lastRun.includes(`\n${VERIFY_MARK}\n`) ? "Checking the proof" : null);
  }

  private record(id: string, job: JobState, doing: string | null, changes: Partial<TaskRow> = {}): void {
    const task = this.store.tasks.get(id) as TaskRow;
    const state = job.phase === "waiting" ? "queued" : "running";
    const note = task.stopping ? task.note : job.phase === "waiting" ? job.reason : doing;
    if (state === task.state && note === task.note && !changes.job) return;
    const startedAt = task.startedAt ?? (state === "running" ? now() : null);
    this.store.tasks.update(id, { ...changes, state, note, startedAt });
  }

  private async stop(task: TaskRow): Promise<void> {
    const [watch, time, job] = [this.watchOf(task.id), performance.now(), this.jobOf(task)];
    if (time < (watch.lastSignal ?? -Infinity) + RESIGNAL_MILLISECONDS) return;
    watch.firstSignal ??= time;
    watch.lastSignal = time;
    await writeFile(join(job.folder, JOB_FILES.stop), "").catch(ifMissing);
    await this.executor.signal(job, task.deleted || time > watch.firstSignal + KILL_MILLISECONDS ? "kill" : "stop");
  }

  private async conclude(id: string, cause?: Cause): Promise<void> {
    const outputs = await collectOutputs(this.store.taskFolder(id));
    const task = this.store.tasks.get(id) as TaskRow;
    const wasWatched = this.watchOf(id).wasWatched ?? false;
    const freeBytes = this.quotas.freeBytes(task.owner);
    await this.settle(task, verdictOn(task, outputs, { cause, wasWatched, freeBytes }));
  }

  /** Records what became of a task that has no job any more. */
  private async settle(task: TaskRow, verdict: Partial<TaskRow>): Promise<void> {
    const { tasks, database } = this.store;
    this.watches.delete(task.id);
    if (task.deleted) {
      tasks.delete(task.id);
      return this.store.removeFolders([this.store.taskFolder(task.id)]);
    }
    const isOver = hasEnded({ ...task, ...verdict });
    const changes = { ...verdict, executor: null, stopping: false, endedAt: isOver ? now() : null };
    database.transaction(() => {
      tasks.update(task.id, changes);
      if (isOver && !task.stopping) this.onEnded({ ...task, ...changes });
    });
    await database.durable();
  }

  /** Ends after a while, so that a long queue does not keep jobs from being watched. */
  private async startJobs(): Promise<void> {
    const until = performance.now() + 1000;
    while (!this.isClosing && performance.now() >= this.nextStart && performance.now() < until) {
      const task = this.nextTask();
      if (!task) return;
      const error = this.quotas.obstacleTo(task.owner, task.options);
      await (error ? this.settle(task, { state: "failed", error, note: null }) : this.launch(task));
    }
  }

  /**
   * The user with the fewest cores in use goes first. If that user's task does not fit the budget, no other overtakes
   * it, or a wide task could wait for ever. A task that can never fit is given out at once, to be failed.
   */
  private nextTask(): TaskRow | undefined {
    const { budget } = this.executor;
    const active = this.store.tasks.active();
    const total = (tasks: TaskRow[], amount: (task: TaskRow) => number) =>
      tasks.reduce((sum, task) => sum + amount(task), 0);
    const coresOf = (tasks: TaskRow[]) => total(tasks, ({ cores }) => cores);
    if (active.length >= budget.jobs || coresOf(active) >= budget.cores) return undefined;
    const inUse = ({ owner }: TaskRow) => coresOf(active.filter((task) => task.owner === owner));
    for (const task of this.store.tasks.heads().sort((a, b) => inUse(a) - inUse(b))) {
      if (this.quotas.obstacleTo(task.owner, task.options)) return task;
      if (inUse(task) + task.cores > (this.quotas.limitsOf(task.owner).cores ?? Infinity)) continue;
      const all = [...active, task];
      const fits = coresOf(all) <= budget.cores && total(all, ({ options }) => options.memory) <= budget.memory;
      return fits ? task : undefined;
    }
    return undefined;
  }

  private async launch(queued: TaskRow): Promise<void> {
    const { store, executor } = this;
    const { id, owner, options, result } = queued;
    const folder = store.taskFolder(id);
    await prepareRun(folder, {
      task: id,
      run: queued.runs + 1,
      instance: store.instances.get(queued.instance) as InstanceRow,
      options: { ...options, timeLimit: secondsLeft(queued) },
      hasSolution: result !== null && result.objective !== null,
      checkpointInterval: this.settings.checkpointInterval,
      fileLimit: Math.max(executor.leastFileLimit, this.quotas.freeBytes(owner) + queued.bytes),
      setup: executor.setup,
      launcher: executor.launcher,
    });
    const current = store.tasks.get(id);
    if (!current) return store.removeFolders([folder]);
    if (current.state !== "queued" || current.dueAt !== queued.dueAt) return;

    const mark = { executor: executor.name, runs: queued.runs + 1, verification: null };
    store.tasks.update(id, mark);
    await store.database.durable();
    try {
      const started = await executor.start(this.jobOf({ ...queued, ...mark }), () => {
        this.nextPoll = 0;
        this.wake();
      });
      this.watchOf(id).wasWatched = true;
      this.record(id, started.state, null, { job: started.id });
    } catch (error) {
      if (error instanceof JobRefused) {
        return this.settle(store.tasks.get(id) as TaskRow, { state: "failed", error: messageOf(error), note: null });
      }
      // The job may have been started all the same, which the next poll finds out.
      throw error;
    }
  }

  private jobOf(task: TaskRow): Job {
    return jobOf(task, this.store.taskFolder(task.id));
  }

  private watchOf(id: string): Watch {
    const watch = this.watches.get(id) ?? {};
    this.watches.set(id, watch);
    return watch;
  }
}
