/**
 * A pool of workers runs searches. The thread that opens it is the main worker and holds every search's coordinator: it
 * reads messages, takes one step of its own work, and checks the limits. A free worker starts a search that is waiting,
 * or else joins one that has nodes to spare. Other threads are started, and other ranks are brought in, only when there
 * is such work for them, so a single search that closes at the root pays nothing for them.
 */
import { now } from "../../core/clock.js";
import type { Job } from "../search/job.js";
import type { NodeSolverFactory } from "../search/node-solver.js";
import { usableCores } from "../threads/cores.js";
import type { Control, SearchResult } from "./control.js";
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
import { RunningSearch } from "./running-search.js";
import { solverFrom } from "./solver.js";
import { Worker } from "./worker.js";

export interface PoolOptions {
  /** Workers in each process. By default one for each usable core, and under MPI one for each core given to a rank. */
  readonly threads?: number;
  /** Whether to lead the other ranks, which must be in `Rank.follow`. For the main thread of rank 0 alone. */
  readonly mpi?: boolean;
  /** The URL of a module that exports another `createNodeSolver`, for tests. */
  readonly solver?: string;
  /** When the solve began, on the clock of `now()`. */
  readonly began?: number;
}

/** Times are in milliseconds. */
const PARAMETERS = {
  /** A thread takes about this long to be of use, so the first starts only in a solve that has already run as long. */
  firstThread: 40,
  /** However few nodes are open, one more thread may start, to run heuristics, each time that this has passed. */
  nextThread: 50,
  /** However fast messages come, the limits are checked after this many. */
  messagesPerTurn: 500,
  /** With nothing to do, the longest sleeps between checks of the limits: for a message, and for the user's heuristic. */
  sleep: { message: 10, user: 1 },
} as const;

/** From this many workers on, rank 0 keeps its main thread for the coordinator. */
export const DEDICATED_FROM = 64;

export async function openPool({ threads, mpi, solver, began = now() }: PoolOptions = {}): Promise<WorkerPool> {
  if (!mpi) return new WorkerPool(threads ?? usableCores(), began, solver);
  const rank = await (await import("./ranks.js")).joinRanks();
  return new WorkerPool(rank.lead(threads, solver), began, solver, rank, rank.registry);
}

export class WorkerPool {
  private readonly worker: Worker;
  private readonly dedicated: boolean;
  private readonly eventLoop = new EventLoopTimer();
  /** Messages between the coordinator and the main worker. */
  private readonly local: Envelope[] = [];
  private searches: RunningSearch[] = [];
  /** The search that each worker is in, and the workers that are up and in none. */
  private readonly assigned = new Map<Address, RunningSearch>();
  private readonly free: Set<Address>;
  private isRunning = false;

  constructor(
    /** How many workers there can be, over all ranks. */
    readonly workers: number,
    private readonly solveBegan: number,
    private readonly solver?: string,
    private transport?: Transport,
    /** The workers in other threads that are up, and the last epoch that they may have seen. */
    private readonly registry = { others: new Set<Address>(), epochs: 0 },
  ) {
    const createSolver: NodeSolverFactory = solverFrom(solver);
    const idleCores = (): number => (transport ? 0 : workers - this.assigned.size);
    this.worker = new Worker({ address: MAIN_WORKER, send: this.send, now, createSolver, idleCores });
    this.dedicated = transport !== undefined && workers >= DEDICATED_FROM;
    this.free = new Set([MAIN_WORKER, ...registry.others]);
  }

  /** Several searches may be under way at once. They get their first workers in the order of the calls. */
  search(job: Job, control: Control = {}): Promise<SearchResult> {
    return new Promise((resolve, reject) => {
      const { send, workers, dedicated } = this;
      const nextEpoch = (): number => ++this.registry.epochs;
      this.searches.push(new RunningSearch(job, control, { send, workers, dedicated, nextEpoch }, resolve, reject));
      if (!this.isRunning) void this.run();
    });
  }

