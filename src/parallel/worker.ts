/**
 * A worker of the scheme of Gusmeroli et al. (2021, section 5.2): it keeps its own queue, reports its nodes to the
 * coordinator, and hands nodes with their warm starts straight to idle peers. It is a state machine, which whoever
 * holds it feeds with messages and asks for one short step at a time, so it answers in the middle of a node too.
 */

import { mix } from "../../core/random.js";
import type { Spins } from "../../core/terms.js";
import { Incumbent } from "../search/incumbent.js";
import { childTasks, type Task } from "../search/ledger.js";
import type { Outcome } from "../search/node.js";
import type { NodeSolver, NodeSolverFactory, Pause, Work } from "../search/node-solver.js";
import { Queue } from "../search/queue.js";
import { Lifelines } from "./lifelines.js";
import {
  type Address,
  COORDINATOR,
  type Envelope,
  type FromPeer,
  MAIN_WORKER,
  type Message,
  type Send,
  type Start,
  type ToWorker,
} from "./messages.js";
import { Reporter } from "./reporter.js";

/** No more nodes are dealt once so many bytes of them and their warm starts are, which limits the size of a message. */
const DONATION_BYTES = 2e6;
/** With this share of its time left, a search will probably be stopped, and works on the bound that it will report. */
const LATE_SHARE = 0.5;

export interface WorkerContext {
  readonly address: Address;
  readonly send: Send;
  /** Milliseconds, for the time limit and the time spent. */
  readonly now: () => number;
  readonly createSolver: NodeSolverFactory;
  readonly queueBytes?: number;
  readonly idleCores?: () => number;
}

export class Worker {
  private epochWorker?: EpochWorker;
  /** A peer's call for nodes may come before the coordinator's start. */
  private readonly early: Envelope<ToWorker>[] = [];

  constructor(private readonly context: WorkerContext) {}

  /** When a worker with nothing to do must take its next step, though no message has come. */
  get due(): number {
    return this.epochWorker?.reporter.due ?? Infinity;
  }

  receive(envelope: Envelope<ToWorker>): void {
    const { from, epoch, message } = envelope;
    if (message.kind === "start") {
      this.epochWorker?.abandon();
      this.epochWorker = new EpochWorker(this.context, epoch, message);
      for (const held of this.early.splice(0)) if (held.epoch >= epoch) this.receive(held);
    } else if (epoch === this.epochWorker?.epoch) this.epochWorker.receive(message, from);
    else if (message.kind === "idle" || message.kind === "busy") this.early.push(envelope);
  }

  /** Does a little work, and says whether there was any. A promise must be awaited before the next step. */
  step(): boolean | Promise<boolean> {
    return this.epochWorker?.step() ?? false;
  }
}

/** A worker's part in one epoch. */
class EpochWorker {
  readonly reporter: Reporter;
  private readonly lifelines: Lifelines;
  private readonly incumbent: Incumbent;
  private readonly deadline: number;
  private queue: Queue;
  private solver?: NodeSolver;
  private current?: { readonly task: Task; readonly work: Work<Outcome> };
  private state: "working" | "stopping" | "halted" = "working";
  private isLate = false;
  private runsHeuristics: boolean;
  private isAwaitingUser = false;
  private answer?: Spins;
  /** The threshold that the queue was last purged for. */
  private purged = -Infinity;
  private heuristicRuns = 0;
  /** Whether it solves no more nodes, and gives all away. */
  private donatesAll: boolean;

  constructor(
    private readonly context: WorkerContext,
    readonly epoch: number,
    private readonly start: Start,
  ) {
    this.incumbent = new Incumbent(start.job, (best) => this.send({ kind: "solution", best }));
    if (start.best) this.incumbent.adopt(start.best);
    this.deadline = context.now() + start.timeLeft;
    this.runsHeuristics = start.runHeuristics;
    this.queue = new Queue(context.queueBytes);
    this.queue.add(start.tasks);
    this.donatesAll = start.rootOnly && start.tasks[0]?.path !== "";
    this.lifelines = new Lifelines(start.peers, (message, to) => this.send(message, to));
    const others = context.address === MAIN_WORKER ? 0 : start.workers - 1;
    this.reporter = new Reporter(others, context.now, (message) => this.send(message));
  }

  receive(message: Exclude<ToWorker, Start>, from: Address): void {
    if (message.kind === "incumbent") this.incumbent.adopt(message.best);
    else if (message.kind === "root-done") this.runsHeuristics = false;
    else if (message.kind === "idle" || message.kind === "busy" || message.kind === "tasks") this.hear(message, from);
    else if (message.kind === "answer") [this.isAwaitingUser, this.answer] = [false, message.spins];
    else if (this.state === "working") [this.state, this.isAwaitingUser] = ["stopping", false];
  }

