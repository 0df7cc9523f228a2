/**
 * Tabu search on the machines' orders. Only a swap of two neighbours at the end of a block of the critical path can
 * shorten that path (Nowicki and Smutnicki, 1996), and heads and tails price such a swap in constant time (Taillard,
 * 1994). When it stalls, the search goes back to its best schedule and kicks it with random critical swaps.
 */
import type { Random } from "../../../core/random.js";
import { inOrder, NONE, type Shop } from "./shop.js";

const PARAMETERS = {
  /** Short, since a critical path offers few swaps, and drawn for each move, which breaks cycles of a fixed length. */
  tenure: { least: 6, most: 14 },
  /** Moves without a new best before the search returns to it: enough to cross the plateaus of equal makespan. */
  patience: 2000,
  /** Random swaps after a return. About a tenure's worth, so that the search does not simply retrace its path. */
  kick: 8,
};

/** The disjunctive graph of one schedule. */
class Orders {
  private readonly previous: Int32Array;
  readonly next: Int32Array;
  readonly head: Float64Array;
  private readonly tail: Float64Array;
  private readonly waiting: Int32Array;
  private readonly sorted: Int32Array;
  makespan = 0;
  private last = NONE;

  constructor(
    private readonly shop: Shop,
    starts: ArrayLike<number>,
  ) {
    const size = shop.duration.length;
    [this.previous, this.next, this.waiting, this.sorted] = [0, 1, 2, 3].map(() => new Int32Array(size).fill(NONE));
    [this.head, this.tail] = [new Float64Array(size), new Float64Array(size)];
    for (const operations of shop.machines) {
      const order = inOrder(shop, starts, operations);
      for (let at = 1; at < order.length; at++) this.link(order[at - 1], order[at]);
    }
    this.update();
  }

  /** Puts `a` after its successor, unless that closes a cycle (through a job, or operations that take no time). */
  swap(a: number): void {
    const b = this.next[a];
    this.exchange(a, b);
    if (this.update()) return;
    this.exchange(b, a);
    this.update();
  }

  /** The longest path through `a` or its successor once they are swapped. */
  estimate(a: number): number {
    const { duration, before, after } = this.shop;
    const b = this.next[a];
    const headB = Math.max(this.end(before[b]), this.end(this.previous[a]));
    const headA = Math.max(this.end(before[a]), headB + duration[b]);
    const tailA = Math.max(this.rest(after[a]), this.rest(this.next[b]));
    const tailB = Math.max(this.rest(after[b]), tailA + duration[a]);
    return Math.max(headB + duration[b] + tailB, headA + duration[a] + tailA);
  }

  /** The first operation of each pair of machine neighbours on a critical path: of all, or of those that end a block. */
  criticalPairs(all: boolean, random: Random): number[] {
    const pairs: number[] = [];
    for (let o = this.last; o !== NONE; ) {
      const [inJob, onMachine] = [this.shop.before[o], this.previous[o]];
      const byJob = inJob !== NONE && this.end(inJob) === this.head[o];
      const byMachine = onMachine !== NONE && onMachine !== inJob && this.end(onMachine) === this.head[o];
      if (byMachine && !(byJob && random.below(2) === 0)) {
        pairs.push(onMachine);
        o = onMachine;
      } else {
        o = byJob ? inJob : NONE;
      }
    }
    return all ? pairs : pairs.filter((a, at) => pairs[at - 1] !== this.next[a] || pairs[at + 1] !== this.previous[a]);
  }

  private end(o: number): number {
    return o === NONE ? 0 : this.head[o] + this.shop.duration[o];
  }

  private rest(o: number): number {
    return o === NONE ? 0 : this.tail[o] + this.shop.duration[o];
  }

  private link(a: number, b: number): void {
    if (a !== NONE) this.next[a] = b;
    if (b !== NONE) this.previous[b] = a;
  }

  private exchange(a: number, b: number): void {
    this.link(this.previous[a], b);
    this.link(a, this.next[b]);
    this.link(b, a);
  }

  /** Heads and tails, in topological order; false if there is none. */
  private update(): boolean {
    const { previous, next, waiting, sorted, shop } = this;
    let count = 0;
    for (let o = 0; o < sorted.length; o++) {
      waiting[o] = Number(shop.before[o] !== NONE) + Number(previous[o] !== NONE);
      if (waiting[o] === 0) sorted[count++] = o;
    }
    this.makespan = 0;
    for (let at = 0; at < count; at++) {
      const o = sorted[at];
      this.head[o] = Math.max(this.end(shop.before[o]), this.end(previous[o]));
      if (this.end(o) >= this.makespan) {
        this.makespan = this.end(o);
        this.last = o;
      }
      if (shop.after[o] !== NONE && --waiting[shop.after[o]] === 0) sorted[count++] = shop.after[o];
      if (next[o] !== NONE && --waiting[next[o]] === 0) sorted[count++] = next[o];
    }
    for (let at = count - 1; at >= 0; at--) {
      const o = sorted[at];
      this.tail[o] = Math.max(this.rest(shop.after[o]), this.rest(next[o]));
    }
    return count === sorted.length;
  }
}

/** Makes up to `moves` swaps, or stops at the makespan `goal`. After each it yields the schedule if that is a record. */
export function* tabuSearch(
  shop: Shop,
  starts: Float64Array,
  { moves, goal, random }: { moves: number; goal: number; random: Random },
): Generator<Float64Array | undefined> {
  let orders = new Orders(shop, starts);
  let best = { starts, makespan: orders.makespan };
  const tabuUntil = new Map<number, number>();
  const arc = (a: number, b: number): number => a * starts.length + b;
  for (let move = 0, stalled = 0; move < moves && best.makespan > goal; move++, stalled++) {
    if (stalled === PARAMETERS.patience) {
      orders = new Orders(shop, best.starts);
      tabuUntil.clear();
      stalled = -PARAMETERS.kick;
    }
    const pairs = orders.criticalPairs(stalled < 0, random);
    if (pairs.length === 0) return;
    let chosen = pairs[random.below(pairs.length)];
    let least = Infinity;
    for (const a of stalled < 0 ? [] : pairs) {
      const estimate = orders.estimate(a);
      const allowed = estimate < best.makespan || (tabuUntil.get(arc(a, orders.next[a])) ?? 0) <= move;
      if (allowed && estimate < least) [chosen, least] = [a, estimate];
    }
    tabuUntil.set(
      arc(orders.next[chosen], chosen),
      move + random.between(PARAMETERS.tenure.least, PARAMETERS.tenure.most),
    );
    orders.swap(chosen);
    const record = orders.makespan < best.makespan;
    if (record) [best, stalled] = [{ starts: orders.head.slice(), makespan: orders.makespan }, 0];
    yield record ? best.starts : undefined;
  }
}