  /** Dismisses the other threads, without waiting for them. */
  close(): void {
    this.transport?.close();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    const began = now();
    try {
      for (let isIdle = false; this.finishSearches(isIdle); ) {
        if (!this.transport && this.wantsThreads()) {
          this.transport = new (await import("./threads.js")).Threads(0, this.workers, this.solver);
        }
        this.assignWorkers(now() - began);
        this.deliver();
        let step = this.worker.step();
        // A root gets its first step even past the deadline: small parts are solved by it, and others get a solution.
        if (typeof step !== "boolean") step = (await step) && (await this.worker.step());
        isIdle = !step;
        if (isIdle) await this.sleep();
        if (this.eventLoop.isDue(now())) {
          await this.eventLoop.turn();
          for (const search of this.searches) search.saveIfDue();
        }
        const time = now();
        for (const search of this.searches) search.checkLimits(time);
        this.deliver();
      }
    } catch (error) {
      for (const search of this.searches.splice(0)) {
        this.release(search);
        search.fail(error);
      }
    }
    this.isRunning = false;
  }

  /** Ends the searches that are over, and says whether any is left. */
  private finishSearches(isIdle: boolean): boolean {
    for (const search of this.searches) {
      if (!search.coordinator.isDone && !(isIdle && search.isOverdue(now()))) continue;
      search.finish();
      this.release(search);
      this.searches = this.searches.filter((other) => other !== search);
    }
    return this.searches.length > 0;
  }

  private release(search: RunningSearch): void {
    for (const [address, own] of this.assigned) {
      if (own !== search) continue;
      this.assigned.delete(address);
      this.free.add(address);
    }
  }

  /** How many workers could be given something to do. */
  private demand(): number {
    return this.searches.reduce((sum, { coordinator }) => sum + coordinator.demand, 0);
  }

  private wantsThreads(): boolean {
    return this.workers > 1 && this.demand() > 1 && now() - this.solveBegan > PARAMETERS.firstThread;
  }

  /** `age` is the time since the pool last had nothing to do. */
  private assignWorkers(age: number): void {
    const demand = this.demand();
    if (demand > 1) this.transport?.grow(Math.max(demand, Math.floor(age / PARAMETERS.nextThread)));
    while (this.free.size > 0) {
      const search =
        this.searches.find(({ coordinator }) => coordinator.isWaiting) ??
        this.searches.findLast(({ coordinator }) => coordinator.demand > 1);
      if (!search) return;
      const [address] = this.free.has(MAIN_WORKER) ? [MAIN_WORKER] : this.free;
      this.free.delete(address);
      this.assigned.set(address, search);
      search.coordinator.addWorker(address);
    }
  }

  private sleep(): Promise<void> {
    const answers = this.searches.flatMap(({ answers }) => [...answers]);
    if (this.transport && answers.length === 0) return this.transport.wait(PARAMETERS.sleep.message);
    return Promise.race([new Promise<void>((resolve) => setTimeout(resolve, PARAMETERS.sleep.user)), ...answers]);
  }

  private deliver(): void {
    for (let read = 0; ; read++) {
      const envelope = this.local.shift() ?? (read < PARAMETERS.messagesPerTurn ? this.transport?.poll() : undefined);
      if (!envelope) return;
      const { from, to, message } = envelope;
      const coordinator = this.assigned.get(from)?.coordinator;
      if (to === MAIN_WORKER) this.worker.receive(envelope as Envelope<ToWorker>);
      else if (message.kind === "ready") for (const set of [this.registry.others, this.free]) set.add(from);
      else if (message.kind === "crashed") {
        const wasUp = this.registry.others.delete(from);
        if (!wasUp) this.searches[0].control.onNotice?.(`a worker thread could not start (${message.cause})`);
        this.free.delete(from);
        this.assigned.delete(from);
        coordinator?.recoverFrom(from, message.cause);
      } else coordinator?.receive(envelope as Envelope<ToCoordinator>);
    }
  }

  private readonly send = (envelope: Envelope): void => {
    if (envelope.to === MAIN_WORKER || envelope.to === COORDINATOR) this.local.push(envelope);
    else this.transport?.send(envelope);
  };
}