  step(): boolean | Promise<boolean> {
    if (this.state === "halted") return false;
    this.passOn();
    if (this.isAwaitingUser) return false;
    if (this.state === "stopping" && !this.current) return this.halt();
    if (!this.solver) return this.loadSolver();
    if (!this.current) {
      if (!this.isLate && this.deadline - this.context.now() < LATE_SHARE * this.start.timeLeft) {
        this.isLate = true;
        this.queue.orderByBound();
      }
      const task = this.donatesAll ? undefined : this.queue.take();
      if (!task) return this.idle(this.solver);
      this.current = { task, work: this.solver.solve(task.node) };
    }
    const { task, work } = this.current;
    const began = this.context.now();
    const next = work.next(this.answer);
    this.answer = undefined;
    this.reporter.addBusy(this.context.now() - began);
    if (next.done) this.finish(task, next.value);
    else if (next.value?.kind === "loading") return next.value.done.then(() => true);
    else this.pause(task, next.value);
    return true;
  }

  /** Lets a node that is under way free its memory. */
  abandon(): void {
    this.current?.work.return({ kind: "stopped", forced: [], bound: Infinity });
    this.solver?.release?.();
  }

  private async loadSolver(): Promise<boolean> {
    this.solver = await this.context.createSolver(this.start.job, {
      incumbent: this.incumbent,
      workers: this.start.workers,
      idleCores: this.context.idleCores,
      isLate: () => this.isLate,
      timeLeft: () => (this.state === "working" ? this.deadline - this.context.now() : 0),
      notice: (text) => this.send({ kind: "notice", text }),
    });
    return true;
  }

  private pause({ path }: Task, pause: Pause): void {
    if (pause?.kind === "will-branch" && path === "") this.send(pause);
    else if (pause?.kind === "bound" && path === "") this.send({ kind: "root-bound", bound: pause.bound });
    else if (pause?.kind === "user-query" && this.state === "working") {
      this.isAwaitingUser = true;
      this.send(pause);
    }
  }

  private finish(task: Task, outcome: Outcome): void {
    this.current = undefined;
    if (outcome.kind === "stopped") this.state = "stopping";
    this.donatesAll = this.start.rootOnly;
    if (outcome.kind === "branched") this.queue.addChildren(childTasks(task, outcome));
    if (outcome.kind === "branched" && outcome.bound <= this.purged) this.purged = -Infinity;
    this.reporter.add(task.path, outcome);
    this.passOn();
  }

  /** Idle peers come before the coordinator, as more waits for them. */
  private passOn(): void {
    this.purge();
    this.donate();
    this.reporter.sendIfDue();
  }

  /** Drops the nodes that the incumbent has overtaken. */
  private purge(): void {
    if (this.purged === this.incumbent.threshold) return;
    this.purged = this.incumbent.threshold;
    for (const { path } of this.queue.takeUpTo(this.purged)) this.reporter.add(path, { kind: "dropped" });
  }

  private idle(solver: NodeSolver): boolean {
    if (!this.start.rootOnly) this.lifelines.ask();
    this.reporter.noteIdle();
    if (!this.runsHeuristics || this.context.now() >= this.deadline) return false;
    solver.runHeuristics(mix(mix(this.start.job.seed, this.context.address), this.heuristicRuns++));
    return true;
  }

  /** Idle peers get equal shares of a long queue, but one node of a short one: their other peers answer them too. */
  private donate(): void {
    const { queue, lifelines, donatesAll } = this;
    const kept = this.current || donatesAll ? 0 : 1;
    if (lifelines.idlePeers === 0 || queue.size <= kept || this.state !== "working") return;
    const peers = lifelines.take(queue.size - kept);
    const hands = queue.deal(peers.length, { keeps: !donatesAll, bytes: DONATION_BYTES, reserve: lifelines.size });
    for (const [i, tasks] of hands.entries()) this.send({ kind: "tasks", tasks, best: this.incumbent.best }, peers[i]);
  }

  /** A peer's incumbent is passed on, so that it reaches the coordinator before any report that rests on it. */
  private hear(message: FromPeer, from: Address): void {
    if (this.state !== "working") return;
    this.lifelines.receive(message, from);
    if (message.kind !== "tasks") return;
    if (message.best && this.incumbent.adopt(message.best)) this.send({ kind: "solution", best: message.best });
    this.queue.add(message.tasks);
    [this.runsHeuristics, this.purged] = [false, -Infinity];
  }

  private halt(): boolean {
    this.solver?.release?.();
    [this.state, this.solver, this.queue] = ["halted", undefined, new Queue()];
    this.reporter.sendNow();
    this.send({ kind: "halted" });
    return true;
  }

  private send(message: Message, to: Address = COORDINATOR): void {
    this.context.send({ from: this.context.address, to, epoch: this.epoch, message });
  }
}
