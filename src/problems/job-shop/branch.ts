/**
 * Decides a horizon whose time-indexed model is too large, by depth-first search. If no two operations overlap when
 * each starts at its head, the heads are a schedule. Otherwise one of two that overlap goes first, and both cases are
 * tried. The pair is the one with the least slack (Smith and Cheng, 1993), on a machine that has often failed.
 */
import type { Pausing } from "../../../core/pausing.js";
import { NONE } from "./shop.js";
import { HEAD, TAIL, type Windows } from "./windows.js";

/** A schedule, a proof that there is none, or neither. */
export type BranchResult = Float64Array | "infeasible" | "unknown";

/** What one search leaves for the next. */
export interface BranchingStatistics {
  nodes: number;
  /** For each machine. */
  readonly failures: Float64Array;
}

/** Gives up when `statistics.nodes` reaches `lastNode`. The windows cannot be used afterwards. */
export function* branchOnOrders(
  windows: Windows,
  statistics: BranchingStatistics,
  lastNode: number,
): Pausing<BranchResult> {
  const path: { first: number; second: number; mark: number; reversed: boolean }[] = [];
  for (let fits = true; ; statistics.nodes++) {
    if (fits) {
      const pair = tightestOverlap(windows, statistics.failures);
      if (!pair) return windows.margin[HEAD].slice();
      path.push({ first: pair[0], second: pair[1], mark: windows.mark(), reversed: false });
    } else {
      if (windows.failedMachine !== NONE) statistics.failures[windows.failedMachine]++;
      for (;;) {
        const choice = path.pop();
        if (!choice) return "infeasible";
        windows.release(choice.first, choice.second);
        windows.undo(choice.mark);
        if (choice.reversed) continue;
        path.push({ first: choice.second, second: choice.first, mark: choice.mark, reversed: true });
        break;
      }
    }
    if (statistics.nodes >= lastNode) return "unknown";
    const { first, second } = path[path.length - 1];
    fits = windows.order(first, second) && windows.propagate();
    yield;
  }
}

/** The two operations in the order that leaves more slack. */
function tightestOverlap({ shop, margin, horizon }: Windows, failures: Float64Array): [number, number] | undefined {
  const [r, q, p] = [margin[HEAD], margin[TAIL], shop.duration];
  let pair: [number, number] | undefined;
  let least = Infinity;
  for (const [m, operations] of shop.machines.entries()) {
    for (let i = 1; i < operations.length; i++) {
      for (let j = 0; j < i; j++) {
        const a = operations[i];
        const b = operations[j];
        if (r[a] + p[a] <= r[b] || r[b] + p[b] <= r[a]) continue;
        const aFirst = horizon - r[a] - p[a] - p[b] - q[b];
        const bFirst = horizon - r[b] - p[b] - p[a] - q[a];
        const score = (Math.max(aFirst, bFirst) + 1) / ((p[a] + p[b]) * Math.sqrt(1 + failures[m]));
        if (score < least) [least, pair] = [score, aFirst >= bFirst ? [a, b] : [b, a]];
      }
    }
  }
  return pair;
}
