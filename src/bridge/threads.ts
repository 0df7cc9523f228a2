/**
 * Gives each running call a thread of its own. Starting one takes a hundred times as long as solving a small model, so
 * one always stays, however long Python pauses, and the others stay for a while.
 */
import { SHARE_ENV, type Worker } from "node:worker_threads";
import { now } from "../../core/clock.js";
import { flatten } from "../library/thread-protocol.js";
import { startThread } from "../threads/start.js";
import type { Frame } from "./frames.js";
import { lineOf } from "./protocol.js";

export interface FrameDelivery {
  readonly frame: Frame;
  /** By `now()`. */
  readonly received: number;
}

export interface ReplyLine {
  readonly call: number;
  readonly line: string;
  readonly isLast: boolean;
}

const SPARE_MILLISECONDS = 10_000;

export class CallThreads {
  private readonly running = new Map<number, Worker>();
  /** The last is the one that worked last. */
  private idle: Worker[] = [];
  private readonly dismissal = setTimeout(() => this.dismissSpares(), SPARE_MILLISECONDS).unref();

  constructor(private readonly write: (line: string) => void) {
    this.idle.push(this.start("first"));
  }

  /** A frame for a call that has ended is dropped. */
  deliver(frame: Frame): void {
    if (frame.kind === "request") {
      this.write(lineOf(frame.call, { kind: "accepted" }));
      this.running.set(frame.call, this.idle.pop() ?? this.start("spare"));
    }
    this.running.get(frame.call)?.postMessage({ frame, received: now() } satisfies FrameDelivery, [frame.body]);
  }

  private start(role: "first" | "spare"): Worker {
    const thread = startThread("bridge/thread-main", { env: SHARE_ENV, workerData: role });
    return thread
      .on("message", ({ call, line, isLast }: ReplyLine) => {
        this.write(line);
        if (!isLast || !this.running.delete(call)) return;
        if (this.idle.push(thread) > 1) this.dismissal.refresh();
      })
      .on("error", (error) => this.forget(thread, error))
      .on("exit", () => this.forget(thread, new Error("the solver's thread ended without a result")));
  }

  private forget(thread: Worker, error: unknown): void {
    this.idle = this.idle.filter((other) => other !== thread);
    for (const [call, own] of this.running) {
      if (own !== thread) continue;
      this.running.delete(call);
      this.write(lineOf(call, { kind: "failed", error: flatten(error) }));
    }
  }

  private dismissSpares(): void {
    for (const thread of this.idle.splice(0, this.idle.length - 1)) void thread.terminate();
  }
}
