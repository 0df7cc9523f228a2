/**
 * A team runs searches, one after another. The thread that opens it is the coordinator and the first worker: it reads
 * the mail, takes one step of its own work, and minds the clock. Other threads are started, and other ranks are brought
 * in, only once a root looks sure to branch, so a search that closes at the root pays nothing for them.
 */
import { now } from "../../core/clock.js";
import type { Job } from "../search/job.js";
import type { Ledger } from "../search/ledger.js";
import type { NodeSolverFactory } from "../search/node-solver.js";
import { usableCores } from "../threads/cores.js";
import type { Control, SearchResult } from "./control.js";
import { Coordinator } from "./coordinator.js";
import {
  type Address,
  COORDINATOR,
  type Crew,
  type Envelope,
  HOME,
  type ToCoordinator,
  type ToWorker,
} from "./messages.js";
import { Pacer } from "./pacer.js";
import { solverFrom } from "./solver.js";
import { Worker } from "./worker.js";

export type { Control, SearchProgress, SearchResult, SearchState, StopReason, WorkerShare } from "./control.js";

export interface TeamOptions {
  /** Workers in each process. By default one for each usable core, and under MPI one for each core given to a rank. */
  readonly threads?: number;
  /** Whether to lead the other ranks, which must be in `Rank.follow`. For the main thread of rank 0 alone. */
  readonly mpi?: boolean;
  /** The URL of a module that exports another `createNodeSolver`, for tests. */
  readonly solver?: string;
}

const PROGRESS_MILLISECONDS = 200;
/** How long a stopped search waits for the last bounds of workers in other threads. */
const GRACE_MILLISECONDS = 60;
/**
 * A thread takes a few tenths of a second to pay for itself, and a solve that ends before then is slowed by it. So the first starts when
 * the open nodes alone look like more work than that, or when the solve has run long enough for the loss not to matter.
 */
const WORTH_A_THREAD = { openMilliseconds: 400, ageMilliseconds: 900 };
/** However few nodes are open, one more thread may start each time that this has passed. */
const HUNTER_MILLISECONDS = 50;
/** However fast the mail comes, the clock and the signal are looked at after this much of it. */
const MAIL_PER_TURN = 500;
/** From this many workers on, rank 0 keeps its main thread for the mail. */
export const DEDICATED_FROM = 64;

export async function openTeam({ threads, mpi, solver }: TeamOptions = {}): Promise<Team> {
  if (!mpi) return new Team(threads ?? usableCores(), solver);
  const rank = await (await import("./ranks.js")).joinRanks();
  return new Team(rank.lead(threads, solver), solver, rank, rank.roster);
}

export class Team {
  private readonly worker: Worker;
  private readonly dedicated: boolean;
  private readonly pacer = new Pacer();
  private readonly opened = now();
  /** Mail between the coordinator and the home worker. */
  private readonly mail: Envelope[] = [];

  private readonly noticed = new Set<string>();
  private hasNewcomers = false;
  private isBusy = false;

  constructor(
    /** How many workers there can be, over all ranks. */
    readonly workers: number,
    private readonly solver?: string,
    private crew?: Crew,
    /** The workers in other threads that are up, and the last epoch that they may have seen. */
    private readonly roster = { others: new Set<Address>(), epochs: 0 },
  ) {
    const createSolver: NodeSolverFactory = solverFrom(solver);
    this.worker = new Worker({ address: HOME, send: this.send, now, createSolver });
    this.dedicated = crew !== undefined && workers >= DEDICATED_FROM;
  }

