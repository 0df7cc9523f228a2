/**
 * Messages between the threads of one process. A thread makes a channel to a peer when it first writes to it, and sends the
 * far end by way of the main thread; from then on nodes go straight from one to the other. Each thread has a counter in
 * shared memory that senders raise, so that looking for a message costs one load, and waiting for it costs nothing.
 */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Envelope } from "./messages.js";

/** The end of a new channel, on its way from one thread to another. */
interface NewChannel {
  readonly port: MessagePort;
  readonly thread: number;
}

export class ThreadChannels {
  private readonly outgoing = new Map<number, MessagePort>();
  private readonly incoming: MessagePort[] = [];
  private readonly arrived: Envelope[] = [];
  private seen = 0;

  /** `counters` has a counter for each thread. */
  constructor(
    private readonly thread: number,
    private readonly counters: Int32Array,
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
    const counter = Atomics.load(this.counters, this.thread);
    if (counter !== this.seen) {
      this.seen = counter;
      for (const port of this.incoming) this.drain(port);
    }
    return this.arrived.shift();
  }

  async wait(milliseconds: number): Promise<void> {
    if (this.arrived.length === 0) Atomics.wait(this.counters, this.thread, this.seen, milliseconds);
  }

  notify(thread: number): void {
    Atomics.add(this.counters, thread, 1);
    Atomics.notify(this.counters, thread);
  }

  close(): void {
    for (const port of [...this.outgoing.values(), ...this.incoming]) port.close();
  }

  private drain(port: MessagePort): void {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
      const item = next.message as Envelope | NewChannel;
      if (!("port" in item)) this.arrived.push(item);
      else if (item.thread === this.thread) this.incoming.push(item.port);
      else this.post(item.thread, item);
    }
  }

  private post(thread: number, item: Envelope | NewChannel): void {
    this.outgoing.get(thread)?.postMessage(item, "port" in item ? [item.port] : []);
    this.notify(thread);
  }
}
