/** The thread that works for the library's caller, on one task at a time. */

import { type MessagePort, parentPort } from "node:worker_threads";
import type { Proposal, UserHeuristic } from "../solve/hooks.js";
import { polled } from "../threads/polled-signal.js";
import { unpackModel } from "./model-transfer.js";
import { TASKS } from "./tasks.js";
import { type FromThread, flatten, type ToThread } from "./thread-protocol.js";

const port = parentPort as MessagePort;
const send = (message: FromThread): void => port.postMessage(message);
let controller = new AbortController();
/** Questions are answered in the order in which they were asked. */
const waiting: ((proposal: Proposal) => void)[] = [];

const ask: UserHeuristic = (question) => {
  if (controller.signal.aborted) return undefined;
  send({ kind: "question", question });
  return new Promise((resolve) => waiting.push(resolve));
};

async function run({ task, model, input, called, stopFlag, consult }: ToThread & { kind: "run" }): Promise<void> {
  controller = new AbortController();
  waiting.length = 0;
  const signal = polled(controller, () => Atomics.load(stopFlag, 0) !== 0);
  try {
    const value = await TASKS[task]({ ...input, model: unpackModel(model) } as never, {
      signal,
      started: called,
      onProgress: (progress) => send({ kind: "progress", progress }),
      onNotice: (message) => send({ kind: "notice", message }),
      heuristic: consult ? ask : undefined,
    });
    send({ kind: "done", value });
  } catch (error) {
    send({ kind: "failed", error: flatten(error) });
  }
}

port.on("message", (message: ToThread) => {
  if (message.kind === "run") void run(message);
  else if (message.kind === "proposal") waiting.shift()?.(message.proposal as Proposal);
  else {
    controller.abort();
    for (const resolve of waiting.splice(0)) resolve(undefined);
  }
});
