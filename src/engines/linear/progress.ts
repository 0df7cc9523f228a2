/** What the rounds on a node have reached, and what it hands to its children. */
import type { SavedBasis } from "./basis.js";

/** The best bound by the end of a round, and the work that the relaxation had done by then. */
export interface RoundBound {
  readonly bound: number;
  readonly work: number;
}

/** The column that was branched on, with its value and the bound in the parent. */
export interface LinearWarmStart {
  readonly column: number;
  readonly value: number;
  readonly bound: number;
  readonly basis?: SavedBasis;
}

export function isLinearWarmStart(warm: object | undefined): warm is LinearWarmStart {
  return warm !== undefined && "column" in warm;
}

/** What the bound has gained in the second half of the work on a node. */
export function recentGain(history: readonly RoundBound[]): number {
  const [first, last] = [history[0], history[history.length - 1]];
  const halfway = history.findLast(({ work }) => 2 * work <= first.work + last.work) ?? first;
  return halfway.bound - last.bound;
}