  async search(job: Job, control: Control = {}): Promise<SearchResult> {
    if (this.isBusy) throw new Error("a team runs one search at a time");
    const answers = new Set<Promise<void>>();
    const failures: unknown[] = [];
    const coordinator: Coordinator = new Coordinator(job, control, {
      send: this.send,
      nextEpoch: () => ++this.roster.epochs,
      timeLeft: () => (control.deadline ?? Infinity) - now(),
      workers: this.workers,
      dedicated: this.dedicated,
      onImproved: () => control.onProgress?.(coordinator.progress()),
      onNotice: (text) => this.notice(text, control),
      onConsult: (question, reply) => {
        const answer = Promise.resolve(control.consult?.(question))
          .then(reply, (error) => void failures.push(error))
          .finally(() => answers.delete(answer));
        answers.add(answer);
      },
    });
    this.isBusy = this.hasNewcomers = true;
    try {
      await this.run(coordinator, control, answers, failures);
      const result = coordinator.conclude();
      if (result.stop !== "complete") control.checkpoint?.save(coordinator.state(), result.nodes);
      coordinator.ledger.leaveUpTo(Infinity);
      return result;
    } finally {
      coordinator.stop("interrupted");
      this.isBusy = false;
    }
  }

  /** Dismisses the other threads, without waiting for them. */
  close(): void {
    this.crew?.close();
  }

  private async run(
    coordinator: Coordinator,
    control: Control,
    answers: Set<Promise<void>>,
    failures: unknown[],
  ): Promise<void> {
    const { deadline = Infinity, signal, checkpoint, onProgress } = control;
    const began = now();
    let progressDue = began + PROGRESS_MILLISECONDS;
    let graceEnds = Infinity;
    for (this.deliver(coordinator, control); !coordinator.isDone; ) {
      const step = this.worker.step();
      if (typeof step !== "boolean") {
        // The root gets its first step even past the deadline: small parts are solved by it, and others get a solution.
        await step;
        continue;
      }
      if (!step) await (this.crew && answers.size === 0 ? this.crew.wait(10) : Promise.race([sleep(1), ...answers]));
      if (failures.length > 0) throw failures[0];
      let time = now();
      if (this.pacer.isDue(time)) {
        await this.pacer.turn();
        if (checkpoint?.isDue()) checkpoint.save(coordinator.state(), coordinator.ledger.solved);
        time = now();
      }
      if (signal?.aborted) coordinator.stop("interrupted");
      else if (time >= deadline) coordinator.stop("time-limit");
      this.deliver(coordinator, control);
      if (coordinator.isStopping) graceEnds = Math.min(graceEnds, time + GRACE_MILLISECONDS);
      if (!step && time >= graceEnds) return;
      if (time >= progressDue) {
        progressDue = time + PROGRESS_MILLISECONDS;
        onProgress?.(coordinator.progress());
      }
      if (this.workers === 1 || coordinator.demand === 1) continue;
      if (!this.crew && !isWorthAThread(coordinator.ledger, time - began, time - this.opened)) continue;
      this.crew ??= new (await import("./threads.js")).Threads(0, this.workers, this.solver);
      this.crew.grow(Math.max(coordinator.demand, Math.floor((time - began) / HUNTER_MILLISECONDS)));
      if (this.hasNewcomers) for (const address of this.roster.others) coordinator.enlist(address);
      this.hasNewcomers = false;
    }
  }

  private deliver(coordinator: Coordinator, control: Control): void {
    for (let read = 0; ; read++) {
      const envelope = this.mail.shift() ?? (read < MAIL_PER_TURN ? this.crew?.poll() : undefined);
      if (!envelope) return;
      const { from, to, message } = envelope;
      if (to === HOME) this.worker.receive(envelope as Envelope<ToWorker>);
      else if (message.kind === "ready") {
        this.roster.others.add(from);
        this.hasNewcomers = true;
      } else if (message.kind === "crashed") {
        if (!this.roster.others.delete(from))
          this.notice(`a worker thread could not start (${message.cause})`, control);
        coordinator.lose(from, message.cause);
      } else coordinator.receive(envelope as Envelope<ToCoordinator>);
    }
  }

  private readonly send = (envelope: Envelope): void => {
    if (envelope.to === HOME || envelope.to === COORDINATOR) this.mail.push(envelope);
    else this.crew?.send(envelope);
  };

  private notice(text: string, { onNotice }: Control): void {
    if (!this.noticed.has(text)) onNotice?.(text);
    this.noticed.add(text);
  }
}

function isWorthAThread({ size, solved }: Ledger, spent: number, age: number): boolean {
  return age > WORTH_A_THREAD.ageMilliseconds || (size * spent) / (solved + 2) > WORTH_A_THREAD.openMilliseconds;
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
