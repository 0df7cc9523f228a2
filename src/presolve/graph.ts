/**
 * The objective `offset + sum w_uv s_u s_v` as a graph that reductions edit in place. Edges are doubly linked lists in
 * typed arrays, so that removing one costs the same at a hub as anywhere. Weights stay multiples of one half, since
 * four times a weight is a difference of the objective's values, and so every sum of them is exact.
 */

import type { Terms } from "../../core/terms.js";
import { UNLIMITED, type WorkCounter } from "../model/interruption.js";
import { UndoStack } from "./undo.js";

const PARAMETERS = {
  /** A vertex is looked at again once this share of its edges has changed, so that a hub is not scanned for each. */
  staleShare: 1 / 16,
  /** A visit costs about as little as reading the clock, so the time limit is checked only once in so many. */
  visitsPerCheck: 1024,
};

export const NONE = -1;
const LISTED = -1;

export class Graph {
  offset = 0;
  /** Arc `a` leads to `target[a]`, and `a ^ 1` is the way back. Both have the weight `weight[a >> 1]`. */
  readonly target: Int32Array;
  readonly weight: Float64Array;
  readonly next: Int32Array;
  /** For each vertex: its first arc, its number of edges, and the sum of their weights' sizes. */
  readonly first: number[] = [];
  readonly degree: number[] = [];
  /** For each vertex, the sum of the sizes of its weights. */
  readonly strength: number[] = [];
  /** When each vertex's edges last changed, as a count of all changes. */
  readonly changedAt: number[] = [];
  version = 0;
  /** Vertices that the cheap rules should see again, and each vertex's changes since they did. */
  private pending: number[] = [];
  private readonly changes: number[] = [];
  private readonly previous: Int32Array;
  private readonly arcTo: number[] = [];
  private readonly freeEdges: number[] = [];

  constructor(
    size: number,
    { from, to, weight }: Terms,
    /** Whether weights may become halves, which they may if the problem can be doubled. */
    readonly allowsHalves: boolean,
    readonly undo = new UndoStack(),
    /** For the steps that pass over the whole graph. */
    readonly countWork: WorkCounter = UNLIMITED,
  ) {
    this.target = new Int32Array(2 * weight.length);
    this.next = new Int32Array(2 * weight.length);
    this.previous = new Int32Array(2 * weight.length);
    this.weight = new Float64Array(weight.length);
    for (; this.size < size; countWork(1)) this.addVertex();
    for (let edge = weight.length - 1; edge >= 0; edge--) {
      countWork(1);
      this.link(edge, from[edge], to[edge], weight[edge]);
    }
  }

  get size(): number {
    return this.first.length;
  }

  addVertex(): number {
    this.degree.push(0);
    this.strength.push(0);
    this.changedAt.push(0);
    this.changes.push(0);
    this.arcTo.push(NONE);
    return this.first.push(NONE) - 1;
  }

  /** Offers every changed vertex to `visit`, until none is left or `shouldContinue` says no. */
  drain(visit: (vertex: number) => void, shouldContinue: () => boolean): void {
    for (let visits = 1; this.pending.length > 0; ) {
      const batch = this.pending;
      this.pending = [];
      for (const vertex of batch) {
        if (visits++ % PARAMETERS.visitsPerCheck === 0 && !shouldContinue()) return;
        this.changes[vertex] = 0;
        if (this.degree[vertex] > 0) visit(vertex);
      }
    }
  }

  arcsOf(vertex: number): number[] {
    const arcs: number[] = [];
    for (let arc = this.first[vertex]; arc !== NONE; arc = this.next[arc]) arcs.push(arc);
    return arcs;
  }

  /** The arc from `u` to `v`, sought from the end with fewer edges. */
  arcBetween(u: number, v: number): number {
    const back = this.degree[v] < this.degree[u];
    for (let arc = this.first[back ? v : u]; arc !== NONE; arc = this.next[arc]) {
      if (this.target[arc] === (back ? u : v)) return back ? arc ^ 1 : arc;
    }
    return NONE;
  }

  weightBetween(u: number, v: number): number {
    const arc = this.arcBetween(u, v);
    return arc === NONE ? 0 : this.weight[arc >> 1];
  }

