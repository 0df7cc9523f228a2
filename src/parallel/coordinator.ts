/**
 * The load coordinator of Gusmeroli et al. (2022, section 5.2). It checks and spreads incumbents, introduces idle
 * workers to busy ones, and keeps the ledger, so the search ends when no node is open rather than when all look idle.
 * It is a state machine with no clock and no I/O, the same over threads, MPI and the simulation.
 */

import type { Solution } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { Incumbent } from "../search/incumbent.js";
import { type Job, rootOf } from "../search/job.js";
import { freshLedger, Ledger, type Report } from "../search/ledger.js";
import type { Consultation } from "../search/node-solver.js";
import { Balancer } from "./balancer.js";
import type { Control, SearchProgress, SearchResult, SearchState, StopReason } from "./control.js";
import {
  type Address,
  COORDINATOR,
  type Envelope,
  HOME,
  type Send,
  type ToCoordinator,
  type ToWorker,
} from "./messages.js";

/** A search gives up at the crash after these. */
export const CRASHES_BORNE = 3;

export interface Office {
  readonly send: Send;
  readonly nextEpoch: () => number;
  readonly timeLeft: () => number;
  /** How many workers there are, or will be. */
  readonly workers: number;
  /** Whether the home worker leaves all nodes but the root to the others, so that mail is answered at once. */
  readonly dedicated: boolean;
  readonly onImproved: () => void;
  readonly onNotice: (text: string) => void;
  readonly onConsult: (question: Consultation, reply: (spins?: Spins) => void) => void;
}

export class Coordinator {
  readonly ledger: Ledger;
  private readonly incumbent: Incumbent;
  private readonly balancer = new Balancer();
  /** The workers of this epoch that have not halted. */
  private readonly members = new Set<Address>();
  private epoch = 0;
  private stopping?: StopReason;
  private isHard = false;
  private crashes = 0;
  /** What the root has reached so far, for the log. */
  private rootSoFar = Infinity;

  constructor(
    private readonly job: Job,
    { resume, start, nodeLimit, proof }: Pick<Control, "resume" | "start" | "nodeLimit" | "proof">,
    private readonly office: Office,
  ) {
    this.incumbent = new Incumbent(job);
    for (const spins of [resume?.best?.spins, start]) if (spins) this.check(spins);
    this.ledger = new Ledger(resume ?? freshLedger(rootOf(job)), nodeLimit, proof);
    this.beginEpoch([HOME]);
  }

  get isDone(): boolean {
    return this.ledger.size === 0 || this.ledger.isFull || (this.stopping !== undefined && this.members.size === 0);
  }

  get isStopping(): boolean {
    return this.stopping !== undefined;
  }

  /** How many workers could be given something to do. It is 1 for as long as the root may close. */
  get demand(): number {
    if (this.stopping || this.isDone) return 1;
    return this.ledger.isAtRoot && !this.isHard ? 1 : Math.max(2, this.ledger.size);
  }

  /** Takes a worker into the search, if it is not in it yet. */
  enlist(address: Address): void {
    if (this.stopping || this.members.has(address)) return;
    this.members.add(address);
    const { job, ledger, office } = this;
    const isHome = address === HOME;
    this.send(address, {
      kind: "start",
      job,
      best: this.incumbent.best,
      tasks: isHome ? ledger.state().open.map(({ path, node }) => ({ path, node })) : [],
      workers: office.workers,
      timeLeft: office.timeLeft(),
      hunt: !isHome && job.heuristics && ledger.isAtRoot,
      rootOnly: isHome && office.dedicated,
    });
  }

