/** The life of a worker that is not the coordinator's: read the mail, take a step, and sleep when there is none. */
import { now } from "../../core/clock.js";
import { type Address, COORDINATOR, type Envelope, type Link, type ToWorker } from "./messages.js";
import { Pacer } from "./pacer.js";
import { solverFrom } from "./solver.js";
import { Worker } from "./worker.js";

export async function serve(address: Address, link: Link, isOver: () => boolean, solver?: string): Promise<void> {
  const worker = new Worker({
    address,
    send: (envelope) => link.send(envelope),
    now,
    createSolver: solverFrom(solver),
  });
  const pacer = new Pacer();
  link.send({ from: address, to: COORDINATOR, epoch: 0, message: { kind: "ready" } });
  for (;;) {
    for (let envelope = link.poll(); envelope; envelope = link.poll()) worker.receive(envelope as Envelope<ToWorker>);
    if (isOver()) return;
    const step = worker.step();
    if (step !== true && !(await step)) await link.wait(100);
    if (pacer.isDue(now())) await pacer.turn();
  }
}
