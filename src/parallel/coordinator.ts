/**
 * The load coordinator of Gusmeroli et al. (2021, section 5.2). It checks and spreads incumbents, names each
 * worker's peers, and keeps the ledger, so the search ends when no node is open rather than when all look idle.
 * It is a state machine with no clock and no I/O, the same over threads, MPI and the simulation.
 */

import type { Solution } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { Incumbent } from "../search/incumbent.js";
import { type Job, rootOf } from "../search/job.js";
import { Ledger, type NodeReport, rootLedger } from "../search/ledger.js";
import type { UserQuery } from "../search/node-solver.js";
import type { Control, SearchProgress, SearchResult, SearchState, StopReason, WorkerStatistics } from "./control.js";
import { peersAmong } from "./lifelines.js";
import {
  type Address,
  COORDINATOR,
  type Envelope,
  MAIN_WORKER,
  type Reports,
  rankOf,
  type Send,
  type ToCoordinator,
  type ToWorker,
  threadOf,
} from "./messages.js";
import { unpackReport } from "./packed-report.js";

/** A search gives up at the crash after these. */
const MAX_CRASHES = 3;

export interface CoordinatorContext {
  readonly send: Send;
  readonly nextEpoch: () => number;
  readonly timeLeft: () => number;
  /** How many workers there are, or will be. */
  readonly workers: number;
  /** Whether the main worker leaves all nodes but the root to the others, so that messages are answered at once. */
  readonly dedicated: boolean;
  readonly onImproved: () => void;
  readonly onNotice: (text: string) => void;
  readonly onUserQuery: (query: UserQuery, reply: (spins?: Spins) => void) => void;
}

export class Coordinator {
  readonly ledger: Ledger;
  private readonly incumbent: Incumbent;
  private readonly statistics = new Map<Address, WorkerStatistics>();
  /** The workers of this epoch that have not halted. */
  private readonly workers = new Set<Address>();
  /** The worker that was given the open nodes, and so the root, when this epoch began. */
  private first?: Address;
  private epoch = 0;
  private stopping?: StopReason;
  private willBranchSoon = false;
  private crashes = 0;
  /** What the root has reached so far, for the log. */
  private rootBoundSoFar = Infinity;

  constructor(
    private readonly job: Job,
    { resume, start, nodeLimit, proof }: Pick<Control, "resume" | "start" | "nodeLimit" | "proof">,
    private readonly context: CoordinatorContext,
  ) {
    this.incumbent = new Incumbent(job);
    for (const spins of [resume?.best?.spins, start]) if (spins) this.offer(spins);
    this.ledger = new Ledger(resume ?? rootLedger(rootOf(job)), nodeLimit, proof);
    this.beginEpoch([]);
  }

  get isDone(): boolean {
    return this.ledger.size === 0 || this.ledger.isFull || (this.stopping !== undefined && this.workers.size === 0);
  }

  get isStopping(): boolean {
    return this.stopping !== undefined;
  }

  /** Whether it has yet to be given a worker. */
  get isWaiting(): boolean {
    return this.first === undefined && !this.stopping;
  }

  /** How many workers could be given something to do. It is 1 for as long as the root may close. */
  get demand(): number {
    if (this.stopping || this.isDone) return 1;
    return this.ledger.isAtRoot && !this.willBranchSoon ? 1 : Math.max(2, this.ledger.size);
  }

  /** Takes a worker into the search, if it is not in it yet. */
  addWorker(address: Address): void {
    if (this.stopping || this.workers.has(address)) return;
    const peers = peersAmong([...this.workers]);
    this.workers.add(address);
    this.count(address, { nodes: 0, busy: 0 });
    const { job, ledger, context } = this;
    this.first ??= address;
    const isFirst = address === this.first;
    this.send(address, {
      kind: "start",
      job,
      best: this.incumbent.best,
      tasks: isFirst ? ledger.state().open.map(({ path, node }) => ({ path, node })) : [],
      workers: context.workers,
      peers,
      timeLeft: context.timeLeft(),
      runHeuristics: !isFirst && job.heuristics && ledger.isAtRoot,
      rootOnly: address === MAIN_WORKER && context.dedicated,
    });
  }

  receive({ from, epoch, message }: Envelope<ToCoordinator>): void {
    if (epoch !== this.epoch) return;
    switch (message.kind) {
      case "reports":
        this.count(from, message);
        for (const packed of message.reports) this.recordNode(packed[0], unpackReport(packed));
        break;
      case "solution":
        this.considerSolution(message.best, from);
        break;
      case "halted":
        this.workers.delete(from);
        break;
      case "will-branch":
        this.willBranchSoon = true;
        break;
      case "root-bound":
        this.rootBoundSoFar = Math.min(this.rootBoundSoFar, message.bound);
        break;
      case "notice":
        this.context.onNotice(message.text);
        break;
      case "user-query":
        this.context.onUserQuery(message.query, (spins) =>
          this.context.send({ from: COORDINATOR, to: from, epoch, message: { kind: "answer", spins } }),
        );
    }
  }

