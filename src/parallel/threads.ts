/** The worker threads of one process, as its main thread sees them. They start one at a time, as they are wanted. */
import { join } from "node:path";
import { MessageChannel, type MessagePort, Worker as Thread } from "node:worker_threads";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { Mailbox } from "./mailbox.js";
import { type Address, COORDINATOR, type Crew, type Envelope, RANK_STRIDE, threadOf } from "./messages.js";

export interface ThreadData {
  readonly address: Address;
  readonly port: MessagePort;
  readonly bells: Int32Array;
  /** Its one entry is set when the thread should end. */
  readonly closed: Int32Array;
  readonly solver?: string;
}

/** How many threads may be started in place of crashed ones. */
const REPLACEMENTS = 8;

export class Threads implements Crew {
  private readonly bells: Int32Array;
  private readonly closed = new Int32Array(new SharedArrayBuffer(4));
  private readonly mailbox: Mailbox;
  private readonly crashes: Envelope[] = [];
  /** Both count the main thread. */
  private started = 1;
  private alive = 1;

  constructor(
    private readonly rank: number,
    private readonly size: number,
    private readonly solver?: string,
  ) {
    this.bells = new Int32Array(new SharedArrayBuffer(4 * Math.min(size + REPLACEMENTS, RANK_STRIDE)));
    this.mailbox = new Mailbox(0, this.bells);
  }

  grow(wanted: number): void {
    if (this.alive >= Math.min(wanted, this.size) || this.started === this.bells.length) return;
    const address = this.rank * RANK_STRIDE + this.started++;
    const { port1, port2 } = new MessageChannel();
    const workerData: ThreadData = {
      address,
      port: port2,
      bells: this.bells,
      closed: this.closed,
      solver: this.solver,
    };
    let cause = "it ended";
    const mourn = (): void => {
      this.alive--;
      this.crashes.push({ from: address, to: COORDINATOR, epoch: 0, message: { kind: "crashed", cause } });
    };
    const blame = (error: unknown): void => {
      cause = error instanceof Error ? error.message : String(error);
    };
    this.alive++;
    this.mailbox.connect(threadOf(address), port1);
    try {
      const program = join(PACKAGE_FOLDER, "dist", "src", "parallel", "thread-main.js");
      new Thread(program, { workerData, transferList: [port2], execArgv: [] })
        .on("error", blame)
        .on("exit", mourn)
        .unref();
    } catch (error) {
      blame(error);
      mourn();
    }
  }

  send(envelope: Envelope): void {
    this.mailbox.send(threadOf(envelope.to), envelope);
  }

  /** A thread's crash comes after all that it had sent. */
  poll(): Envelope | undefined {
    return this.mailbox.poll() ?? this.crashes.shift();
  }

  wait(milliseconds: number): Promise<void> {
    return this.mailbox.wait(milliseconds);
  }

  close(): void {
    Atomics.store(this.closed, 0, 1);
    for (let thread = 1; thread < this.started; thread++) this.mailbox.ring(thread);
    this.mailbox.close();
  }
}
