/** The program of a worker thread. Messages for the coordinator, and for other ranks, go to the main thread. */
import { workerData } from "node:worker_threads";
import { type Connection, rankOf, threadOf } from "./messages.js";
import { serve } from "./serve.js";
import { ThreadChannels } from "./thread-channels.js";
import type { ThreadData } from "./threads.js";

const { address, port, counters, closed, solver } = workerData as ThreadData;
const channels = new ThreadChannels(threadOf(address), counters);
channels.connect(0, port);
const connection: Connection = {
  send: (envelope) => channels.send(rankOf(envelope.to) === rankOf(address) ? threadOf(envelope.to) : 0, envelope),
  poll: () => channels.poll(),
  wait: (milliseconds) => channels.wait(milliseconds),
};
void serve(address, connection, () => Atomics.load(closed, 0) === 1, solver).then(() => channels.close());
