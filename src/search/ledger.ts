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
    const entry = this.open.get(path);
    if (!entry || this.isFull) return void this.held.set(path, report);
    const due = [{ entry, report }];
    for (let next = due.pop(); next && !this.isFull; next = due.pop()) {
      for (const child of this.apply(next.entry, next.report)) {
        const held = this.held.get(child.path);
        if (held && this.held.delete(child.path)) due.push({ entry: child, report: held });
      }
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

  /** Returns the children that it has opened. Every node of a cluster passes through here, so it copies little. */
  private apply(entry: OpenNode, report: NodeReport): OpenNode[] {
    if (report.kind === "dropped") {
      this.closeByInheritedBound(entry);
      return [];
    }
    const { path, node, record } = entry;
    const { forced, bound } = report;
    if (path === "") this.rootBound = Math.min(boundOf(entry), bound);
    if (report.kind === "closed") {
      if (this.proof && !report.leaf) throw new Error(`node ${path} was closed without a leaf for the proof`);
      if (report.leaf) this.proof?.leaf(record, forced, report.leaf);
      return this.replace(path, bound, []);
    }
    const { certificate } = report;
    const own = certificate && { certificate, merges: node.merges.length + forced.length };
    if (report.kind === "stopped") {
      const reached = { bound, citation: own && { ...own, forced } };
      if (bound < boundOf(entry)) this.open.set(path, { ...entry, reached });
      return [];
    }
    const records = this.proof?.branch(record, forced, report.split) ?? [0, 0];
    const citation = own ?? entry.citation;
    const children = childTasks(entry, report).map(({ path, node }, side) => ({
      path,
      node,
      record: records[side],
      citation,
    }));
    return this.replace(path, report.excluded ?? -Infinity, children);
  }

  /** `closedBound` holds for the points of the solved node that are in none of its children. */
  private replace(path: string, closedBound: number, children: OpenNode[]): OpenNode[] {
    this.open.delete(path);
    this.solved++;
    this.closedBound = Math.max(this.closedBound, closedBound);
    for (const child of children) this.open.set(child.path, child);
    return children;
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
