/** The worker threads of one process, as its main thread sees them. They start one at a time, as they are wanted. */
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { startThread } from "../threads/start.js";
import { type Address, COORDINATOR, type Envelope, RANK_STRIDE, type Transport, threadOf } from "./messages.js";
import { ThreadChannels } from "./thread-channels.js";

export interface ThreadData {
  readonly address: Address;
  readonly port: MessagePort;
  readonly counters: Int32Array;
  /** Its one entry is set when the thread should end. */
  readonly closed: Int32Array;
  readonly solver?: string;
}

/** How many threads may be started in place of crashed ones. */
const REPLACEMENTS = 8;

export class Threads implements Transport {
  private readonly counters: Int32Array;
  private readonly closed = new Int32Array(new SharedArrayBuffer(4));
  private readonly channels: ThreadChannels;
  private readonly crashes: Envelope[] = [];
  /** Both count the main thread. */
  private started = 1;
  private alive = 1;

  constructor(
    private readonly rank: number,
    private readonly size: number,
    private readonly solver?: string,
  ) {
    this.counters = new Int32Array(new SharedArrayBuffer(4 * Math.min(size + REPLACEMENTS, RANK_STRIDE)));
    this.channels = new ThreadChannels(0, this.counters);
  }

  grow(wanted: number): void {
    if (this.alive >= Math.min(wanted, this.size) || this.started === this.counters.length) return;
    const address = this.rank * RANK_STRIDE + this.started++;
    const { port1, port2 } = new MessageChannel();
    const workerData: ThreadData = {
      address,
      port: port2,
      counters: this.counters,
      closed: this.closed,
      solver: this.solver,
    };
    let cause = "it ended";
    const onExit = (): void => {
      this.alive--;
      this.crashes.push({ from: address, to: COORDINATOR, epoch: 0, message: { kind: "crashed", cause } });
    };
    const onError = (error: unknown): void => {
      cause = error instanceof Error ? error.message : String(error);
    };
    this.alive++;
    this.channels.connect(threadOf(address), port1);
    try {
      startThread("parallel/thread-main", { workerData, transferList: [port2] }, !this.solver)
        .on("error", onError)
        .on("exit", onExit)
        .unref();
    } catch (error) {
      onError(error);
      onExit();
    }
  }

  send(envelope: Envelope): void {
    this.channels.send(threadOf(envelope.to), envelope);
  }

  /** A thread's crash comes after all that it had sent. */
  poll(): Envelope | undefined {
    return this.channels.poll() ?? this.crashes.shift();
  }

  wait(milliseconds: number): Promise<void> {
    return this.channels.wait(milliseconds);
  }

  close(): void {
    Atomics.store(this.closed, 0, 1);
    for (let thread = 1; thread < this.started; thread++) this.channels.notify(thread);
    this.channels.close();
  }
}
