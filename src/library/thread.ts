/**
 * Runs a task in a worker thread, so that the caller's event loop is never blocked, and relays its callbacks. Each
 * running task has a thread of its own. One finished thread is kept for a moment, since starting one takes longer
 * than solving a small model; it keeps no process alive.
 */

import { SHARE_ENV, type Worker } from "node:worker_threads";
import { now } from "../../core/clock.js";
import type { HeuristicQuestion, UserHeuristic } from "../solve/hooks.js";
import { startThread } from "../threads/start.js";
import { buffersOf, packModel } from "./model-transfer.js";
import type { InputOf, OutputOf, TaskName } from "./tasks.js";
import { type FromThread, revive, type ToThread } from "./thread-protocol.js";

export interface Callbacks {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: never) => void;
  readonly onNotice?: (message: string) => void;
  readonly userHeuristic?: UserHeuristic;
}

const IDLE_MILLISECONDS = 1000;
let idle: { readonly thread: Worker; readonly timer: NodeJS.Timeout } | undefined;

/** If a callback throws, the task is stopped as by the signal, and then rejects with that error. */
export function inThread<Name extends TaskName>(
  task: Name,
  { model, ...input }: InputOf<Name>,
  callbacks: Callbacks,
): Promise<OutputOf<Name>> {
  const { signal, onProgress, onNotice, userHeuristic } = callbacks;
  const called = now();
  const thread = hire();
  const thrown: unknown[] = [];
  let isOver = false;
  let answered = Promise.resolve();

  const send = (message: ToThread): void => void (isOver || thread.postMessage(message));
  const stopFlag = new Int32Array(new SharedArrayBuffer(4)).fill(signal?.aborted ? 1 : 0);
  const abort = (): void => {
    Atomics.store(stopFlag, 0, 1);
    send({ kind: "abort" });
  };
  const fail = (error: unknown): void => {
    thrown.push(error);
    abort();
  };
  const answer = async (question: HeuristicQuestion): Promise<void> => {
    if (!isOver && !signal?.aborted && thrown.length === 0)
      send({ kind: "proposal", proposal: await userHeuristic?.(question) });
  };

  return new Promise((resolve, reject) => {
    const finish = (): void => {
      isOver = true;
      signal?.removeEventListener("abort", abort);
      thread.off("message", receive).off("error", crash).off("exit", vanish);
    };
    const crash = (error: unknown): void => {
      finish();
      void thread.terminate();
      reject(error);
    };
    const vanish = (): void => crash(new Error("the solver's thread ended without a result"));
    const receive = (message: FromThread): void => {
      if (message.kind === "done" || message.kind === "failed") {
        finish();
        retire(thread);
        if (thrown.length > 0) reject(thrown[0]);
        else if (message.kind === "done") resolve(message.value as OutputOf<Name>);
        else reject(signal?.aborted && message.error.name === "AbortError" ? signal.reason : revive(message.error));
      } else if (thrown.length === 0) {
        try {
          if (message.kind === "progress") onProgress?.(message.progress as never);
          else if (message.kind === "notice") onNotice?.(message.message);
          else answered = answered.then(() => answer(message.question)).catch(fail);
        } catch (error) {
          fail(error);
        }
      }
    };
    thread.on("message", receive).on("error", crash).on("exit", vanish);
    signal?.addEventListener("abort", abort);
    try {
      const packed = packModel(model);
      const run: ToThread = {
        kind: "run",
        task,
        model: packed,
        input,
        called,
        stopFlag,
        consult: userHeuristic !== undefined,
      };
      thread.postMessage(run, buffersOf(packed));
    } catch (error) {
      crash(error);
    }
  });
}

function hire(): Worker {
  const kept = idle;
  idle = undefined;
  clearTimeout(kept?.timer);
  kept?.thread.ref();
  if (kept && kept.thread.threadId >= 0) return kept.thread;
  return startThread("library/thread-main", { env: SHARE_ENV }).on("error", () => {});
}

function retire(thread: Worker): void {
  thread.unref();
  const dismiss = (): void => void thread.terminate();
  if (idle) dismiss();
  else {
    const timer = setTimeout(() => {
      idle = undefined;
      dismiss();
    }, IDLE_MILLISECONDS);
    idle = { thread, timer: timer.unref() };
  }
}
