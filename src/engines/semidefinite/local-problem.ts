/** A node as the engine works on it: its merges and those that propagation adds, applied to a dense matrix. */
import { restrict, type Subproblem } from "../../../bounds/subproblem.js";
import type { MaxCut } from "../../../core/maxcut.js";
import { type Merge, type Partition, partitionOf } from "../../../core/merges.js";
import { mix, Random } from "../../../core/random.js";
import { propagate } from "../../enumeration/propagate.js";
import type { Node } from "../../search/node.js";

export interface LocalProblem {
  readonly problem: Subproblem;
  readonly partition: Partition;
  /** The merges with vertex 0 that the rows force. */
  readonly forced: readonly Merge[];
  readonly isRoot: boolean;
  /** For the heuristics, apart from the relaxation's. */
  readonly random: Random;
}

/** Undefined if a row is violated. The weights are put in `memory`, which holds the square of the root's size. */
export function localProblemOf(root: MaxCut, node: Node, memory: Float64Array): LocalProblem | undefined {
  const partition = partitionOf(root.size, node.merges);
  const problem = restrict(root, partition, memory);
  const forced = propagate(problem)?.map((literal) => ({
    vertex: 0,
    literal: 2 * partition.leaders[literal >> 1] + (literal & 1),
  }));
  if (!forced) return undefined;
  // The children's seeds take 0 and 1.
  const common = { forced, isRoot: node.depth === 0, random: new Random(mix(node.seed, 2)) };
  if (forced.length === 0) return { ...common, partition, problem };
  const finer = partitionOf(root.size, [...node.merges, ...forced]);
  return { ...common, partition: finer, problem: restrict(root, finer, memory) };
}
