/**
 * A worker of the scheme of Gusmeroli et al. (2022, section 5.2): it keeps its own queue, reports every node to the
 * coordinator, and hands nodes with their warm starts straight to idle peers. It is a state machine, which whoever
 * holds it feeds with mail and asks for one short step at a time, so it answers in the middle of a node too.
 */

import type { Solution } from "../../core/maxcut.js";
import { mix } from "../../core/random.js";
import type { Spins } from "../../core/terms.js";
import { Incumbent } from "../search/incumbent.js";
import { childTasks, type Task } from "../search/ledger.js";
import type { Outcome } from "../search/node.js";
import type { NodeSolver, NodeSolverFactory, Pause, Work } from "../search/node-solver.js";
import { Queue } from "../search/queue.js";
import {
  type Address,
  COORDINATOR,
  type Envelope,
  type Load,
  type Message,
  type Send,
  type Start,
  type ToWorker,
} from "./messages.js";

/** A peer gets one node, or from a long queue up to this many. */
const LARGEST_GIFT = 32;

export interface Workplace {
  readonly address: Address;
  readonly send: Send;
  /** Milliseconds, for the time limit and the account of work. */
  readonly now: () => number;
  readonly createSolver: NodeSolverFactory;
  readonly queueBytes?: number;
}

export class Worker {
  private shift?: Shift;

  constructor(private readonly place: Workplace) {}

  receive({ epoch, message }: Envelope<ToWorker>): void {
    if (message.kind === "start") {
      this.shift?.abandon();
      this.shift = new Shift(this.place, epoch, message);
    } else if (epoch === this.shift?.epoch) this.shift.receive(message);
  }

  /** Does a little work, and says whether there was any. A promise must be awaited before the next step. */
  step(): boolean | Promise<boolean> {
    return this.shift?.step() ?? false;
  }
}

/** A worker's part in one epoch. */
class Shift {
  private readonly incumbent: Incumbent;
  private readonly deadline: number;
  private queue: Queue;
  private solver?: NodeSolver;
  private current?: { readonly task: Task; readonly work: Work<Outcome> };
  private state: "working" | "stopping" | "halted" = "working";
  private isKnownIdle = false;
  private isHunting: boolean;
  private isConsulting = false;
  private answer?: Spins;
  /** The threshold that the queue was last purged for. */
  private purged = -Infinity;
  private hunts = 0;
  private nodes = 0;
  private busy = 0;

  constructor(
    private readonly place: Workplace,
    readonly epoch: number,
    private readonly start: Start,
  ) {
    this.incumbent = new Incumbent(start.job, (best) => this.send({ kind: "solution", best }));
    if (start.best) this.incumbent.adopt(start.best);
    this.deadline = place.now() + start.timeLeft;
    this.isHunting = start.hunt;
    this.queue = new Queue(place.queueBytes);
    this.queue.add(start.tasks);
    if (start.tasks.length > 1 || start.rootOnly) this.send({ kind: "load", load: this.load() });
  }

  receive(message: Exclude<ToWorker, Start>): void {
    if (message.kind === "incumbent") this.incumbent.adopt(message.best);
    else if (message.kind === "root-done") this.isHunting = false;
    else if (message.kind === "share") this.share(message.peers);
    else if (message.kind === "tasks") this.accept(message.tasks, message.best);
    else if (message.kind === "answer") [this.isConsulting, this.answer] = [false, message.spins];
    else if (this.state === "working") [this.state, this.isConsulting] = ["stopping", false];
  }

  step(): boolean | Promise<boolean> {
    if (this.state === "halted" || this.isConsulting) return false;
    if (this.state === "stopping" && !this.current) return this.halt();
    if (!this.solver) return this.loadSolver();
    this.purge();
    if (!this.current) {
      const task = this.isPassingOn() ? undefined : this.queue.take();
      if (!task) return this.idle(this.solver);
      this.current = { task, work: this.solver.solve(task.node) };
    }
    const { task, work } = this.current;
    const began = this.place.now();
    const next = work.next(this.answer);
    this.answer = undefined;
    this.busy += this.place.now() - began;
    if (next.done) this.finish(task, next.value);
    else this.pause(task, next.value);
    return true;
  }

