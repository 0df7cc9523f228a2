/**
 * A worker of the scheme of Gusmeroli et al. (2021, section 5.2): it keeps its own queue, reports every node to the
 * coordinator, and hands nodes with their warm starts straight to idle peers. It is a state machine, which whoever
 * holds it feeds with messages and asks for one short step at a time, so it answers in the middle of a node too.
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

/** A peer gets one node, or from a long queue a part of its even share, so that the donor keeps the most. */
const SHARES_PER_WORKER = 4;
/** Each node carries a warm start, so this limits the size of a message. */
const LARGEST_DONATION = 32;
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

  constructor(private readonly context: WorkerContext) {}

  receive({ epoch, message }: Envelope<ToWorker>): void {
    if (message.kind === "start") {
      this.epochWorker?.abandon();
      this.epochWorker = new EpochWorker(this.context, epoch, message);
    } else if (epoch === this.epochWorker?.epoch) this.epochWorker.receive(message);
  }

  /** Does a little work, and says whether there was any. A promise must be awaited before the next step. */
  step(): boolean | Promise<boolean> {
    return this.epochWorker?.step() ?? false;
  }
}

/** A worker's part in one epoch. */
class EpochWorker {
  private readonly incumbent: Incumbent;
  private readonly deadline: number;
  private queue: Queue;
  private solver?: NodeSolver;
  private current?: { readonly task: Task; readonly work: Work<Outcome> };
  private state: "working" | "stopping" | "halted" = "working";
  private isKnownIdle = false;
  private isLate = false;
  private runsHeuristics: boolean;
  private isAwaitingUser = false;
  private answer?: Spins;
  /** The threshold that the queue was last purged for. */
  private purged = -Infinity;
  private heuristicRuns = 0;
  private nodes = 0;
  private busy = 0;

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
    if (start.tasks.length > 1 || start.rootOnly) this.send({ kind: "load", load: this.load() });
  }

  receive(message: Exclude<ToWorker, Start>): void {
    if (message.kind === "incumbent") this.incumbent.adopt(message.best);
    else if (message.kind === "root-done") this.runsHeuristics = false;
    else if (message.kind === "donate") this.donate(message.peers);
    else if (message.kind === "tasks") this.accept(message.tasks, message.best);
    else if (message.kind === "answer") [this.isAwaitingUser, this.answer] = [false, message.spins];
    else if (this.state === "working") [this.state, this.isAwaitingUser] = ["stopping", false];
  }

  step(): boolean | Promise<boolean> {
    if (this.state === "halted" || this.isAwaitingUser) return false;
    if (this.state === "stopping" && !this.current) return this.halt();
    if (!this.solver) return this.loadSolver();
    this.purge();
    if (!this.current) {
      if (!this.isLate && this.deadline - this.context.now() < LATE_SHARE * this.start.timeLeft) {
        this.isLate = true;
        this.queue.orderByBound();
      }
      const task = this.donatesAll() ? undefined : this.queue.take();
      if (!task) return this.idle(this.solver);
      this.current = { task, work: this.solver.solve(task.node) };
    }
    const { task, work } = this.current;
    const began = this.context.now();
    const next = work.next(this.answer);
    this.answer = undefined;
    this.busy += this.context.now() - began;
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
    if (!this.runsHeuristics || this.context.now() >= this.deadline) return false;
    solver.runHeuristics(mix(mix(this.start.job.seed, this.context.address), this.heuristicRuns++));
    return true;
  }

  private donate(peers: readonly Address[]): void {
    this.purge();
    const { spare } = this.load();
    const donations = peers.slice(0, spare).map((): Task[] => []);
    const each = Math.min(LARGEST_DONATION, Math.ceil(spare / (SHARES_PER_WORKER * this.start.workers)));
    for (let round = 0; round < each; round++)
      for (const donation of donations) donation.push(this.queue.takeLargest() as Task);
    for (const [i, tasks] of donations.entries())
      this.send({ kind: "tasks", tasks, best: this.incumbent.best }, peers[i]);
    this.send({ kind: "donated", asked: peers.length, declined: peers.slice(spare), load: this.load() });
  }

  /** A peer's incumbent is passed on, so that it reaches the coordinator before any report that rests on it. */
  private accept(tasks: readonly Task[], best?: Solution): void {
    if (this.state !== "working") return;
    if (best && this.incumbent.adopt(best)) this.send({ kind: "solution", best });
    this.queue.add(tasks);
    [this.isKnownIdle, this.runsHeuristics, this.purged] = [false, false, -Infinity];
    if (tasks.length > 1) this.send({ kind: "load", load: this.load() });
  }

  private halt(): boolean {
    this.solver?.release?.();
    [this.state, this.solver, this.queue] = ["halted", undefined, new Queue()];
    this.send({ kind: "halted", load: this.load() });
    return true;
  }

  private donatesAll(): boolean {
    return this.start.rootOnly && (this.nodes > 0 || this.start.tasks[0]?.path !== "");
  }

  private load(): Load {
    const kept = this.current || this.donatesAll() ? 0 : 1;
    const spare = this.state === "working" ? Math.max(0, this.queue.size - kept) : 0;
    return { spare, spareEstimate: this.queue.largestEstimate, nodes: this.nodes, busy: this.busy };
  }

  private send(message: Message, to: Address = COORDINATOR): void {
    this.context.send({ from: this.context.address, to, epoch: this.epoch, message });
  }
}