  /** Adds to the edge's weight. A new edge takes the place of one that was removed before. */
  add(u: number, v: number, weight: number, arc = this.arcBetween(u, v)): void {
    if (weight === 0) return;
    const sum = arc === NONE ? weight : weight + this.remove(arc >> 1);
    if (sum === 0) return;
    const edge = this.freeEdges.pop();
    if (edge === undefined) throw new Error("a reduction added more edges than it removed");
    this.link(edge, u, v, sum);
  }

  /** Returns the weight that the edge had. */
  remove(edge: number): number {
    const weight = this.weight[edge];
    for (let arc = 2 * edge; arc < 2 * edge + 2; arc++) {
      const source = this.target[arc ^ 1];
      if (this.previous[arc] === NONE) this.first[source] = this.next[arc];
      else this.next[this.previous[arc]] = this.next[arc];
      if (this.next[arc] !== NONE) this.previous[this.next[arc]] = this.previous[arc];
      this.note(source, -1, weight);
    }
    this.weight[edge] = 0;
    this.freeEdges.push(edge);
    return weight;
  }

  isolate(vertex: number): void {
    while (this.first[vertex] !== NONE) this.remove(this.first[vertex] >> 1);
  }

  /** Sets `s_vertex = sign * s_kept`, and hands the vertex's edges over. */
  merge(vertex: number, kept: number, sign: number): void {
    const { arcTo, target } = this;
    this.undo.copy(vertex, kept, sign);
    const marked = this.degree[kept] < this.degree[vertex] ** 2 ? this.arcsOf(kept) : undefined;
    const neighbours = marked?.map((arc) => target[arc]) ?? [];
    for (const arc of marked ?? []) arcTo[target[arc]] = arc;
    while (this.first[vertex] !== NONE) {
      const other = target[this.first[vertex]];
      const weight = sign * this.remove(this.first[vertex] >> 1);
      if (other === kept) this.offset += weight;
      else this.add(kept, other, weight, marked && arcTo[other]);
    }
    for (const neighbour of neighbours) arcTo[neighbour] = NONE;
  }

  /** Merges the vertex with fewer edges into the other, which it returns. */
  tie(u: number, v: number, sign: number): number {
    const [gone, kept] = this.degree[u] <= this.degree[v] ? [u, v] : [v, u];
    this.merge(gone, kept, sign);
    return kept;
  }

  /** How many vertices still have an edge. */
  countLive(): number {
    return this.degree.reduce((count, degree) => (degree > 0 ? count + 1 : count), 0);
  }

  /** The edges that are left. */
  edges(): Terms {
    const count = this.weight.length - this.freeEdges.length;
    const [from, to, weight] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
    for (let edge = 0, t = 0; edge < this.weight.length; edge++) {
      if (this.weight[edge] === 0) continue;
      from[t] = Math.min(this.target[2 * edge], this.target[2 * edge + 1]);
      to[t] = Math.max(this.target[2 * edge], this.target[2 * edge + 1]);
      weight[t++] = this.weight[edge];
    }
    this.countWork(this.weight.length);
    return { from, to, weight };
  }

  private link(edge: number, u: number, v: number, weight: number): void {
    this.weight[edge] = weight;
    this.attach(2 * edge, u, v);
    this.attach(2 * edge + 1, v, u);
  }

  private attach(arc: number, source: number, target: number): void {
    this.target[arc] = target;
    this.previous[arc] = NONE;
    this.next[arc] = this.first[source];
    if (this.next[arc] !== NONE) this.previous[this.next[arc]] = arc;
    this.first[source] = arc;
    this.note(source, 1, this.weight[arc >> 1]);
  }

  private note(vertex: number, edges: number, weight: number): void {
    this.degree[vertex] += edges;
    this.strength[vertex] += edges * Math.abs(weight);
    this.changedAt[vertex] = ++this.version;
    if (this.changes[vertex] === LISTED || ++this.changes[vertex] < PARAMETERS.staleShare * this.degree[vertex]) return;
    this.pending.push(vertex);
    this.changes[vertex] = LISTED;
  }
}
