/**
 * Mail between the threads of one process. A thread makes a channel to a peer when it first writes to it, and sends the
 * far end by way of the main thread; from then on nodes go straight from one to the other. Each thread has a counter in
 * shared memory that senders raise, so that looking for mail costs one load, and waiting for it costs nothing.
 */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Envelope } from "./messages.js";

/** The end of a new channel, on its way from one thread to another. */
interface Introduction {
  readonly port: MessagePort;
  readonly thread: number;
}

export class Mailbox {
  private readonly outgoing = new Map<number, MessagePort>();
  private readonly incoming: MessagePort[] = [];
  private readonly arrived: Envelope[] = [];
  private seen = 0;

  /** `bells` has a counter for each thread. */
  constructor(
    private readonly thread: number,
    private readonly bells: Int32Array,
  ) {}

  /** Adds a two-way channel between the main thread and another. */
  connect(thread: number, port: MessagePort): void {
    this.outgoing.set(thread, port);
    this.incoming.push(port);
  }

  send(thread: number, envelope: Envelope): void {
    if (!this.outgoing.has(thread)) {
      const { port1, port2 } = new MessageChannel();
      this.outgoing.set(thread, port1);
      this.post(0, { port: port2, thread });
    }
    this.post(thread, envelope);
  }

  poll(): Envelope | undefined {
    const bell = Atomics.load(this.bells, this.thread);
    if (bell !== this.seen) {
      this.seen = bell;
      for (const port of this.incoming) this.drain(port);
    }
    return this.arrived.shift();
  }

  async wait(milliseconds: number): Promise<void> {
    if (this.arrived.length === 0) Atomics.wait(this.bells, this.thread, this.seen, milliseconds);
  }

  ring(thread: number): void {
    Atomics.add(this.bells, thread, 1);
    Atomics.notify(this.bells, thread);
  }

  close(): void {
    for (const port of [...this.outgoing.values(), ...this.incoming]) port.close();
  }

  private drain(port: MessagePort): void {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
      const item = next.message as Envelope | Introduction;
      if (!("port" in item)) this.arrived.push(item);
      else if (item.thread === this.thread) this.incoming.push(item.port);
      else this.post(item.thread, item);
    }
  }

  private post(thread: number, item: Envelope | Introduction): void {
    this.outgoing.get(thread)?.postMessage(item, "port" in item ? [item.port] : []);
    this.ring(thread);
  }
}
