/** One search in a pool: its coordinator, and the limits, callbacks and checkpoints that its caller asked for. */
import { now } from "../../core/clock.js";
import type { Job } from "../search/job.js";
import type { Control, SearchResult } from "./control.js";
import { Coordinator, type CoordinatorContext } from "./coordinator.js";

/** In milliseconds. */
const PARAMETERS = {
  /** Often enough for a log to look alive. */
  progressInterval: 200,
  /** How long a stopped search waits for the last bounds of workers in other threads. */
  grace: 60,
} as const;

export class RunningSearch {
  readonly coordinator: Coordinator;
  /** The user's heuristic has yet to give these. */
  readonly answers = new Set<Promise<void>>();
  private readonly failures: unknown[] = [];
  private progressDue = now() + PARAMETERS.progressInterval;
  private graceEnds = Infinity;

  constructor(
    job: Job,
    readonly control: Control,
    pool: Omit<CoordinatorContext, "timeLeft" | "onImproved" | "onNotice" | "onUserQuery">,
    private readonly resolve: (result: SearchResult) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    this.coordinator = new Coordinator(job, control, {
      ...pool,
      timeLeft: () => (control.deadline ?? Infinity) - now(),
      onImproved: () => control.onProgress?.(this.coordinator.progress()),
      onNotice: (text) => control.onNotice?.(text),
      onUserQuery: (query, reply) => {
        const answer = Promise.resolve(control.askUser?.(query))
          .then(reply, (error) => void this.failures.push(error))
          .finally(() => this.answers.delete(answer));
        this.answers.add(answer);
      },
    });
  }

  /** Stops the search if a limit has been reached, and reports its progress when that is due. */
  checkLimits(time: number): void {
    const { coordinator, control } = this;
    if (this.failures.length > 0) throw this.failures[0];
    if (control.signal?.aborted) coordinator.stop("interrupted");
    else if (time >= (control.deadline ?? Infinity)) coordinator.stop("time-limit");
    if (coordinator.isStopping) this.graceEnds = Math.min(this.graceEnds, time + PARAMETERS.grace);
    if (time < this.progressDue) return;
    this.progressDue = time + PARAMETERS.progressInterval;
    control.onProgress?.(coordinator.progress());
  }

  saveIfDue(): void {
    const { coordinator, control } = this;
    if (control.checkpoint?.isDue()) control.checkpoint.save(coordinator.state(), coordinator.ledger.solved);
  }

  /** Whether it was stopped, and has waited long enough for its workers. */
  isOverdue(time: number): boolean {
    return time >= this.graceEnds;
  }

  finish(): void {
    const { coordinator, control } = this;
    const result = coordinator.finish();
    if (result.stop !== "complete") control.checkpoint?.save(coordinator.state(), result.nodes);
    coordinator.ledger.closeUpTo(Infinity);
    this.resolve(result);
  }

  fail(error: unknown): void {
    this.coordinator.stop("interrupted");
    this.reject(error);
  }
}
