/** A node as the engine works on it: its merges and those that propagation adds, applied to the objective and the rows. */
import type { BoundModule } from "../../../bounds/relaxation.js";
import { restrict, restrictSparsely, type Subproblem } from "../../../bounds/subproblem.js";
import type { MaxCut } from "../../../core/maxcut.js";
import { type Merge, type Partition, partitionOf } from "../../../core/merges.js";
import { mix, Random } from "../../../core/random.js";
import { propagate } from "../../enumeration/propagate.js";
import type { Node } from "../../search/node.js";
import type { EngineJob } from "../common/options.js";
import { PARAMETERS } from "./parameters.js";

export interface LocalProblem {
  readonly problem: Subproblem;
  readonly partition: Partition;
  /** The merges with vertex 0 that the rows force. */
  readonly forced: readonly Merge[];
  readonly isRoot: boolean;
  /** For the heuristics, apart from the relaxation's. */
  readonly random: Random;
}

/** Gives the job's problem after some merges. It is valid until the next call. */
export type Restriction = (partition: Partition) => Subproblem;

/** A proof's nodes are all dense. A dense node has no sparse child, as the degree that decides is the root's. */
export function restrictionFor({ problem, tuning, proof }: EngineJob, method: BoundModule): Restriction {
  const maxSize = PARAMETERS.maxBits.dense + 1;
  const degree = (2 * problem.objective.weight.length) / problem.size;
  const prefersSparse = proof || problem.rows.lower.length > 0 ? undefined : method.prefersSparse;
  let memory = new Float64Array();
  return (partition) => {
    const size = partition.leaders.length;
    if (prefersSparse && (size > maxSize || prefersSparse(size, degree, tuning)))
      return restrictSparsely(problem, partition);
    if (memory.length < size ** 2) memory = new Float64Array(size ** 2);
    return restrict(problem, partition, memory);
  };
}

/** Undefined if a row is violated. */
export function localProblemOf(root: MaxCut, node: Node, restricted: Restriction): LocalProblem | undefined {
  const partition = partitionOf(root.size, node.merges);
  const problem = restricted(partition);
  const forced = propagate(problem)?.map((literal) => ({
    vertex: 0,
    literal: 2 * partition.leaders[literal >> 1] + (literal & 1),
  }));
  if (!forced) return undefined;
  // The children's seeds take 0 and 1.
  const common = { forced, isRoot: node.depth === 0, random: new Random(mix(node.seed, 2)) };
  if (forced.length === 0) return { ...common, partition, problem };
  const finer = partitionOf(root.size, [...node.merges, ...forced]);
  return { ...common, partition: finer, problem: restricted(finer) };
}
