/** What the caller of a search may ask for, and what it is told. Values are in the MaxCut's units. */

import type { Solution } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import type { LedgerState, ProofSink } from "../search/ledger.js";
import type { UserQuery } from "../search/node-solver.js";

export type StopReason = "time-limit" | "node-limit" | "interrupted";

/** Enough to go on with a search in another process. */
export interface SearchState extends LedgerState {
  readonly best?: Solution;
}

export interface WorkerStatistics {
  readonly rank: number;
  readonly thread: number;
  readonly nodes: number;
  /** Spent on nodes. */
  readonly seconds: number;
}

export interface SearchProgress {
  /** Solved in this call: those before a resume are not counted. */
  readonly nodes: number;
  readonly open: number;
  /** It may be under the goal's cutoff. */
  readonly best?: Solution;
  /** No feasible point is better. It is -Infinity where propagation has shown that there is none. */
  readonly bound: number;
  /** One entry for each worker that took part. */
  readonly work: readonly WorkerStatistics[];
}

export interface SearchResult extends SearchProgress {
  /** `complete` when no node is left: `bound` then meets the goal. */
  readonly stop: "complete" | StopReason;
  /** Missing if the root was never begun. */
  readonly rootBound?: number;
}

export interface Control {
  /** On the clock of `now()`. */
  readonly deadline?: number;
  readonly nodeLimit?: number;
  readonly signal?: Pick<AbortSignal, "aborted">;
  /** A point to start from. It is checked, and ignored if it is not feasible. */
  readonly start?: Spins;
  /** Called for each better incumbent, and a few times a second. */
  readonly onProgress?: (progress: SearchProgress) => void;
  readonly onNotice?: (text: string) => void;
  /** The user's heuristic, asked if the job says so. The worker that asks waits for the answer. */
  readonly askUser?: (query: UserQuery) => Spins | undefined | Promise<Spins | undefined>;
  /** A `ProofWriter`. It is given every node, the open ones of a stopped search too, and the caller finishes it. */
  readonly proof?: ProofSink;
  /** `save` is called whenever `isDue`, and when the search is stopped, before its open nodes go to the proof. */
  readonly checkpoint?: { isDue(): boolean; save(state: SearchState, nodes: number): void };
  readonly resume?: SearchState;
}
