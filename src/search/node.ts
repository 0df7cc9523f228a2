/**
 * Nodes, and what comes of solving one. All of it is plain data, for threads, ranks, checkpoints and proofs alike. Warm
 * starts, leaves and certificates belong to the engine that made them: the tree carries them and never looks inside.
 */
import type { Merge } from "../../core/merges.js";
import { mix } from "../../core/random.js";

/** What a node hands down to its children. Nothing rests on its being right, and it may be dropped. */
export type NodeWarmStart = object;
/** Why a closed node holds nothing better than its bound. */
export type Leaf = object;
/** What proves the bound of an open node, and so of all nodes under it. */
export type NodeCertificate = object;

/** The MaxCut after some merges. Its vertices are the classes that they make, in the order of their least members. */
export interface Node {
  readonly merges: readonly Merge[];
  /** How many of the merges are branchings. */
  readonly depth: number;
  /** Rigorous, and a value of the objective's lattice. */
  readonly bound: number;
  /** What the parent's relaxation is really worth, which a rough bound may pass by far. It only orders the search. */
  readonly estimate?: number;
  /** Follows from the path alone, so that a node is solved in the same way wherever it goes. */
  readonly seed: number;
  /** The parent's, in the parent's vertices: those left by all merges but the last. */
  readonly warm?: NodeWarmStart;
}

interface Bounded {
  /** The merges that propagation and reduced costs made first. All else speaks of the node after them. */
  readonly forced: readonly Merge[];
  /** Rigorous, and -Infinity where no point is feasible. */
  readonly bound: number;
}

/** Its bound is at most the incumbent's threshold. */
export interface Closed extends Bounded {
  readonly kind: "closed";
  /** Present when a proof is wanted. */
  readonly leaf?: Leaf;
}

export interface Branched extends Bounded {
  readonly kind: "branched";
  /** Present when a proof is wanted, unless the bound is the one that the node came with. */
  readonly certificate?: NodeCertificate;
  readonly estimate?: number;
  /** A bound on the feasible points that `forced` has left out, which is at most the incumbent's threshold. */
  readonly excluded?: number;
  /** The first child makes this merge, and the second the same with the literal negated. */
  readonly split: Merge;
  readonly warm?: NodeWarmStart;
}

/** The node stays open, as it came but for its bound. */
export interface Stopped extends Bounded {
  readonly kind: "stopped";
  readonly certificate?: NodeCertificate;
}

export type Outcome = Closed | Branched | Stopped;

export function childrenOf(parent: Node, { forced, bound, estimate, split, warm }: Branched): [Node, Node] {
  const child = (negated: number): Node => ({
    merges: parent.merges.concat(forced, [{ vertex: split.vertex, literal: split.literal ^ negated }]),
    depth: parent.depth + 1,
    bound,
    estimate,
    seed: mix(parent.seed, negated),
    warm,
  });
  return [child(0), child(1)];
}
