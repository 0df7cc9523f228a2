/** The entry of a heuristic's thread. It reports as it goes, so that a run can end without waiting for it. */
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import type { Solution } from "../../core/maxcut.js";
import { now } from "./budget.js";
import { runLane, type Standing, type Task } from "./lane.js";

export interface LaneData {
  readonly task: Task;
  /** The ring of islands. A thread that has ended sends null. */
  readonly next: MessagePort;
  readonly previous: MessagePort;
}

export interface Report extends Standing {
  readonly last: boolean;
}

const REPORT_SECONDS = 0.05;

const { task, next, previous }: LaneData = workerData;
const { halt, deadline, target, finishes, moves: moveLimit } = task.allowance;
const report = (message: Report): void => parentPort?.postMessage(message);
let reported: Solution | undefined;
let reportedAt = -Infinity;
let turn = 0;
let alone = task.lanes === 1;

function onStep(best: Solution | undefined, moves: number): void {
  // A step under constraints may be a long one, so nothing is held back before it.
  const urgent = best !== reported && task.problem.rows.lower.length > 0;
  if (!urgent && now() < reportedAt + REPORT_SECONDS) return;
  report({ best: best === reported ? undefined : best, moves, last: false });
  [reported, reportedAt] = [best, now()];
}

/** Waiting for the neighbour's points of the turn before makes the run repeat, and seldom costs anything. */
function migrate(points: readonly Solution[]): readonly Solution[] {
  if (task.lanes > 1) next.postMessage(points);
  if (turn++ === 0) return [];
  while (!alone && now() < deadline && Atomics.load(halt, 0) === 0) {
    const received: { message: Solution[] | null } | undefined = receiveMessageOnPort(previous);
    if (received?.message) return received.message;
    if (received) alone = true;
    else Atomics.wait(halt, 0, 0, 1);
  }
  return [];
}

const standing = await runLane(task, { onStep, migrate });
if (standing.best && standing.best.value >= target) {
  // Under a move limit the winner is the thread that took the fewest moves, and not the one that the machine favoured.
  if (moveLimit < Infinity) finishes[task.lane] = standing.moves;
  else Atomics.store(halt, 0, 1);
}
next.postMessage(null);
report({ ...standing, last: true });
