/** The program of a worker thread. Mail for the coordinator, and for other ranks, goes to the main thread. */
import { workerData } from "node:worker_threads";
import { Mailbox } from "./mailbox.js";
import { type Link, rankOf, threadOf } from "./messages.js";
import { serve } from "./serve.js";
import type { ThreadData } from "./threads.js";

const { address, port, bells, closed, solver } = workerData as ThreadData;
const mailbox = new Mailbox(threadOf(address), bells);
mailbox.connect(0, port);
const link: Link = {
  send: (envelope) => mailbox.send(rankOf(envelope.to) === rankOf(address) ? threadOf(envelope.to) : 0, envelope),
  poll: () => mailbox.poll(),
  wait: (milliseconds) => mailbox.wait(milliseconds),
};
await serve(address, link, () => Atomics.load(closed, 0) === 1, solver);
mailbox.close();
