/**
 * Blocks that share one vertex are solved apart: each gets its own copy of that vertex, and as the objective does not
 * change when a whole block changes sides, the copies can always be made to agree afterwards.
 */
import { blocksOf } from "./biconnected.js";
import { type Graph, NONE } from "./graph.js";

/** Removes no vertex, and so returns 0. */
export function separateBlocks(graph: Graph): number {
  for (const { entry, others, isShared } of blocksOf(graph.size, graph.edges(), graph.countWork)) {
    if (!isShared) continue;
    const copy = graph.addVertex();
    graph.undo.align(others, copy, entry);
    for (const vertex of others) {
      const arc = graph.arcBetween(vertex, entry);
      if (arc !== NONE) graph.add(vertex, copy, graph.remove(arc >> 1), NONE);
    }
  }
  return 0;
}
