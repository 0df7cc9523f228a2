/**
 * A cluster that exists only as a list of events. The real coordinator and workers run on it, each worker on a
 * processor with a clock of its own, and the coordinator on the first. Messages take a seeded random time, so they arrive in
 * any order that MPI allows: only those between one pair of processors keep their order.
 */
import { Random } from "../../core/random.js";
import type { Control, SearchResult } from "../../src/parallel/control.js";
import { Coordinator } from "../../src/parallel/coordinator.js";
import {
  COORDINATOR,
  type Envelope,
  MAIN_WORKER,
  type ToCoordinator,
  type ToWorker,
} from "../../src/parallel/messages.js";
import { pollInterval } from "../../src/parallel/ranks.js";
import { Worker } from "../../src/parallel/worker.js";
import type { Job } from "../../src/search/job.js";
import type { NodeSolverFactory } from "../../src/search/node-solver.js";

/** Times are in milliseconds. */
export interface Cluster {
  readonly workers: number;
  readonly dedicated: boolean;
  readonly seed: number;
  /** How long an envelope travels. */
  readonly delay: (envelope: Envelope, random: Random) => number;
  /** What it costs a processor to send an envelope, and again to receive it. */
  readonly handling: (envelope: Envelope) => number;
  /** The solver calls `spend` with the time that its work takes. */
  readonly solver: (spend: (milliseconds: number) => void) => NodeSolverFactory;
  readonly queueBytes?: number;
  /** Called after each turn of the coordinator. `crash` ends a worker, and loses some of the messages that it had sent. */
  readonly watch?: (coordinator: Coordinator, now: number, crash: (address: number) => void) => void;
}

export interface Simulated {
  readonly result: SearchResult;
  readonly coordinator: Coordinator;
  readonly milliseconds: number;
  /** Between processors. */
  readonly messages: { all: number; withCoordinator: number };
}

interface Processor {
  readonly worker: Worker;
  clock: number;
  lastMessage: number;
  /** Whether it has a turn in the event queue. */
  isAwake: boolean;
  isDead: boolean;
  /** When it last meant to wake without a message. */
  alarm?: number;
  readonly inbox: Envelope[];
  /** When the latest envelope to each other processor arrives. */
  readonly arrivals: Map<number, number>;
}

/** Throws if all processors fall asleep before the search is done. */
export async function simulate(job: Job, control: Control, cluster: Cluster): Promise<Simulated> {
  const random = new Random(cluster.seed);
  const events = new EventQueue();
  const messages = { all: 0, withCoordinator: 0 };
  let epochs = 0;
  const hostOf = (address: number): number => Math.max(address, MAIN_WORKER);

  const send = (envelope: Envelope): void => {
    const [sender, to] = [processors[hostOf(envelope.from)], hostOf(envelope.to)];
    const receiver = processors[to];
    if (sender === receiver) {
      receiver.inbox.push(envelope);
      return;
    }
    messages.all++;
    if (envelope.from === COORDINATOR || envelope.to === COORDINATOR) messages.withCoordinator++;
    sender.lastMessage = sender.clock += cluster.handling(envelope);
    const arrival = Math.max(sender.clock + cluster.delay(envelope, random), sender.arrivals.get(to) ?? 0);
    sender.arrivals.set(to, arrival);
    events.add(arrival, () => {
      if (sender.isDead) return;
      receiver.inbox.push(envelope);
      wake(receiver, arrival + random.fraction() * pollInterval(arrival - receiver.lastMessage));
    });
  };

  const wake = (processor: Processor, time: number): void => {
    if (processor.isAwake) return;
    processor.isAwake = true;
    processor.clock = Math.max(processor.clock, time);
    events.add(processor.clock, () => turn(processor));
  };

  const readMessages = (processor: Processor): void => {
    for (const envelope of processor.inbox) {
      if (hostOf(envelope.from) !== hostOf(envelope.to))
        processor.lastMessage = processor.clock += cluster.handling(envelope);
      if (envelope.to === COORDINATOR) coordinator.receive(envelope as Envelope<ToCoordinator>);
      else processor.worker.receive(envelope as Envelope<ToWorker>);
    }
    processor.inbox.length = 0;
  };

  const crash = (address: number): void => {
    processors[address].isDead = true;
    coordinator.recoverFrom(address, "simulated");
  };

  const turn = async (processor: Processor): Promise<void> => {
    if (processor.isDead) return;
    readMessages(processor);
    if (processor === processors[MAIN_WORKER]) {
      if (coordinator.isDone) return;
      if (coordinator.demand > 1) for (const address of waiting.splice(0)) coordinator.addWorker(address);
      cluster.watch?.(coordinator, processor.clock, crash);
    }
    const worked = await processor.worker.step();
    processor.isAwake = false;
    const { due } = processor.worker;
    if (worked || processor.inbox.length > 0) wake(processor, processor.clock);
    else if (due < Infinity && due !== processor.alarm) {
      processor.alarm = due;
      events.add(Math.max(due, processor.clock), () => wake(processor, due));
    }
  };

  const processors = Array.from({ length: cluster.workers }, (_, address): Processor => {
    const worker = new Worker({
      address,
      send,
      now: () => processors[address].clock,
      createSolver: cluster.solver((milliseconds) => {
        processors[address].clock += milliseconds;
      }),
      queueBytes: cluster.queueBytes,
    });
    return { worker, clock: 0, lastMessage: 0, isAwake: false, isDead: false, inbox: [], arrivals: new Map() };
  });
  const waiting = [...processors.keys()];
  const coordinator = new Coordinator(job, control, {
    send,
    nextEpoch: () => ++epochs,
    timeLeft: () => (control.deadline ?? Infinity) - processors[MAIN_WORKER].clock,
    workers: cluster.workers,
    dedicated: cluster.dedicated,
    onImproved: () => {},
    onNotice: (text) => control.onNotice?.(text),
    onUserQuery: (_, reply) => reply(),
  });

  coordinator.addWorker(MAIN_WORKER);
  wake(processors[MAIN_WORKER], 0);
  while (!coordinator.isDone) {
    const event = events.next();
    if (!event) throw new Error(`the search is stuck with ${coordinator.ledger.size} open nodes`);
    await event();
  }
  return { result: coordinator.finish(), coordinator, milliseconds: processors[MAIN_WORKER].clock, messages };
}

/** Events by time, and in the order of their adding where times are equal. The soonest is last. */
class EventQueue {
  private readonly times: number[] = [];
  private readonly events: (() => unknown)[] = [];

  add(time: number, event: () => unknown): void {
    let [low, high] = [0, this.times.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] > time) low = middle + 1;
      else high = middle;
    }
    this.times.splice(low, 0, time);
    this.events.splice(low, 0, event);
  }

  next(): (() => unknown) | undefined {
    this.times.pop();
    return this.events.pop();
  }
}