  /** Asks all workers to give up their nodes, with what bounds they have reached. */
  stop(reason: StopReason): void {
    if (this.stopping) return;
    this.stopping = reason;
    this.broadcast({ kind: "stop" });
  }

  /**
   * Goes on without a worker. No one knows which nodes it held or had sent on, so all queues are dropped and the
   * ledger's nodes are dealt out again.
   */
  recoverFrom(address: Address, cause: string): void {
    if (!this.workers.delete(address) || this.stopping || this.isDone) return;
    if (++this.crashes > MAX_CRASHES) throw new Error(`worker threads keep crashing: ${cause}`);
    this.context.onNotice(`a worker thread crashed (${cause}); its nodes are solved again`);
    this.beginEpoch([...this.workers]);
  }

  progress(): SearchProgress {
    const { ledger, incumbent } = this;
    const ofNodes = Math.min(ledger.bound(), ledger.isAtRoot ? this.rootBoundSoFar : Infinity);
    const bound = Math.max(ofNodes, incumbent.best?.value ?? -Infinity);
    return {
      nodes: ledger.solved,
      open: ledger.size,
      best: incumbent.best,
      bound,
      work: [...this.statistics.values()],
    };
  }

  state(): SearchState {
    return { ...this.ledger.state(), best: this.incumbent.best };
  }

  /** Dismisses the workers, and says how the search ended. No message is read after it. */
  finish(): SearchResult {
    this.stop("node-limit");
    this.epoch = 0;
    this.rootBoundSoFar = Infinity;
    this.ledger.closeUpTo(this.incumbent.threshold);
    const stop = this.ledger.size === 0 ? "complete" : (this.stopping as StopReason);
    return { ...this.progress(), stop, rootBound: this.ledger.rootBound };
  }

  private beginEpoch(addresses: readonly Address[]): void {
    this.epoch = this.context.nextEpoch();
    this.ledger.forgetHeld();
    this.workers.clear();
    this.first = undefined;
    for (const address of addresses) this.addWorker(address);
  }

  private count(address: Address, { nodes, busy }: Pick<Reports, "nodes" | "busy">): void {
    const sum = this.statistics.get(address) ?? {
      rank: rankOf(address),
      thread: threadOf(address),
      nodes: 0,
      seconds: 0,
    };
    this.statistics.set(address, { ...sum, nodes: sum.nodes + nodes, seconds: sum.seconds + busy / 1000 });
  }

  private recordNode(path: string, report: NodeReport): void {
    if (report.kind === "closed" && this.job.goal.gap === 0 && !(report.bound <= this.incumbent.threshold)) {
      throw new Error(`node ${path} was closed with a bound above the incumbent`);
    }
    this.ledger.record(path, report);
    // A worker stops unasked only when its own clock says so.
    if (report.kind === "stopped") this.stop("time-limit");
    if (path !== "" || report.kind !== "branched") return;
    if (this.incumbent.best && this.first !== undefined)
      this.send(this.first, { kind: "incumbent", best: this.incumbent.best });
    this.broadcast({ kind: "root-done" });
  }

  /**
   * The root hears nothing from the workers that run heuristics beside it, and wins ties with them. So whenever the
   * root finds the optimum, the tree and the solution are the same under any schedule.
   */
  private considerSolution(best: Solution, from: Address): void {
    const isAtRoot = this.ledger.isAtRoot;
    if (isAtRoot && from === this.first && best.value === this.incumbent.best?.value) {
      const tie = new Incumbent(this.job);
      if (tie.offer(best.spins) && tie.best?.value === best.value) this.incumbent.best = tie.best;
    }
    if (!this.offer(best.spins)) return;
    const message = { kind: "incumbent", best: this.incumbent.best as Solution } as const;
    for (const to of this.workers) if (to !== from && !(isAtRoot && to === this.first)) this.send(to, message);
    this.context.onImproved();
  }

  /** Whether the point is a better incumbent. Nothing that a worker or a file says of it is trusted. */
  private offer(spins: Spins): boolean {
    const isPoint = spins.length === this.job.problem.size && spins.every((spin) => spin === 1 || spin === -1);
    return isPoint && this.incumbent.offer(spins);
  }

  private broadcast(message: ToWorker): void {
    for (const address of this.workers) this.send(address, message);
  }

  private send(to: Address, message: ToWorker): void {
    this.context.send({ from: COORDINATOR, to, epoch: this.epoch, message });
  }
}
