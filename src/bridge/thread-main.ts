/** The thread that serves Python's calls, one at a time. It builds the model too, so that no model is ever copied. */
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { now } from "../../core/clock.js";
import { flatten } from "../library/thread-protocol.js";
import type { Proposal, UserHeuristic } from "../solve/hooks.js";
import { contentOf } from "./frames.js";
import { type BridgeReply, type BridgeRequest, lineOf } from "./protocol.js";
import { runRequest } from "./run.js";
import type { FrameDelivery, ReplyLine } from "./threads.js";
import { warmUp } from "./warm-up.js";

const port = parentPort as MessagePort;
/** When the thread became ready. What makes the warm-up fail is left for a real call to report. */
const ready = (workerData === "first" ? warmUp() : Promise.resolve()).then(now, now);
let controller = new AbortController();
/** Python answers questions in the order in which they were asked. */
let unanswered: ((proposal: Proposal) => void)[] = [];

async function serve({ frame, received }: FrameDelivery): Promise<void> {
  const { call } = frame;
  const send = (reply: BridgeReply, isLast = false): void =>
    port.postMessage({ call, line: lineOf(call, reply), isLast } satisfies ReplyLine);
  [controller, unanswered] = [new AbortController(), []];
  const { signal } = controller;
  const ask: UserHeuristic = (question) => {
    if (signal.aborted) return undefined;
    send({ kind: "question", question });
    return new Promise((resolve) => unanswered.push(resolve));
  };
  try {
    const { doubles, value } = contentOf(frame);
    const request = value as BridgeRequest;
    if (request.stopped) controller.abort();
    const result = await runRequest(request, doubles, {
      signal,
      started: Math.max(received, await ready) - 1000 * request.elapsed,
      onProgress: (progress) => request.wantsProgress && send({ kind: "progress", progress }),
      onStep: (message) => request.wantsProgress && send({ kind: "step", message }),
      onNotice: (message) => send({ kind: "notice", message }),
      heuristic: request.hasHeuristic ? ask : undefined,
    });
    send({ kind: "done", value: result }, true);
  } catch (error) {
    send({ kind: "failed", error: flatten(error) }, true);
  }
}

port.on("message", (delivery: FrameDelivery) => {
  const { frame } = delivery;
  if (frame.kind === "request") void serve(delivery);
  else if (frame.kind === "proposal") unanswered.shift()?.(contentOf(frame).value as Proposal);
  else {
    controller.abort();
    for (const resolve of unanswered.splice(0)) resolve(undefined);
  }
});
