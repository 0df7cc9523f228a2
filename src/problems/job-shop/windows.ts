/**
 * The times at which each operation can start if all must end by a horizon. An operation's head is the least time
 * before it starts, and its tail the least time after it ends. Jobs and chosen orders push them along, and each machine
 * raises them by immediate selections and by the ascendant sets of Carlier and Pinson. Reversing time swaps heads and
 * tails, so every rule is written once, for a `side`. Changes go on a trail, so that a trial can be undone.
 */
import { machineOf, NONE, type Shop } from "./shop.js";

const PARAMETERS = {
  /**
   * Rules can push each other up in tiny steps, so one propagation updates each machine at most this often on average.
   */
  updatesPerMachine: 20,
};

export const HEAD = 0;
export const TAIL = 1;
export type Side = typeof HEAD | typeof TAIL;
export const SIDES: readonly Side[] = [HEAD, TAIL];

export class Windows {
  /** Heads and tails. */
  readonly margin: readonly [Float64Array, Float64Array];
  /** The machine whose rules last found an empty window, or NONE. */
  failedMachine = NONE;
  /** For each side and operation, those that its margin pushes. */
  private readonly pushes: readonly number[][][];
  private readonly machine: Int32Array;
  /** For each side and machine, its operations by rising margin as of its last turn. */
  private readonly sorted: readonly number[][][];
  private readonly due = new Set<number>();
  private readonly trail: number[] = [];
  private readonly raised: Float64Array;
  private readonly completion: Float64Array;

  constructor(
    readonly shop: Shop,
    readonly horizon: number,
  ) {
    this.margin = [Float64Array.from(shop.head), Float64Array.from(shop.tail)];
    this.pushes = [shop.after, shop.before].map((neighbours) => neighbours.map((o) => (o === NONE ? [] : [o])));
    this.machine = machineOf(shop);
    this.sorted = SIDES.map(() => shop.machines.map((operations) => [...operations]));
    this.raised = new Float64Array(shop.duration.length);
    this.completion = new Float64Array(shop.duration.length);
    for (const m of shop.machines.keys()) this.due.add(m);
  }

  /** How much later than its head the operation may start. */
  slack(o: number): number {
    return this.horizon - this.margin[HEAD][o] - this.shop.duration[o] - this.margin[TAIL][o];
  }

  /** A point to `undo` to. */
  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail } = this;
    for (let at = trail.length - 3; at >= mark; at -= 3) this.margin[trail[at]][trail[at + 1]] = trail[at + 2];
    trail.length = mark;
    this.due.clear();
  }

  /** Raises a head or tail, and those that it pushes. False if a window becomes empty. */
  raise(side: Side, first: number, value: number): boolean {
    const margin = this.margin[side];
    if (value <= margin[first]) return true;
    const queue = [first, value];
    for (let at = 0; at < queue.length; at += 2) {
      const o = queue[at];
      if (queue[at + 1] <= margin[o]) continue;
      this.trail.push(side, o, margin[o]);
      margin[o] = queue[at + 1];
      if (this.slack(o) < 0) return false;
      this.due.add(this.machine[o]);
      for (const pushed of this.pushes[side][o]) queue.push(pushed, margin[o] + this.shop.duration[o]);
    }
    return true;
  }

  /** Makes `a` end before `b` starts, until `release`. False if a window becomes empty. */
  order(a: number, b: number): boolean {
    const { duration } = this.shop;
    this.pushes[HEAD][a].push(b);
    this.pushes[TAIL][b].push(a);
    return (
      this.raise(HEAD, b, this.margin[HEAD][a] + duration[a]) && this.raise(TAIL, a, this.margin[TAIL][b] + duration[b])
    );
  }

  /** Takes back the latest `order`; `undo` restores the margins. */
  release(a: number, b: number): void {
    this.pushes[HEAD][a].pop();
    this.pushes[TAIL][b].pop();
  }

  /** Applies the machines' rules until nothing changes. False proves that no schedule fits. */
  propagate(): boolean {
    let updates = PARAMETERS.updatesPerMachine * this.shop.machines.length;
    for (const m of this.due) {
      if (updates-- === 0) break;
      this.due.delete(m);
      this.failedMachine = m;
      if (!this.updateMachine(HEAD, m) || !this.updateMachine(TAIL, m)) return false;
    }
    this.failedMachine = NONE;
    return true;
  }

  private updateMachine(side: Side, m: number): boolean {
    const r = this.margin[side];
    const operations = this.sorted[side][m];
    for (let at = 1; at < operations.length; at++) {
      const o = operations[at];
      let to = at;
      for (; to > 0 && r[operations[to - 1]] > r[o]; to--) operations[to] = operations[to - 1];
      operations[to] = o;
    }
    this.selectImmediately(side, operations);
    if (!this.findAscendantSets(side, operations)) return false;
    for (const o of operations) if (!this.raise(side, o, this.raised[o])) return false;
    return true;
  }

  /** An operation waits for all those that it cannot precede. */
  private selectImmediately(side: Side, operations: readonly number[]): void {
    const r = this.margin[side];
    const q = this.margin[1 - side];
    const p = this.shop.duration;
    for (const a of operations) {
      const room = this.horizon - r[a] - p[a];
      let end = 0;
      for (const b of operations) if (b !== a && p[b] + q[b] > room) end = Math.max(end, r[b]) + p[b];
      this.raised[a] = end;
    }
  }

  /**
   * For each deadline, the operations due by then form the sets. One that is due later, and does not fit among a set,
   * comes after all of it. False if a set does not fit by itself.
   */
  private findAscendantSets(side: Side, operations: readonly number[]): boolean {
    const { raised, completion } = this;
    const r = this.margin[side];
    const q = this.margin[1 - side];
    const p = this.shop.duration;
    for (const k of operations) {
      const deadline = this.horizon - q[k];
      let work = 0;
      let end = -Infinity;
      for (let at = operations.length - 1; at >= 0; at--) {
        const o = operations[at];
        if (q[o] >= q[k]) {
          work += p[o];
          end = Math.max(end, r[o] + work);
        }
        completion[o] = end;
      }
      if (end > deadline) return false;
      let earlierEnd = -Infinity;
      for (const o of operations) {
        if (q[o] >= q[k]) {
          earlierEnd = Math.max(earlierEnd, r[o] + work);
          work -= p[o];
        } else if (earlierEnd + p[o] > deadline) {
          raised[o] = Math.max(raised[o], end);
        } else if (r[o] + work + p[o] > deadline) {
          raised[o] = Math.max(raised[o], completion[o]);
        }
      }
    }
    return true;
  }
}
