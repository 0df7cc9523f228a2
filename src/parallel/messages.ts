/**
 * What the coordinator and the workers say to each other. All that they ask of a transport is what MPI promises: the
 * messages from one sender to one receiver arrive in order.
 */

import type { Solution } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import type { Job } from "../search/job.js";
import type { Task } from "../search/ledger.js";
import type { UserQuery } from "../search/node-solver.js";
import type { PackedReport } from "./packed-report.js";

/** A worker's is `rank * RANK_STRIDE + thread`, where thread 0 is the one that opened the pool. */
export type Address = number;

export const RANK_STRIDE = 4096;
export const COORDINATOR: Address = -1;
/** The worker that shares the coordinator's thread. */
export const MAIN_WORKER: Address = 0;

export const rankOf = (address: Address): number => Math.floor(Math.max(address, MAIN_WORKER) / RANK_STRIDE);
export const threadOf = (address: Address): number => Math.max(address, MAIN_WORKER) % RANK_STRIDE;

export interface Start {
  readonly kind: "start";
  readonly job: Job;
  readonly best?: Solution;
  readonly tasks: readonly Task[];
  readonly workers: number;
  /** Whom to ask for nodes. */
  readonly peers: readonly Address[];
  readonly timeLeft: number;
  /** Whether to run heuristics until the root is done. */
  readonly runHeuristics: boolean;
  /** Whether to solve the root alone, and give all other nodes away. */
  readonly rootOnly: boolean;
}

export type FromPeer =
  /** The sender wants nodes, until it gets some from this peer or says that it is busy. */
  | { readonly kind: "idle" }
  | { readonly kind: "busy" }
  | { readonly kind: "tasks"; readonly tasks: readonly Task[]; readonly best?: Solution };

export type ToWorker =
  | Start
  | FromPeer
  | { readonly kind: "incumbent"; readonly best: Solution }
  | { readonly kind: "root-done" }
  | { readonly kind: "answer"; readonly spins?: Spins }
  | { readonly kind: "stop" };

/** What a worker has done since its last such message. */
export interface Reports {
  readonly kind: "reports";
  readonly reports: readonly PackedReport[];
  readonly nodes: number;
  /** Milliseconds. */
  readonly busy: number;
}

export type ToCoordinator =
  | Reports
  | { readonly kind: "solution"; readonly best: Solution }
  | { readonly kind: "halted" }
  | { readonly kind: "root-bound"; readonly bound: number }
  | { readonly kind: "will-branch" }
  | { readonly kind: "user-query"; readonly query: UserQuery }
  | { readonly kind: "notice"; readonly text: string };

/** A worker's start and crash, which belong to no epoch. They are sent to the coordinator's address. */
type ToPool = { readonly kind: "ready" } | { readonly kind: "crashed"; readonly cause: string };

export type Message = ToWorker | ToCoordinator | ToPool;

export interface Envelope<Content extends Message = Message> {
  readonly from: Address;
  readonly to: Address;
  /** Each search, and each new start of one after a crash, has a higher number. Messages of another epoch are ignored. */
  readonly epoch: number;
  readonly message: Content;
}

export type Send = (envelope: Envelope) => void;

/** One thread's connection to all the others. */
export interface Connection {
  send(envelope: Envelope): void;
  /** The next envelope for this thread, if one has come. Those for others are passed on. */
  poll(): Envelope | undefined;
  /** Sleeps until there may be a message, for `milliseconds` at most. */
  wait(milliseconds: number): Promise<void>;
}

/** The connection of a thread that has started others, or may. */
export interface Transport extends Connection {
  /** Starts one more thread if this process has fewer than `wanted` workers, and may have more. */
  grow(wanted: number): void;
  close(): void;
}
