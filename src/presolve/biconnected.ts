/** The blocks of a graph, by the depth-first search of Hopcroft and Tarjan (1973), on a stack of its own. */

import type { Terms } from "../../core/terms.js";
import { UNLIMITED, type WorkCounter } from "../model/interruption.js";

export interface Block {
  /** The vertex by which the search came in. All others belong to no block that is listed later. */
  readonly entry: number;
  readonly others: number[];
  /** Whether a block that is listed later has the entry too. */
  readonly isShared: boolean;
}

export function blocksOf(
  size: number,
  { from, to }: Pick<Terms, "from" | "to">,
  countWork: WorkCounter = UNLIMITED,
): Block[] {
  const first = new Int32Array(size).fill(-1);
  const next = new Int32Array(2 * from.length);
  for (let t = 0, { length } = from; t < length; t++) {
    next[2 * t] = first[from[t]];
    first[from[t]] = 2 * t;
    next[2 * t + 1] = first[to[t]];
    first[to[t]] = 2 * t + 1;
  }
  const blocks: Block[] = [];
  const order = new Int32Array(size);
  const low = new Int32Array(size);
  const unplaced: number[] = [];
  for (let root = 0, visited = 0; root < size; root++) {
    if (order[root] > 0 || first[root] < 0) continue;
    order[root] = low[root] = ++visited;
    for (const path = [root]; ; ) {
      const vertex = path[path.length - 1];
      countWork(4);
      let child = -1;
      for (let arc = first[vertex]; arc >= 0 && child < 0; arc = first[vertex] = next[arc]) {
        const other = arc & 1 ? from[arc >> 1] : to[arc >> 1];
        if (order[other] === 0) child = other;
        else if (order[other] < low[vertex]) low[vertex] = order[other];
      }
      if (child >= 0) {
        order[child] = low[child] = ++visited;
        path.push(child);
        unplaced.push(child);
        continue;
      }
      if (vertex === root) break;
      path.pop();
      const entry = path[path.length - 1];
      if (low[vertex] < order[entry]) low[entry] = Math.min(low[entry], low[vertex]);
      else blocks.push({ entry, others: unplaced.splice(unplaced.lastIndexOf(vertex)), isShared: true });
    }
    blocks[blocks.length - 1] = { ...blocks[blocks.length - 1], isShared: false };
  }
  return blocks;
}
