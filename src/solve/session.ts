/** What all stages of one solve share: its settings, its clock, its pool, and the way to the caller. */
import { now } from "../../core/clock.js";
import type { ModelData, Sense } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import type { SearchResult, StopReason } from "../parallel/control.js";
import type { WorkerPool } from "../parallel/pool.js";
import type { Hooks, WorkerShare } from "./hooks.js";
import type { Settings } from "./options.js";
import { closingTime, figuresOf } from "./result.js";

/** The state of a search, in the model's own terms. */
export interface SolveState {
  readonly open: number;
  readonly objective: Exact | null;
  /** Null when no point is feasible. */
  readonly bound: Exact | null;
}

/** What a session shares with those of its helper models. */
interface Shared {
  deadline: number;
  readonly opened: number;
  nodes: number;
  readonly shares: Map<number, WorkerShare>;
  readonly noticed: Set<string>;
  pool?: WorkerPool;
}

export class Session {
  private constructor(
    readonly settings: Settings,
    readonly hooks: Hooks,
    private readonly shared: Shared,
    private readonly ownDeadline = Infinity,
  ) {}

  /** The time limit counts from `started`. */
  static open(settings: Settings, hooks: Hooks, started: number): Session {
    const deadline = started + 1000 * (settings.timeLimit ?? Infinity);
    return new Session(settings, hooks, { deadline, opened: now(), nodes: 0, shares: new Map(), noticed: new Set() });
  }

  /** Brings the deadline forward by what it will take to check and print the result. */
  reserveClosing(model: ModelData): void {
    this.shared.deadline -= closingTime(model);
  }

  /** For a helper model: under the same limits and on the same workers, but to optimality and with nothing logged. */
  forHelperModel(): Session {
    const { signal, onNotice } = this.hooks;
    return new Session({ ...this.settings, gap: 0, cutoff: undefined }, { signal, onNotice }, this.shared);
  }

  /** For a side search, which logs no steps. Its own limits count from now, and those of the solve hold too. */
  forSideSearch({ nodes = Infinity, timeShare = 1, enumeration = true } = {}): Session {
    const most = Math.min(nodes, this.nodesLeft);
    const settings = {
      ...this.settings,
      nodeLimit: most < Infinity ? this.nodes + most : undefined,
      enumeration: enumeration && this.settings.enumeration,
    };
    const deadline = now() + timeShare * (this.deadline - now());
    return new Session(settings, { ...this.hooks, onStep: undefined }, this.shared, deadline);
  }

  /** On the clock of `now()`. */
  get deadline(): number {
    return Math.min(this.shared.deadline, this.ownDeadline);
  }

  /** Solved by searches that have ended. */
  get nodes(): number {
    return this.shared.nodes;
  }

  set nodes(count: number) {
    this.shared.nodes = count;
  }

  get seconds(): number {
    return Math.round(1000 * (now() - this.shared.opened)) / 1e6;
  }

  get nodesLeft(): number {
    return (this.settings.nodeLimit ?? Infinity) - this.nodes;
  }

  /** Milliseconds; none once the caller has said stop. */
  readonly timeLeft = (): number => (this.hooks.signal?.aborted ? 0 : this.deadline - now());

  /** The limit that has been reached, if one has. */
  limit(): StopReason | undefined {
    if (this.hooks.signal?.aborted) return "interrupted";
    return this.timeLeft() <= 0 ? "time-limit" : this.nodesLeft <= 0 ? "node-limit" : undefined;
  }

  /** Each text is passed on once. */
  readonly notice = (message: string): void => {
    if (!this.shared.noticed.has(message)) this.hooks.onNotice?.(message);
    this.shared.noticed.add(message);
  };

  /** `nodes` are those of the search that is under way. */
  reportProgress(sense: Sense, state: SolveState, nodes = 0): void {
    if (!this.hooks.onProgress) return;
    const { objective, bound, gap } = figuresOf(sense, state.objective, state.bound);
    this.hooks.onProgress({
      seconds: this.seconds,
      nodes: this.nodes + nodes,
      open: state.open,
      objective,
      bound,
      gap,
    });
  }

  async openPool(): Promise<WorkerPool> {
    const options = { threads: this.settings.threads, mpi: this.settings.mpi, began: this.shared.opened };
    this.shared.pool ??= await (await import("../parallel/pool.js")).openPool(options);
    return this.shared.pool;
  }

  /** Adds the work of a search that has ended. */
  count({ nodes, work }: SearchResult): void {
    this.nodes += nodes;
    for (const { rank, thread, ...share } of work) {
      const key = rank * 2 ** 20 + thread;
      const before = this.shared.shares.get(key) ?? { nodes: 0, seconds: 0 };
      this.shared.shares.set(key, { nodes: before.nodes + share.nodes, seconds: before.seconds + share.seconds });
    }
  }

  workers(): WorkerShare[] {
    const shares = [...this.shared.shares].sort(([a], [b]) => a - b).map(([, share]) => share);
    return shares.length > 0 ? shares : [{ nodes: this.nodes, seconds: this.seconds }];
  }

  close(): void {
    this.shared.pool?.close();
  }
}
