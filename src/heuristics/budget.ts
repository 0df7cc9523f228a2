/** When one thread of a heuristic stops. Moves decide wherever they can, so that a run with a move limit repeats. */
import type { Limits } from "../../native/flip.js";

export interface Allowance {
  readonly moves: number;
  /** On the clock of `now`. */
  readonly deadline: number;
  /** A value of the MaxCut that is good enough. */
  readonly target: number;
  /** One entry, set by any thread to stop all. */
  readonly halt: Int32Array;
  /** For each thread, the moves that it took to reach the target. The others go no further than the fewest. */
  readonly finishes: Float64Array;
}

/** Seconds on a clock that all threads share. */
export function now(): number {
  return process.uptime();
}

/** Thrown through a method when its budget is spent, so that its loops need no exits. */
export class Spent extends Error {}

export class Budget {
  spent = 0;

  constructor(readonly allowance: Allowance) {}

  /** What the next loop may use, at most `moves`. */
  next(moves = Infinity): Limits {
    const { deadline, target, halt, finishes } = this.allowance;
    const left = this.allowance.moves - this.spent;
    const seconds = deadline - now();
    const overtaken = finishes.some((finish) => finish < this.spent);
    if (left <= 0 || seconds <= 0 || overtaken || Atomics.load(halt, 0) !== 0) throw new Spent();
    return { moves: Math.min(moves, left), target, seconds, halt };
  }

  /** Every step costs at least a move, or a method that finds nothing to do would never end. */
  charge(moves: number): void {
    this.spent += Math.max(1, Math.ceil(moves));
  }
}
