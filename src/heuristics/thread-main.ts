/** The program of a heuristic's thread. It sends its incumbent as it goes, so that a run can end without waiting for it. */
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { now } from "../../core/clock.js";
import type { Solution } from "../../core/maxcut.js";
import { type MethodResult, type MethodRun, runMethod } from "./run-method.js";

export interface HeuristicThreadData {
  readonly run: MethodRun;
  /** The ring of islands. A thread that has ended sends null. */
  readonly next: MessagePort;
  readonly previous: MessagePort;
}

/** `best` may be left out while it is unchanged. */
export interface IncumbentUpdate extends MethodResult {
  readonly last: boolean;
}

const PARAMETERS = {
  /** Each update copies a point, so they are spaced; but closer than the progress lines that they feed. */
  updateMilliseconds: 50,
  /** A port cannot be waited on, so a thread that lacks its migrants polls, at the shortest whole interval. */
  pollMilliseconds: 1,
};

const { run, next, previous }: HeuristicThreadData = workerData;
const { stopFlag, deadline, target, movesToTarget, moves: moveLimit } = run.criteria;
const send = (update: IncumbentUpdate): void => parentPort?.postMessage(update);
let sent: Solution | undefined;
let sentAt = -Infinity;
let migrations = 0;
let alone = run.threads === 1;

function onStep(best: Solution | undefined, moves: number): void {
  // A step under constraints may be a long one, so nothing is held back before it.
  const urgent = best !== sent && run.problem.rows.lower.length > 0;
  if (!urgent && now() < sentAt + PARAMETERS.updateMilliseconds) return;
  send({ best: best === sent ? undefined : best, moves, last: false });
  [sent, sentAt] = [best, now()];
}

/** Waiting for the neighbour's points of the migration before makes the run repeat, and seldom costs anything. */
function migrate(points: readonly Solution[]): readonly Solution[] {
  if (run.threads > 1) next.postMessage(points);
  if (migrations++ === 0) return [];
  while (!alone && now() < deadline && Atomics.load(stopFlag, 0) === 0) {
    const received: { message: Solution[] | null } | undefined = receiveMessageOnPort(previous);
    if (received?.message) return received.message;
    if (received) alone = true;
    else Atomics.wait(stopFlag, 0, 0, PARAMETERS.pollMilliseconds);
  }
  return [];
}

void runMethod(run, { onStep, migrate }).then((result) => {
  if (result.best && result.best.value >= target) {
    // Under a move limit the winner is the thread that took the fewest moves, and not the one that the machine favoured.
    if (moveLimit < Infinity) movesToTarget[run.thread] = result.moves;
    else Atomics.store(stopFlag, 0, 1);
  }
  next.postMessage(null);
  send({ ...result, last: true });
});