  /** Lets a node that is under way free its memory. */
  abandon(): void {
    this.current?.work.return({ kind: "stopped", forced: [], bound: Infinity });
  }

  private async loadSolver(): Promise<boolean> {
    this.solver = await this.place.createSolver(this.start.job, {
      incumbent: this.incumbent,
      workers: this.start.workers,
      timeLeft: () => (this.state === "working" ? this.deadline - this.place.now() : 0),
      notice: (text) => this.send({ kind: "notice", text }),
    });
    return true;
  }

  private pause({ path }: Task, pause: Pause): void {
    if (pause?.kind === "hard" && path === "") this.send(pause);
    else if (pause?.kind === "bound" && path === "") this.send({ kind: "root-bound", bound: pause.bound });
    else if (pause?.kind === "consult" && this.state === "working") {
      this.isConsulting = true;
      this.send(pause);
    }
  }

  private finish(task: Task, outcome: Outcome): void {
    this.current = undefined;
    if (outcome.kind === "stopped") this.state = "stopping";
    else this.nodes++;
    if (outcome.kind === "branched") this.queue.addChildren(childTasks(task, outcome));
    if (outcome.kind === "branched" && outcome.bound <= this.purged) this.purged = -Infinity;
    const report = outcome.kind === "branched" ? { ...outcome, warm: undefined } : outcome;
    this.send({ kind: "report", path: task.path, report, load: this.load() });
  }

  /** Drops the nodes that the incumbent has overtaken. */
  private purge(): void {
    if (this.purged === this.incumbent.threshold) return;
    this.purged = this.incumbent.threshold;
    const paths = this.queue.takeUpTo(this.purged).map(({ path }) => path);
    if (paths.length > 0) this.send({ kind: "dropped", paths, load: this.load() });
  }

  private idle(solver: NodeSolver): boolean {
    if (!this.isKnownIdle && !this.start.rootOnly) this.send({ kind: "idle", load: this.load() });
    this.isKnownIdle = true;
    if (!this.isHunting || this.place.now() >= this.deadline) return false;
    solver.hunt(mix(mix(this.start.job.seed, this.place.address), this.hunts++));
    return true;
  }

  private share(peers: readonly Address[]): void {
    this.purge();
    const { spare } = this.load();
    const gifts = peers.slice(0, spare).map((): Task[] => []);
    const each = Math.min(LARGEST_GIFT, Math.ceil(spare / (4 * this.start.workers)));
    for (let round = 0; round < each; round++) for (const gift of gifts) gift.push(this.queue.takeLargest() as Task);
    for (const [i, tasks] of gifts.entries()) this.send({ kind: "tasks", tasks, best: this.incumbent.best }, peers[i]);
    this.send({ kind: "shared", asked: peers.length, declined: peers.slice(spare), load: this.load() });
  }

  /** A peer's incumbent is passed on, so that it reaches the coordinator before any report that rests on it. */
  private accept(tasks: readonly Task[], best?: Solution): void {
    if (this.state !== "working") return;
    if (best && this.incumbent.adopt(best)) this.send({ kind: "solution", best });
    this.queue.add(tasks);
    [this.isKnownIdle, this.isHunting, this.purged] = [false, false, -Infinity];
    if (tasks.length > 1) this.send({ kind: "load", load: this.load() });
  }

  private halt(): boolean {
    [this.state, this.solver, this.queue] = ["halted", undefined, new Queue()];
    this.send({ kind: "halted", load: this.load() });
    return true;
  }

  private isPassingOn(): boolean {
    return this.start.rootOnly && (this.nodes > 0 || this.start.tasks[0]?.path !== "");
  }

  private load(): Load {
    const kept = this.current || this.isPassingOn() ? 0 : 1;
    const spare = this.state === "working" ? Math.max(0, this.queue.size - kept) : 0;
    return { spare, spareBound: this.queue.largestBound, nodes: this.nodes, busy: this.busy };
  }

  private send(message: Message, to: Address = COORDINATOR): void {
    this.place.send({ from: this.place.address, to, epoch: this.epoch, message });
  }
}
