/**
 * The network of roof duality (Boros, Hammer, Sun and Tavares, 2008), with Dinic's maximum flow. Its nodes are the
 * literals. An edge that wants `s_u = s_v` links `u` to `v` and `-v` to `-u`; one that wants them opposite does the same
 * with `-v` for `v`. A point cuts the true literals from the false, across both links of each edge that it violates. So
 * a flow from a literal to its negation is a loss that every point suffers. Sums of capacities are exact.
 */
import type { Terms } from "../../core/terms.js";

const NONE = -1;

export class Network {
  /** Edge `t` has the arcs `4t` and `4t + 2`, which mirror each other; `arc ^ 1` is the way back. */
  private readonly residual: Float64Array;
  private readonly target: Int32Array;
  private readonly next: Int32Array;
  private readonly first: Int32Array;
  private readonly cursor: Int32Array;
  private readonly level: Int32Array;
  /** The edges that carry flow. */
  private readonly used: number[] = [];
  private readonly isUsed: Uint8Array;
  /** The literals that the last search reached: after a maximum flow, those that are true in every optimum. */
  reached: number[] = [];

  constructor(size: number, { from, to, weight }: Terms, scale = 1) {
    this.residual = new Float64Array(4 * weight.length);
    this.target = new Int32Array(4 * weight.length);
    this.next = new Int32Array(4 * weight.length);
    this.first = new Int32Array(2 * size).fill(NONE);
    this.cursor = new Int32Array(2 * size);
    this.level = new Int32Array(2 * size);
    this.isUsed = new Uint8Array(weight.length);
    for (let t = 0; t < weight.length; t++) {
      const a = 2 * from[t];
      const b = 2 * to[t] + (weight[t] < 0 ? 1 : 0);
      this.link(4 * t, a, b, scale * Math.abs(weight[t]));
      this.link(4 * t + 2, b ^ 1, a ^ 1, scale * Math.abs(weight[t]));
    }
  }

  /** Sends flow from the root to its negation for as long as `shouldContinue`, which is asked before each phase. */
  send(root: number, shouldContinue: () => boolean): { flow: number; isMaximum: boolean } {
    let flow = 0;
    while (this.layer(2 * root)) {
      if (!shouldContinue()) return { flow, isMaximum: false };
      flow += this.saturate(2 * root);
    }
    return { flow, isMaximum: true };
  }

  /** Takes from each edge the mean of its two links' flows, rounded up, and leaves a network with no flow. */
  subtractFlow(): void {
    const { residual } = this;
    for (const t of this.used.splice(0)) {
      const left = Math.min(residual[4 * t] + residual[4 * t + 2], residual[4 * t + 1] + residual[4 * t + 3]);
      residual.fill(Math.floor(left / 2), 4 * t, 4 * t + 4);
      this.isUsed[t] = 0;
    }
  }

  /** Numbers the literals by their distance from the source, until it meets the sink. */
  private layer(source: number): boolean {
    const { level, residual, target, next } = this;
    for (const literal of this.reached) level[literal] = 0;
    this.reached = [source];
    level[source] = 1;
    this.cursor[source] = this.first[source];
    for (const literal of this.reached) {
      for (let arc = this.first[literal]; arc !== NONE; arc = next[arc]) {
        if (residual[arc] === 0 || level[target[arc]] > 0) continue;
        level[target[arc]] = level[literal] + 1;
        this.cursor[target[arc]] = this.first[target[arc]];
        this.reached.push(target[arc]);
        if (target[arc] === (source ^ 1)) return true;
      }
    }
    return false;
  }

  /** Fills every shortest path. */
  private saturate(source: number): number {
    const { level, residual, target, cursor } = this;
    const path: number[] = [];
    let flow = 0;
    for (;;) {
      const literal = path.length === 0 ? source : target[path[path.length - 1]];
      if (literal === (source ^ 1)) {
        flow += this.augment(path);
        path.length = path.findIndex((arc) => residual[arc] === 0);
        continue;
      }
      let arc = cursor[literal];
      while (arc !== NONE && (residual[arc] === 0 || level[target[arc]] !== level[literal] + 1)) arc = this.next[arc];
      cursor[literal] = arc;
      if (arc !== NONE) path.push(arc);
      else if (path.pop() === undefined) return flow;
      else level[literal] = NONE;
    }
  }

  private augment(path: readonly number[]): number {
    let amount = Infinity;
    for (const arc of path) amount = Math.min(amount, this.residual[arc]);
    for (const arc of path) {
      this.residual[arc] -= amount;
      this.residual[arc ^ 1] += amount;
      if (!this.isUsed[arc >> 2]) this.used.push(arc >> 2);
      this.isUsed[arc >> 2] = 1;
    }
    return amount;
  }

  private link(arc: number, a: number, b: number, capacity: number): void {
    this.residual[arc] = this.residual[arc + 1] = capacity;
    this.target[arc] = b;
    this.target[arc + 1] = a;
    this.next[arc] = this.first[a];
    this.next[arc + 1] = this.first[b];
    this.first[a] = arc;
    this.first[b] = arc + 1;
  }
}
