/** The life of a worker that is not the coordinator's: read messages, take a step, and sleep when there are none. */
import { now } from "../../core/clock.js";
import { EventLoopTimer } from "./event-loop.js";
import { type Address, COORDINATOR, type Connection, type Envelope, type ToWorker } from "./messages.js";
import { solverFrom } from "./solver.js";
import { Worker } from "./worker.js";

/** Milliseconds. A message ends the sleep at once, so this only keeps the event loop turning. */
const LONGEST_SLEEP = 100;

export async function serve(
  address: Address,
  connection: Connection,
  isOver: () => boolean,
  solver?: string,
): Promise<void> {
  const worker = new Worker({
    address,
    send: (envelope) => connection.send(envelope),
    now,
    createSolver: solverFrom(solver),
  });
  const eventLoop = new EventLoopTimer();
  connection.send({ from: address, to: COORDINATOR, epoch: 0, message: { kind: "ready" } });
  for (;;) {
    for (let envelope = connection.poll(); envelope; envelope = connection.poll())
      worker.receive(envelope as Envelope<ToWorker>);
    if (isOver()) return;
    const step = worker.step();
    if (step !== true && !(await step)) await connection.wait(Math.min(LONGEST_SLEEP, worker.due - now()));
    if (eventLoop.isDue(now())) await eventLoop.turn();
  }
}
