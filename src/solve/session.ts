/** What all stages of one solve share: its settings, its clock, its team, and the way to the caller. */
import { now } from "../../core/clock.js";
import type { Sense } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import type { SearchResult, StopReason, Team } from "../parallel/team.js";
import type { Hooks, WorkerShare } from "./hooks.js";
import type { Settings } from "./options.js";
import { figuresOf } from "./result.js";

/** The state of a search, in the model's own terms. */
export interface Standing {
  readonly open: number;
  readonly objective: Exact | null;
  /** Null when no point is feasible. */
  readonly bound: Exact | null;
}

export class Session {
  /** On the clock of `now()`. */
  readonly deadline: number;
  /** Solved by searches that have ended. */
  nodes = 0;
  private readonly shares = new Map<number, WorkerShare>();
  private readonly noticed = new Set<string>();
  private readonly opened = now();
  private team?: Team;

  constructor(
    public settings: Settings,
    public hooks: Hooks,
    started: number,
  ) {
    this.deadline = started + 1000 * (settings.timeLimit ?? Infinity);
  }

  get seconds(): number {
    return Math.round(1000 * (now() - this.opened)) / 1e6;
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
    if (!this.noticed.has(message)) this.hooks.onNotice?.(message);
    this.noticed.add(message);
  };

  /** `nodes` are those of the search that is under way. */
  tell(sense: Sense, standing: Standing, nodes = 0): void {
    if (!this.hooks.onProgress) return;
    const { objective, bound, gap } = figuresOf(sense, standing.objective, standing.bound);
    this.hooks.onProgress({
      seconds: this.seconds,
      nodes: this.nodes + nodes,
      open: standing.open,
      objective,
      bound,
      gap,
    });
  }

  /** Solves a helper model under the same limits, but to optimality and with nothing for the log. */
  async aside<Value>(work: () => Promise<Value>): Promise<Value> {
    const { settings, hooks } = this;
    this.settings = { ...settings, gap: 0, cutoff: undefined };
    this.hooks = { signal: hooks.signal, onNotice: hooks.onNotice };
    try {
      return await work();
    } finally {
      Object.assign(this, { settings, hooks });
    }
  }

  async openTeam(): Promise<Team> {
    const { threads, mpi } = this.settings;
    this.team ??= await (await import("../parallel/team.js")).openTeam({ threads, mpi });
    return this.team;
  }

  /** Adds the work of a search that has ended. */
  count({ nodes, work }: SearchResult): void {
    this.nodes += nodes;
    for (const { rank, thread, ...share } of work) {
      const key = rank * 2 ** 20 + thread;
      const before = this.shares.get(key) ?? { nodes: 0, seconds: 0 };
      this.shares.set(key, { nodes: before.nodes + share.nodes, seconds: before.seconds + share.seconds });
    }
  }

  workers(): WorkerShare[] {
    const shares = [...this.shares].sort(([a], [b]) => a - b).map(([, share]) => share);
    return shares.length > 0 ? shares : [{ nodes: this.nodes, seconds: this.seconds }];
  }

  close(): void {
    this.team?.close();
  }
}
