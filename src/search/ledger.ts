/**
 * The ledger lists every node of a search that is still open, whichever worker has it. Workers' reports may arrive in any order, so
 * one is held back until its parent's has been applied. The open nodes therefore always cover what is left of the
 * problem, which gives the global bound, an exact end, the proof's records with parents first, and a checkpoint at any
 * moment without stopping anyone.
 */
import type { Merge } from "../../core/merges.js";
import { type Branched, childrenOf, type Leaf, type Node, type NodeCertificate, type Outcome } from "./node.js";

/** A node with its name: one digit for each branching on the way from the root, 0 for a first child. */
export interface Task {
  readonly path: string;
  readonly node: Node;
}

/** A certificate from further up a node's path. */
export interface Citation {
  readonly certificate: NodeCertificate;
  /** The certificate is for the subproblem that the first `merges` merges of the path leave. */
  readonly merges: number;
  /** Lengthens the path, for the certificate of a node that was stopped after its own propagation. */
  readonly forced?: readonly Merge[];
}

/** It has no warm start. */
export interface OpenNode extends Task {
  /** Its number in the proof. */
  readonly record: number;
  /** The latest certificate on its path, which proves `node.bound`. */
  readonly citation?: Citation;
  /** A better bound, from work that was stopped. It serves while the node is open, and its children do not inherit it. */
  readonly reached?: { readonly bound: number; readonly citation?: Citation };
}

/** What a worker did with a node: `dropped` if the incumbent had overtaken the bound that it came with. */
export type NodeReport = Outcome | { readonly kind: "dropped" };

/** Takes one record for each node, after its parent's. Nodes go by their numbers, and the root is 0. */
export interface ProofSink {
  /** Returns the children's numbers: first the one that makes the merge, then the one that negates its literal. */
  branch(node: number, forced: readonly Merge[], split: Merge): [number, number];
  leaf(node: number, forced: readonly Merge[], leaf: Leaf): void;
  /** A node that keeps the bound it came with. Without a citation, that is the objective's l1 norm. */
  cite(node: number, citation?: Citation): void;
}

export interface LedgerState {
  readonly open: readonly OpenNode[];
  /** The largest bound of a closed node. */
  readonly closedBound: number;
  readonly rootBound?: number;
}

export function rootLedger(root: Node): LedgerState {
  return { open: [{ path: "", node: root, record: 0 }], closedBound: -Infinity };
}

export function childTasks({ path, node }: Task, outcome: Branched): Task[] {
  return childrenOf(node, outcome).map((child, side) => ({ path: path + side, node: child }));
}

export class Ledger {
  /** Nodes that were solved, and not just dropped, since this ledger was opened. */
  solved = 0;
  rootBound?: number;
  private closedBound: number;
  private readonly open = new Map<string, OpenNode>();
  private readonly held = new Map<string, NodeReport>();

  /** Reports past `nodeLimit` are ignored, and their nodes stay open. */
  constructor(
    state: LedgerState,
    private readonly nodeLimit = Infinity,
    private readonly proof?: ProofSink,
  ) {
    for (const entry of state.open) this.open.set(entry.path, entry);
    this.closedBound = state.closedBound;
    this.rootBound = state.rootBound;
  }

  get size(): number {
    return this.open.size;
  }

  get isFull(): boolean {
    return this.solved >= this.nodeLimit;
  }

  get isAtRoot(): boolean {
    return this.open.has("");
  }

  /** No feasible point is better. */
  bound(): number {
    let bound = this.closedBound;
    for (const entry of this.open.values()) bound = Math.max(bound, boundOf(entry));
    return bound;
  }

  state(): LedgerState {
    return { open: [...this.open.values()], closedBound: this.closedBound, rootBound: this.rootBound };
  }

  record(path: string, report: NodeReport): void {
    if (this.held.has(path)) throw new Error(`node ${path} was reported twice`);
    this.held.set(path, report);
    const due = [path];
    for (let next = due.pop(); next !== undefined && !this.isFull; next = due.pop()) {
      const [entry, held] = [this.open.get(next), this.held.get(next)];
      if (!entry || !held) continue;
      this.held.delete(next);
      if (held.kind === "dropped") this.closeByInheritedBound(entry);
      else this.apply(entry, held);
      if (held.kind === "branched") due.push(`${next}1`, `${next}0`);
    }
  }

  /** Forgets the reports that wait for a parent's, which after a crash may never come. */
  forgetHeld(): void {
    this.held.clear();
  }

  /** Closes every open node whose bound is at most `threshold`. For when no more reports will be applied. */
  closeUpTo(threshold: number): void {
    for (const entry of this.open.values()) if (boundOf(entry) <= threshold) this.closeByInheritedBound(entry);
  }

  private apply(entry: OpenNode, outcome: Outcome): void {
    const { path, node, record } = entry;
    const { forced, bound } = outcome;
    if (path === "") this.rootBound = Math.min(boundOf(entry), bound);
    if (outcome.kind === "closed") {
      if (this.proof && !outcome.leaf) throw new Error(`node ${path} was closed without a leaf for the proof`);
      if (outcome.leaf) this.proof?.leaf(record, forced, outcome.leaf);
      this.closedBound = Math.max(this.closedBound, bound);
    } else {
      const { certificate } = outcome;
      const citation = certificate && { certificate, merges: node.merges.length + forced.length };
      if (outcome.kind === "stopped") {
        const reached = { bound, citation: citation && { ...citation, forced } };
        if (bound < boundOf(entry)) this.open.set(path, { ...entry, reached });
        return;
      }
      this.closedBound = Math.max(this.closedBound, outcome.excluded ?? -Infinity);
      const records = this.proof?.branch(record, forced, outcome.split) ?? [0, 0];
      for (const [side, child] of childTasks(entry, outcome).entries()) {
        this.open.set(child.path, { ...child, record: records[side], citation: citation ?? entry.citation });
      }
    }
    this.open.delete(path);
    this.solved++;
  }

  private closeByInheritedBound(entry: OpenNode): void {
    this.open.delete(entry.path);
    this.closedBound = Math.max(this.closedBound, boundOf(entry));
    this.proof?.cite(entry.record, (entry.reached ?? entry).citation);
  }
}

function boundOf({ node, reached }: OpenNode): number {
  return (reached ?? node).bound;
}
