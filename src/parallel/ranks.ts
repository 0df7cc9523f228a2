/**
 * The MPI transport. Only a rank's main thread calls MPI, and it passes on the messages of the rank's other threads. Rank 0
 * leads: it opens pools, and tells the others how many threads to run. They serve until they are dismissed, and never
 * see a file or an option.
 */

import { deserialize, serialize } from "node:v8";
import { now } from "../../core/clock.js";
import { loadMpi, type Mpi } from "../../native/mpi/index.js";
import { SetupError } from "../../native/setup-error.js";
import { usableCores } from "../threads/cores.js";
import { launchedAs } from "./launcher.js";
import { type Envelope, RANK_STRIDE, rankOf, type Transport, threadOf } from "./messages.js";
import { serve } from "./serve.js";
import { Threads } from "./threads.js";

/** From rank 0 to the main thread of another. Only the first `open` counts: a rank's threads serve every later pool. */
type RankCommand =
  { readonly order: "open"; readonly threads: number; readonly solver?: string } | { readonly order: "dismiss" };

/** Milliseconds between polls. A transfer moves on only when it is polled, so then the sleeps are short. */
const SLEEP = { shortest: 0.05, longest: 10, inTransfer: 0.5, shareOfQuiet: 1 / 16 };

/** MPI's own waiting calls spin, so a rank sleeps between polls: for a small share of the time since its last message. */
export function pollInterval(quietMilliseconds: number): number {
  return Math.min(SLEEP.longest, Math.max(SLEEP.shortest, SLEEP.shareOfQuiet * quietMilliseconds));
}

/** A process can join MPI once, so there is one of these at most. */
let joined: Promise<Rank> | undefined;

/** Joins the other ranks. Each must then call `follow` or, on rank 0, `dismiss`. */
export function joinRanks(): Promise<Rank> {
  joined ??= loadMpi().then((mpi) => new Rank(mpi));
  return joined;
}

export class Rank implements Transport {
  readonly rank: number;
  readonly size: number;
  /** The workers of all ranks that have come up. They outlast a pool, and so does the count of epochs. */
  readonly registry = { others: new Set<number>(), epochs: 0 };
  private threads: Threads;
  private opening?: RankCommand & { order: "open" };
  private readonly arrived: Envelope[] = [];
  private lastMessage = now();
  private isDismissed = false;
  private hasLeft = false;
  /** Whether a search has called on this rank, which starts its threads only then. */
  private isCalled = false;

  constructor(private readonly mpi: Mpi) {
    ({ rank: this.rank, size: this.size } = mpi.join());
    this.threads = new Threads(this.rank, 1);
    const launched = launchedAs()?.size ?? 1;
    if (this.size === 1 && launched > 1) {
      mpi.leave();
      throw new SetupError(
        `${launched} processes were started, but MPI sees each alone. Use the launcher of the MPI that mpicxx ` +
          "belongs to, or name the right wrapper in MPICXX; with srun, choose --mpi=pmix or --mpi=pmi2",
      );
    }
    process.on("exit", (status) => this.hasLeft || mpi.abort(status & 255 || 1));
  }

  /** For rank 0: makes the ranks ready for a pool, and returns the number of workers. */
  lead(threads: number = threadsPerRank(), solver?: string): number {
    if (this.rank !== 0) throw new Error("only rank 0 leads");
    if (!this.opening) this.command({ order: "open", threads, solver });
    return this.size * (this.opening?.threads ?? threads);
  }

  /** For rank 0, at the end of the process. */
  dismiss(): void {
    this.command({ order: "dismiss" });
    this.leave();
  }

  /** For the other ranks: works until rank 0 dismisses them. */
  async follow(): Promise<void> {
    for (this.collect(); !this.opening && !this.isDismissed; this.collect()) await this.wait(SLEEP.longest);
    if (!this.isDismissed) await serve(this.rank * RANK_STRIDE, this, () => this.isDismissed, this.opening?.solver);
    this.leave();
  }

  send(envelope: Envelope): void {
    if (rankOf(envelope.to) === this.rank) this.threads.send(envelope);
    else this.post(rankOf(envelope.to), envelope);
  }

  poll(): Envelope | undefined {
    if (this.arrived.length === 0) this.collect();
    if (this.isCalled) this.threads.grow(Infinity);
    for (;;) {
      const envelope = this.threads.poll() ?? this.arrived.shift();
      if (!envelope || (rankOf(envelope.to) === this.rank && threadOf(envelope.to) === 0)) return envelope;
      this.send(envelope);
    }
  }

  wait(milliseconds: number): Promise<void> {
    const longest = this.mpi.isTransferring() ? SLEEP.inTransfer : milliseconds;
    return this.threads.wait(Math.min(longest, pollInterval(now() - this.lastMessage)));
  }

  /** Cores that were given to an MPI job are its own, so all threads start. */
  grow(): void {
    this.isCalled = true;
  }

  /** The ranks stay for the next pool, until `dismiss`. */
  close(): void {}

  private collect(): void {
    for (const bytes of this.mpi.receive()) {
      const item = deserialize(bytes) as Envelope | RankCommand;
      this.lastMessage = now();
      if ("order" in item) this.execute(item);
      else {
        this.arrived.push(item);
        this.isCalled ||= item.message.kind === "start";
      }
    }
  }

  private command(order: RankCommand): void {
    for (let rank = 1; rank < this.size; rank++) this.post(rank, order);
    this.execute(order);
  }

  private execute(order: RankCommand): void {
    if (order.order === "dismiss") this.isDismissed = true;
    else [this.opening, this.threads] = [order, new Threads(this.rank, order.threads, order.solver)];
  }

  private post(rank: number, item: Envelope | RankCommand): void {
    this.lastMessage = now();
    this.mpi.send(rank, serialize(item));
  }

  private leave(): void {
    this.threads.close();
    this.mpi.leave();
    this.hasLeft = true;
  }
}

/** Launchers start a rank for each core unless told otherwise, so more threads need the scheduler's word. */
function threadsPerRank(): number {
  const given = Number(process.env.SLURM_CPUS_PER_TASK);
  return Number.isInteger(given) && given > 1 ? Math.min(given, usableCores()) : 1;
}