  receive({ from, epoch, message }: Envelope<ToCoordinator>): void {
    if (epoch !== this.epoch) return;
    if ("load" in message) this.balancer.update(from, message.load, message.kind === "shared" ? message.asked : 0);
    if (message.kind === "report") this.record(message.path, message.report);
    else if (message.kind === "dropped") for (const path of message.paths) this.record(path, { kind: "dropped" });
    else if (message.kind === "solution") this.consider(message.best, from);
    else if (message.kind === "idle") this.balancer.addIdle([from]);
    else if (message.kind === "shared") this.balancer.addIdle(message.declined);
    else if (message.kind === "halted") this.members.delete(from);
    else if (message.kind === "hard") this.isHard = true;
    else if (message.kind === "root-bound") this.rootSoFar = Math.min(this.rootSoFar, message.bound);
    else if (message.kind === "notice") this.office.onNotice(message.text);
    else if (message.kind === "consult") {
      const reply = (spins?: Spins): void =>
        this.office.send({ from: COORDINATOR, to: from, epoch, message: { kind: "answer", spins } });
      this.office.onConsult(message.question, reply);
    }
    if (!this.stopping) this.balancer.match((donor, peers) => this.send(donor, { kind: "share", peers }));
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
  lose(address: Address, cause: string): void {
    if (!this.members.delete(address) || this.stopping || this.isDone) return;
    if (++this.crashes > CRASHES_BORNE) throw new Error(`worker threads keep crashing: ${cause}`);
    this.office.onNotice(`a worker thread crashed (${cause}); its nodes are solved again`);
    this.beginEpoch([...this.members]);
  }

  progress(): SearchProgress {
    const { ledger, incumbent } = this;
    const ofNodes = Math.min(ledger.bound(), ledger.isAtRoot ? this.rootSoFar : Infinity);
    const bound = Math.max(ofNodes, incumbent.best?.value ?? -Infinity);
    return { nodes: ledger.solved, open: ledger.size, best: incumbent.best, bound, work: this.balancer.shares() };
  }

  state(): SearchState {
    return { ...this.ledger.state(), best: this.incumbent.best };
  }

  /** Dismisses the workers, and says how the search ended. No mail is read after it. */
  conclude(): SearchResult {
    this.stop("node-limit");
    this.epoch = 0;
    this.rootSoFar = Infinity;
    this.ledger.leaveUpTo(this.incumbent.threshold);
    const stop = this.ledger.size === 0 ? "complete" : (this.stopping as StopReason);
    return { ...this.progress(), stop, rootBound: this.ledger.rootBound };
  }

  private beginEpoch(addresses: readonly Address[]): void {
    this.epoch = this.office.nextEpoch();
    this.ledger.forgetHeld();
    this.balancer.reset();
    this.members.clear();
    for (const address of addresses) this.enlist(address);
  }

  private record(path: string, report: Report): void {
    if (report.kind === "closed" && this.job.goal.gap === 0 && !(report.bound <= this.incumbent.threshold)) {
      throw new Error(`node ${path} was closed with a bound above the incumbent`);
    }
    this.ledger.record(path, report);
    // A worker stops unasked only when its own clock says so.
    if (report.kind === "stopped") this.stop("time-limit");
    if (path !== "" || report.kind !== "branched") return;
    if (this.incumbent.best) this.send(HOME, { kind: "incumbent", best: this.incumbent.best });
    this.broadcast({ kind: "root-done" });
  }

  /**
   * The root hears nothing from the hunters, and wins ties with them. So whenever the root finds the optimum, the tree
   * and the solution are the same under any schedule.
   */
  private consider(best: Solution, from: Address): void {
    const isAtRoot = this.ledger.isAtRoot;
    if (isAtRoot && from === HOME && best.value === this.incumbent.best?.value) {
      const tie = new Incumbent(this.job);
      if (tie.offer(best.spins) && tie.best?.value === best.value) this.incumbent.best = tie.best;
    }
    if (!this.check(best.spins)) return;
    const message = { kind: "incumbent", best: this.incumbent.best as Solution } as const;
    for (const to of this.members) if (to !== from && !(isAtRoot && to === HOME)) this.send(to, message);
    this.office.onImproved();
  }

  private check(spins: Spins): boolean {
    const isPoint = spins.length === this.job.problem.size && spins.every((spin) => spin === 1 || spin === -1);
    return isPoint && this.incumbent.offer(spins);
  }

  private broadcast(message: ToWorker): void {
    for (const address of this.members) this.send(address, message);
  }

  private send(to: Address, message: ToWorker): void {
    this.office.send({ from: COORDINATOR, to, epoch: this.epoch, message });
  }
}
