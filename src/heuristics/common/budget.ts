/** When one thread of a heuristic stops. Moves decide wherever they can, so that a run with a move limit repeats. */
import { now } from "../../../core/clock.js";
import type { Limits } from "../../../native/flip.js";

export interface StoppingCriteria {
  readonly moves: number;
  /** In milliseconds, on the clock of `now`. */
  readonly deadline: number;
  /** A value of the MaxCut that is good enough. */
  readonly target: number;
  /** One entry, set by any thread to stop all. */
  readonly stopFlag: Int32Array;
  /** For each thread, the moves that it took to reach the target. The others go no further than the fewest. */
  readonly movesToTarget: Float64Array;
}

/** Thrown through a method when a stopping criterion is met, so that its loops need no exits. */
export class LimitReached extends Error {}

export class Budget {
  /** In moves. */
  used = 0;

  constructor(private readonly criteria: StoppingCriteria) {}

  /** What the next loop may use, at most `moves`. */
  next(moves = Infinity): Limits {
    const { deadline, target, stopFlag, movesToTarget } = this.criteria;
    const left = this.criteria.moves - this.used;
    const seconds = (deadline - now()) / 1000;
    const anotherWasFaster = movesToTarget.some((taken) => taken < this.used);
    if (left <= 0 || seconds <= 0 || anotherWasFaster || Atomics.load(stopFlag, 0) !== 0) throw new LimitReached();
    return { moves: Math.min(moves, left), target, seconds, halt: stopFlag };
  }

  /** Every step costs at least a move, or a method that finds nothing to do would never end. */
  charge(moves: number): void {
    this.used += Math.max(1, Math.ceil(moves));
  }
}
