/**
 * What the coordinator and the workers say to each other. All that they ask of a transport is what MPI promises: the
 * messages from one sender to one receiver arrive in order.
 */

import type { Solution } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import type { Job } from "../search/job.js";
import type { Report, Task } from "../search/ledger.js";
import type { Consultation } from "../search/node-solver.js";

/** A worker's is `rank * RANK_STRIDE + thread`, where thread 0 is the one that opened the team. */
export type Address = number;

export const RANK_STRIDE = 4096;
export const COORDINATOR: Address = -1;
/** The worker that shares the coordinator's thread. */
export const HOME: Address = 0;

export const rankOf = (address: Address): number => Math.floor(Math.max(address, HOME) / RANK_STRIDE);
export const threadOf = (address: Address): number => Math.max(address, HOME) % RANK_STRIDE;

/** A worker's account of itself. `nodes` and `busy` count from the start of the epoch. */
export interface Load {
  /** How many nodes it could give away, and the bound of the first. */
  readonly spare: number;
  readonly spareBound: number;
  readonly nodes: number;
  /** Milliseconds. */
  readonly busy: number;
}

export interface Start {
  readonly kind: "start";
  readonly job: Job;
  readonly best?: Solution;
  readonly tasks: readonly Task[];
  readonly workers: number;
  readonly timeLeft: number;
  /** Whether to run heuristics until the root is done. */
  readonly hunt: boolean;
  /** Whether to solve the root alone, and give all other nodes away. */
  readonly rootOnly: boolean;
}

export type ToWorker =
  | Start
  | { readonly kind: "incumbent"; readonly best: Solution }
  | { readonly kind: "root-done" }
  /** These peers are idle. Each is sent nodes, or is named in the reply as declined. */
  | { readonly kind: "share"; readonly peers: readonly Address[] }
  /** From a peer. */
  | { readonly kind: "tasks"; readonly tasks: readonly Task[]; readonly best?: Solution }
  | { readonly kind: "answer"; readonly spins?: Spins }
  | { readonly kind: "stop" };

export type ToCoordinator =
  | { readonly kind: "report"; readonly path: string; readonly report: Report; readonly load: Load }
  | { readonly kind: "dropped"; readonly paths: readonly string[]; readonly load: Load }
  | { readonly kind: "solution"; readonly best: Solution }
  /** Sent once each time that the queue runs dry, so that an idle worker is promised to one peer at a time. */
  | { readonly kind: "idle"; readonly load: Load }
  | { readonly kind: "shared"; readonly asked: number; readonly declined: readonly Address[]; readonly load: Load }
  | { readonly kind: "load"; readonly load: Load }
  | { readonly kind: "halted"; readonly load: Load }
  | { readonly kind: "root-bound"; readonly bound: number }
  | { readonly kind: "hard" }
  | { readonly kind: "consult"; readonly question: Consultation }
  | { readonly kind: "notice"; readonly text: string };

/** A worker's comings and goings, which belong to no epoch. They are sent to the coordinator's address. */
export type ToTeam = { readonly kind: "ready" } | { readonly kind: "crashed"; readonly cause: string };

export type Message = ToWorker | ToCoordinator | ToTeam;

export interface Envelope<Content extends Message = Message> {
  readonly from: Address;
  readonly to: Address;
  /** Each search, and each new start of one after a crash, has a higher number. Mail of another epoch is ignored. */
  readonly epoch: number;
  readonly message: Content;
}

export type Send = (envelope: Envelope) => void;

/** One thread's connection to all the others. */
export interface Link {
  send(envelope: Envelope): void;
  /** The next envelope for this thread, if one has come. Mail for others is passed on. */
  poll(): Envelope | undefined;
  /** Sleeps until there may be mail, for `milliseconds` at most. */
  wait(milliseconds: number): Promise<void>;
}

/** The link of a thread that has started others, or may. */
export interface Crew extends Link {
  /** Starts one more thread if this process has fewer than `wanted` workers, and may have more. */
  grow(wanted: number): void;
  close(): void;
}
