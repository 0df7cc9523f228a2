/** Runs a method on several threads, each with its own seed and an equal share of the moves, and keeps the best point. */
import { MessageChannel } from "node:worker_threads";
import { now } from "../../core/clock.js";
import type { MaxCut, Solution } from "../../core/maxcut.js";
import { mix, Random } from "../../core/random.js";
import { usableCores } from "../threads/cores.js";
import { startThread } from "../threads/start.js";
import type { MethodResult, MethodRun } from "./run-method.js";
import type { HeuristicThreadData, IncumbentUpdate } from "./thread-main.js";

export interface MultistartSettings extends Omit<MethodRun, "thread" | "threads" | "criteria"> {
  readonly threads?: number;
  readonly moves: number;
  /** In milliseconds, on the clock of `now`. */
  readonly deadline: number;
  readonly target: number;
}

const PARAMETERS = {
  /** How long the threads get to send their last points, once told to stop. A time limit is passed by no more. */
  graceMilliseconds: 100,
  /** How often the deadline and the signal are checked: well within the grace period. */
  pollMilliseconds: 20,
  /** By default, no more threads than fit in this many bytes, so that many cores do not multiply a huge model. */
  memory: 2 ** 29,
  /** The cap on memory never makes a run serial. */
  leastThreads: 2,
  /** A rough size of one thread's flip state and pool: for a vertex, and for a sparse edge or a dense entry. */
  bytes: { vertex: 150, edge: 16, entry: 4 },
};

export function runMultistart(
  { threads: requested, moves, deadline, target, ...common }: MultistartSettings,
  onUpdate: (result: MethodResult) => void,
  signal?: Pick<AbortSignal, "aborted">,
): Promise<MethodResult> {
  const threads = Math.min(requested ?? defaultThreads(common.problem), moves);
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  const movesToTarget = new Float64Array(new SharedArrayBuffer(8 * threads)).fill(Infinity);
  const problem = inSharedMemory(common.problem);
  const ring = Array.from({ length: threads }, () => new MessageChannel());
  const updates: IncumbentUpdate[] = ring.map(() => ({ moves: 0, last: false }));
  const firstSeed = new Random(common.seed).seed();
  const workers = ring.map(({ port1: next }, thread) => {
    const share = Math.floor((moves + threads - 1 - thread) / threads);
    const criteria = { moves: share, deadline, target, stopFlag, movesToTarget };
    const run = { ...common, problem, thread, threads, seed: mix(firstSeed, thread), criteria };
    const workerData: HeuristicThreadData = { run, next, previous: ring[(thread + 1) % threads].port2 };
    return startThread("heuristics/thread-main", { workerData, transferList: [next, workerData.previous] });
  });
  const result = (): MethodResult => ({
    best: winner(updates, movesToTarget),
    moves: updates.reduce((sum, update) => sum + update.moves, 0),
  });

  let timer: NodeJS.Timeout | undefined;
  return new Promise<MethodResult>((resolve, reject) => {
    let stopped = Infinity;
    timer = setInterval(() => {
      if (signal?.aborted) Atomics.store(stopFlag, 0, 1);
      if (Atomics.load(stopFlag, 0) !== 0 || now() >= deadline) stopped = Math.min(stopped, now(), deadline);
      // After the messages that wait, which a busy caller may have kept from being read.
      if (now() >= stopped + PARAMETERS.graceMilliseconds) setImmediate(() => resolve(result()));
    }, PARAMETERS.pollMilliseconds);
    workers.forEach((worker, thread) => {
      worker.on("error", reject).on("message", (update: IncumbentUpdate) => {
        updates[thread] = { ...update, best: update.best ?? updates[thread].best };
        try {
          onUpdate(result());
        } catch (error) {
          reject(error);
        }
        const hasWon = update.last && moves === Infinity && (update.best?.value ?? -Infinity) >= target;
        if (hasWon || updates.every(({ last }) => last)) resolve(result());
      });
    });
  }).finally(() => {
    clearInterval(timer);
    Atomics.store(stopFlag, 0, 1);
    for (const worker of workers) void worker.removeAllListeners("message").terminate();
  });
}

/** The first to reach the target in moves, or else the best; among equals, the lowest thread. */
function winner(updates: readonly IncumbentUpdate[], movesToTarget: Float64Array): Solution | undefined {
  const fewest = Math.min(...movesToTarget);
  const points = updates.flatMap(({ best }, thread) => (best && movesToTarget[thread] === fewest ? [best] : []));
  return points.reduce<Solution | undefined>((a, b) => (a && a.value >= b.value ? a : b), undefined);
}

function defaultThreads({ size, objective }: MaxCut): number {
  const { vertex, edge, entry } = PARAMETERS.bytes;
  const bytes = vertex * size + Math.min(edge * objective.weight.length, entry * size * size);
  return Math.min(usableCores(), Math.max(PARAMETERS.leastThreads, Math.floor(PARAMETERS.memory / bytes)));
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
