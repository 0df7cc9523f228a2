/**
 * A pool of workers runs searches, one after another. The thread that opens it is the coordinator and the main worker:
 * it reads messages, takes one step of its own work, and checks the limits. Other threads are started, and other ranks
 * are brought in, only once a root looks sure to branch, so a search that closes at the root pays nothing for them.
 */
import { now } from "../../core/clock.js";
import type { Job } from "../search/job.js";
import type { Ledger } from "../search/ledger.js";
import type { NodeSolverFactory } from "../search/node-solver.js";
import { usableCores } from "../threads/cores.js";
import type { Control, SearchResult } from "./control.js";
import { Coordinator } from "./coordinator.js";
import { EventLoopTimer } from "./event-loop.js";
import {
  type Address,
  COORDINATOR,
  type Envelope,
  MAIN_WORKER,
  type ToCoordinator,
  type ToWorker,
  type Transport,
} from "./messages.js";
import { solverFrom } from "./solver.js";
import { Worker } from "./worker.js";

export type { Control, SearchProgress, SearchResult, SearchState, StopReason, WorkerStatistics } from "./control.js";

export interface PoolOptions {
  /** Workers in each process. By default one for each usable core, and under MPI one for each core given to a rank. */
  readonly threads?: number;
  /** Whether to lead the other ranks, which must be in `Rank.follow`. For the main thread of rank 0 alone. */
  readonly mpi?: boolean;
  /** The URL of a module that exports another `createNodeSolver`, for tests. */
  readonly solver?: string;
}

/** Times are in milliseconds. */
const PARAMETERS = {
  /** Often enough for a log to look alive. */
  progressInterval: 200,
  /** How long a stopped search waits for the last bounds of workers in other threads. */
  grace: 60,
  /**
   * A thread takes a few tenths of a second to pay for itself, and slows a solve that ends before then. So the first
   * starts when the open nodes alone look like more work than that, or when the solve is too old for the loss to matter.
   */
  firstThread: { openWork: 400, age: 900 },
  /** However few nodes are open, one more thread may start, to run heuristics, each time that this has passed. */
  nextThread: 50,
  /** However fast messages come, the limits are checked after this many. */
  messagesPerTurn: 500,
  /** With nothing to do, the longest sleeps between checks of the limits: for a message, and for the user's heuristic. */
  sleep: { message: 10, user: 1 },
} as const;

/** From this many workers on, rank 0 keeps its main thread for the coordinator. */
export const DEDICATED_FROM = 64;

export async function openPool({ threads, mpi, solver }: PoolOptions = {}): Promise<WorkerPool> {
  if (!mpi) return new WorkerPool(threads ?? usableCores(), solver);
  const rank = await (await import("./ranks.js")).joinRanks();
  return new WorkerPool(rank.lead(threads, solver), solver, rank, rank.registry);
}

export class WorkerPool {
  private readonly worker: Worker;
  private readonly dedicated: boolean;
  private readonly eventLoop = new EventLoopTimer();
  private readonly opened = now();
  /** Messages between the coordinator and the main worker. */
  private readonly local: Envelope[] = [];
  private readonly noticed = new Set<string>();
  private hasNewWorkers = false;
  private isBusy = false;

  constructor(
    /** How many workers there can be, over all ranks. */
    readonly workers: number,
    private readonly solver?: string,
    private transport?: Transport,
    /** The workers in other threads that are up, and the last epoch that they may have seen. */
    private readonly registry = { others: new Set<Address>(), epochs: 0 },
  ) {
    const createSolver: NodeSolverFactory = solverFrom(solver);
    this.worker = new Worker({ address: MAIN_WORKER, send: this.send, now, createSolver });
    this.dedicated = transport !== undefined && workers >= DEDICATED_FROM;
  }

