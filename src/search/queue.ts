/**
 * One worker's open nodes. The best estimate comes first, which lowers the global bound soonest. Once the nodes and their
 * warm starts pass a memory budget, new ones go on a stack instead, so the worker dives and the queue stops growing.
 */
import type { Task } from "./ledger.js";
import type { NodeWarmStart } from "./node.js";

/** Small enough for a rank on every core of a cluster's machine. */
const QUEUE_BYTES = 100e6;
/** A node without its warm start, here and in the ledger. */
const NODE_BYTES = 1500;

export class Queue {
  bytes = 0;
  private heap: Task[] = [];
  private stack: Task[] = [];
  private precedes = hasBetterEstimate;
  /** How many nodes hold each warm start: siblings share one. */
  private readonly holders = new Map<NodeWarmStart, number>();

  constructor(private readonly budget = QUEUE_BYTES) {}

  get size(): number {
    return this.heap.length + this.stack.length;
  }

  /** Adds the children of the node just solved. In a dive, the first is taken first. */
  addChildren(children: readonly Task[]): void {
    const isDiving = this.bytes > this.budget || this.stack.length > 0;
    for (const task of children.toReversed()) {
      this.account(task, 1);
      if (isDiving) this.stack.push(task);
      else this.insert(task);
    }
  }

  add(tasks: readonly Task[]): void {
    for (const task of tasks) {
      this.account(task, 1);
      this.insert(task);
    }
  }

  /** From now on the largest rigorous bound comes first: that of a node with a low estimate may be a far ancestor's. */
  orderByBound(): void {
    const tasks = this.heap;
    [this.heap, this.precedes] = [[], hasLargerBound];
    for (const task of tasks) this.insert(task);
  }

  /** The node to solve next. */
  take(): Task | undefined {
    return this.released(this.stack.pop() ?? this.extract());
  }

  /**
   * Removes nodes for so many peers, at least one for each. Those that likely hold the most work come first, and go to
   * each peer in turn and then, if it `keeps` a share, to this queue, until `bytes` of them have been dealt or
   * only `reserve` are left.
   */
  deal(peers: number, { keeps, bytes, reserve }: { keeps: boolean; bytes: number; reserve: number }): Task[][] {
    const hands = Array.from({ length: peers }, (): Task[] => []);
    const kept: Task[] = [];
    const takeLargest = (): Task => this.released(this.extract() ?? this.stack.shift()) as Task;
    const left = this.bytes - bytes;
    do {
      for (const hand of hands) hand.push(takeLargest());
      if (keeps && this.size > 0) kept.push(takeLargest());
    } while (this.size > Math.max(peers, reserve) && this.bytes > left);
    this.add(kept);
    return hands;
  }

  /** Removes and returns the nodes whose bounds are at most `threshold`. */
  takeUpTo(threshold: number): Task[] {
    const survives = ({ node }: Task): boolean => node.bound > threshold;
    const dropped = [...this.heap, ...this.stack].filter((task) => !survives(task));
    if (dropped.length === 0) return dropped;
    const kept = this.heap.filter(survives);
    this.stack = this.stack.filter(survives);
    this.heap = [];
    for (const task of kept) this.insert(task);
    for (const task of dropped) this.account(task, -1);
    return dropped;
  }

  private released(task: Task | undefined): Task | undefined {
    if (task) this.account(task, -1);
    return task;
  }

  private account({ node: { warm } }: Task, change: 1 | -1): void {
    this.bytes += change * NODE_BYTES;
    if (!warm) return;
    const before = this.holders.get(warm) ?? 0;
    if (before === 0 || before + change === 0) this.bytes += change * bytesOf(warm);
    if (before + change === 0) this.holders.delete(warm);
    else this.holders.set(warm, before + change);
  }

  private insert(task: Task): void {
    const { heap, precedes } = this;
    let at = heap.length;
    for (; at > 0 && precedes(task, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = task;
  }

  private extract(): Task | undefined {
    const { heap, precedes } = this;
    const [top, last] = [heap[0], heap.pop()];
    if (!last || heap.length === 0) return last;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
  }
}

function priorityOf({ node: { estimate, bound } }: Task): number {
  return estimate !== undefined && estimate < bound ? estimate : bound;
}

/** Among equal estimates the deeper node is nearer to a solution. The path settles the rest, so the order is total. */
function hasBetterEstimate(a: Task, b: Task): boolean {
  const difference = priorityOf(a) - priorityOf(b);
  if (difference) return difference > 0;
  return a.node.depth !== b.node.depth ? a.node.depth > b.node.depth : a.path < b.path;
}

function hasLargerBound(a: Task, b: Task): boolean {
  return a.node.bound === b.node.bound ? hasBetterEstimate(a, b) : a.node.bound > b.node.bound;
}

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 8;
  return Object.values(value).reduce<number>((sum, part) => sum + bytesOf(part), 0);
}
