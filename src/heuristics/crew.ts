/** Runs a method on several threads, each with its own seed and an equal share of the moves, and keeps the best point. */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import type { MaxCut, Solution } from "../../core/maxcut.js";
import { mix, Random } from "../../core/random.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { now } from "./budget.js";
import type { Standing, Task } from "./lane.js";
import type { LaneData, Report } from "./lane-thread.js";

export interface Assignment extends Omit<Task, "lane" | "lanes" | "allowance"> {
  readonly threads?: number;
  readonly moves: number;
  readonly deadline: number;
  readonly target: number;
}

const THREAD = join(PACKAGE_FOLDER, "dist", "src", "heuristics", "lane-thread.js");
/** How long the threads get to send their last points, once told to stop. */
const GRACE_SECONDS = 0.1;
const TICK_MILLISECONDS = 20;
/** By default, no more threads than fit in this much memory, but at least two. */
const MEMORY = 2 ** 29;

export function runCrew(
  { threads, moves, deadline, target, ...common }: Assignment,
  onStanding: (standing: Standing) => void,
  signal?: AbortSignal,
): Promise<Standing> {
  const lanes = Math.min(threads ?? defaultThreads(common.problem), moves);
  const halt = new Int32Array(new SharedArrayBuffer(4));
  const finishes = new Float64Array(new SharedArrayBuffer(8 * lanes)).fill(Infinity);
  const problem = inSharedMemory(common.problem);
  const ring = Array.from({ length: lanes }, () => new MessageChannel());
  const reports: Report[] = ring.map(() => ({ moves: 0, last: false }));
  const firstSeed = new Random(common.seed).seed();
  const workers = ring.map(({ port1: next }, lane) => {
    const share = Math.floor((moves + lanes - 1 - lane) / lanes);
    const allowance = { moves: share, deadline, target, halt, finishes };
    const task = { ...common, problem, lane, lanes, seed: mix(firstSeed, lane), allowance };
    const workerData: LaneData = { task, next, previous: ring[(lane + 1) % lanes].port2 };
    return new Worker(THREAD, { workerData, transferList: [next, workerData.previous], execArgv: [] });
  });
  const standing = (): Standing => ({
    best: winner(reports, finishes),
    moves: reports.reduce((sum, report) => sum + report.moves, 0),
  });

  let timer: NodeJS.Timeout | undefined;
  return new Promise<Standing>((resolve, reject) => {
    let stopped = Infinity;
    timer = setInterval(() => {
      if (signal?.aborted) Atomics.store(halt, 0, 1);
      if (Atomics.load(halt, 0) !== 0 || now() >= deadline) stopped = Math.min(stopped, now(), deadline);
      // After the messages that wait, which a busy caller may have kept from being read.
      if (now() >= stopped + GRACE_SECONDS) setImmediate(() => resolve(standing()));
    }, TICK_MILLISECONDS);
    workers.forEach((worker, lane) => {
      worker.on("error", reject).on("message", (report: Report) => {
        reports[lane] = { ...report, best: report.best ?? reports[lane].best };
        try {
          onStanding(standing());
        } catch (error) {
          reject(error);
        }
        const hasWon = report.last && moves === Infinity && (report.best?.value ?? -Infinity) >= target;
        if (hasWon || reports.every(({ last }) => last)) resolve(standing());
      });
    });
  }).finally(() => {
    clearInterval(timer);
    Atomics.store(halt, 0, 1);
    for (const worker of workers) void worker.removeAllListeners("message").terminate();
  });
}

/** The first to reach the target in moves, or else the best; among equals, the lowest thread. */
function winner(reports: readonly Report[], finishes: Float64Array): Solution | undefined {
  const fewest = Math.min(...finishes);
  const points = reports.flatMap(({ best }, lane) => (best && finishes[lane] === fewest ? [best] : []));
  return points.reduce<Solution | undefined>((a, b) => (a && a.value >= b.value ? a : b), undefined);
}

function defaultThreads({ size, objective }: MaxCut): number {
  const bytes = 150 * size + Math.min(16 * objective.weight.length, 4 * size * size);
  return Math.min(availableParallelism(), Math.max(2, Math.floor(MEMORY / bytes)));
}

function inSharedMemory(problem: MaxCut): MaxCut {
  const { from, to, weight } = problem.objective;
  const objective = {
    from: new Int32Array(new SharedArrayBuffer(from.byteLength)),
    to: new Int32Array(new SharedArrayBuffer(to.byteLength)),
    weight: new Float64Array(new SharedArrayBuffer(weight.byteLength)),
  };
  for (const key of ["from", "to", "weight"] as const) objective[key].set(problem.objective[key]);
  return { ...problem, objective };
}