  async search(job: Job, control: Control = {}): Promise<SearchResult> {
    if (this.isBusy) throw new Error("a pool runs one search at a time");
    const answers = new Set<Promise<void>>();
    const failures: unknown[] = [];
    const coordinator: Coordinator = new Coordinator(job, control, {
      send: this.send,
      nextEpoch: () => ++this.registry.epochs,
      timeLeft: () => (control.deadline ?? Infinity) - now(),
      workers: this.workers,
      dedicated: this.dedicated,
      onImproved: () => control.onProgress?.(coordinator.progress()),
      onNotice: (text) => this.notice(text, control),
      onUserQuery: (query, reply) => {
        const answer = Promise.resolve(control.askUser?.(query))
          .then(reply, (error) => void failures.push(error))
          .finally(() => answers.delete(answer));
        answers.add(answer);
      },
    });
    this.isBusy = this.hasNewWorkers = true;
    try {
      await this.run(coordinator, control, answers, failures);
      const result = coordinator.finish();
      if (result.stop !== "complete") control.checkpoint?.save(coordinator.state(), result.nodes);
      coordinator.ledger.closeUpTo(Infinity);
      return result;
    } finally {
      coordinator.stop("interrupted");
      this.isBusy = false;
    }
  }

  /** Dismisses the other threads, without waiting for them. */
  close(): void {
    this.transport?.close();
  }

  private async run(
    coordinator: Coordinator,
    control: Control,
    answers: Set<Promise<void>>,
    failures: unknown[],
  ): Promise<void> {
    const { deadline = Infinity, signal, checkpoint, onProgress } = control;
    const began = now();
    let progressDue = began + PARAMETERS.progressInterval;
    let graceEnds = Infinity;
    for (this.deliver(coordinator, control); !coordinator.isDone; ) {
      const step = this.worker.step();
      if (typeof step !== "boolean") {
        // The root gets its first step even past the deadline: small parts are solved by it, and others get a solution.
        await step;
        continue;
      }
      if (!step)
        await (this.transport && answers.size === 0
          ? this.transport.wait(PARAMETERS.sleep.message)
          : Promise.race([sleep(PARAMETERS.sleep.user), ...answers]));
      if (failures.length > 0) throw failures[0];
      let time = now();
      if (this.eventLoop.isDue(time)) {
        await this.eventLoop.turn();
        if (checkpoint?.isDue()) checkpoint.save(coordinator.state(), coordinator.ledger.solved);
        time = now();
      }
      if (signal?.aborted) coordinator.stop("interrupted");
      else if (time >= deadline) coordinator.stop("time-limit");
      this.deliver(coordinator, control);
      if (coordinator.isStopping) graceEnds = Math.min(graceEnds, time + PARAMETERS.grace);
      if (!step && time >= graceEnds) return;
      if (time >= progressDue) {
        progressDue = time + PARAMETERS.progressInterval;
        onProgress?.(coordinator.progress());
      }
      if (this.workers === 1 || coordinator.demand === 1) continue;
      if (!this.transport && !isWorthAThread(coordinator.ledger, time - began, time - this.opened)) continue;
      this.transport ??= new (await import("./threads.js")).Threads(0, this.workers, this.solver);
      this.transport.grow(Math.max(coordinator.demand, Math.floor((time - began) / PARAMETERS.nextThread)));
      if (this.hasNewWorkers) for (const address of this.registry.others) coordinator.addWorker(address);
      this.hasNewWorkers = false;
    }
  }

  private deliver(coordinator: Coordinator, control: Control): void {
    for (let read = 0; ; read++) {
      const envelope = this.local.shift() ?? (read < PARAMETERS.messagesPerTurn ? this.transport?.poll() : undefined);
      if (!envelope) return;
      const { from, to, message } = envelope;
      if (to === MAIN_WORKER) this.worker.receive(envelope as Envelope<ToWorker>);
      else if (message.kind === "ready") {
        this.registry.others.add(from);
        this.hasNewWorkers = true;
      } else if (message.kind === "crashed") {
        if (!this.registry.others.delete(from))
          this.notice(`a worker thread could not start (${message.cause})`, control);
        coordinator.recoverFrom(from, message.cause);
      } else coordinator.receive(envelope as Envelope<ToCoordinator>);
    }
  }

  private readonly send = (envelope: Envelope): void => {
    if (envelope.to === MAIN_WORKER || envelope.to === COORDINATOR) this.local.push(envelope);
    else this.transport?.send(envelope);
  };

  private notice(text: string, { onNotice }: Control): void {
    if (!this.noticed.has(text)) onNotice?.(text);
    this.noticed.add(text);
  }
}

function isWorthAThread({ size, solved }: Ledger, spent: number, age: number): boolean {
  return age > PARAMETERS.firstThread.age || (size * spent) / (solved + 2) > PARAMETERS.firstThread.openWork;
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
