/**
 * A worker's reports on their way to the ledger. They go in batches, so that the coordinator gets about as many messages
 * from a large team as from a small one. A node stays open until its report is in, so the delay risks nothing.
 */
import type { NodeReport } from "../search/ledger.js";
import type { Reports } from "./messages.js";
import { type PackedReport, packReport } from "./packed-report.js";

const PARAMETERS = {
  /** Milliseconds between one worker's batches, for each other worker: several times what a message costs to read. */
  intervalPerWorker: 0.1,
  /** A worker that has run dry may hold the last nodes of all, and waits only this share of that for more. */
  idleShare: 1 / 8,
} as const;

export class Reporter {
  private reports: PackedReport[] = [];
  private nodes = 0;
  private busy = 0;
  private readonly interval: number;
  private sentAt = -Infinity;
  private idleSince = Infinity;

  /** `others` is how many other workers the batches must leave room for. */
  constructor(
    others: number,
    private readonly now: () => number,
    private readonly send: (message: Reports) => void,
  ) {
    this.interval = PARAMETERS.intervalPerWorker * others;
  }

  /** When `sendIfDue` will next have something to do. */
  get due(): number {
    if (this.reports.length === 0) return Infinity;
    return Math.min(this.sentAt + this.interval, this.idleSince + PARAMETERS.idleShare * this.interval);
  }

  add(path: string, report: NodeReport): void {
    this.reports.push(packReport(path, report));
    if (report.kind === "branched" || report.kind === "closed") this.nodes++;
  }

  addBusy(milliseconds: number): void {
    this.busy += milliseconds;
    this.idleSince = Infinity;
  }

  noteIdle(): void {
    if (this.idleSince === Infinity) this.idleSince = this.now();
  }

  sendIfDue(): void {
    if (this.reports.length > 0 && this.now() >= this.due) this.sendNow();
  }

  sendNow(): void {
    const { reports, nodes, busy } = this;
    [this.reports, this.nodes, this.busy, this.sentAt] = [[], 0, 0, this.now()];
    this.send({ kind: "reports", reports, nodes, busy });
  }
}
