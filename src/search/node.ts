/** Nodes, and what comes of solving one. All of it is plain data, for threads, ranks, checkpoints and proofs alike. */
import type { Certificate } from "../../bounds/multipliers.js";
import type { WarmStart } from "../../bounds/relaxation.js";
import type { Merge } from "../../core/merges.js";
import { mix } from "../../core/random.js";

/** The MaxCut after some merges. Its vertices are the classes that they make, in the order of their least members. */
export interface Node {
  readonly merges: readonly Merge[];
  /** How many of the merges are branchings. */
  readonly depth: number;
  /** Rigorous, and a value of the objective's lattice. */
  readonly bound: number;
  /** Follows from the path alone, so that a node is solved in the same way wherever it goes. */
  readonly seed: number;
  /** The parent's, in the parent's vertices: those left by all merges but the last. */
  readonly warm?: WarmStart;
}

/** Why a node holds nothing better than its bound. Vertices are the node's own. */
export type Reason =
  | { readonly kind: "certificate"; readonly certificate: Certificate }
  /** Every point was tried. */
  | { readonly kind: "enumeration" }
  /**
   * A depth-first search with propagation, in preorder. An entry of 0 closes its branch, by a violated row or by the
   * termwise bound. Any other is a literal: the first branch sets it equal to `s_0`, and the second opposite.
   */
  | { readonly kind: "search"; readonly trace: Int32Array };

/**
 * `forced` are the merges with vertex 0 that propagation made first; all else speaks of the node after them.
 * Reasons and certificates are present only when a proof is wanted.
 */
export type Outcome =
  /** `bound` is at most the incumbent's threshold, and -Infinity where no point is feasible. */
  | { readonly kind: "closed"; readonly forced: readonly Merge[]; readonly bound: number; readonly reason?: Reason }
  /** Without a certificate, `bound` is the one that the node came with. */
  | {
      readonly kind: "branched";
      readonly forced: readonly Merge[];
      readonly bound: number;
      readonly certificate?: Certificate;
      /** The first child makes this merge, and the second the same with the literal negated. */
      readonly split: Merge;
      readonly warm?: WarmStart;
    }
  /** Told to stop: the node stays open, as it came but for its bound. */
  | {
      readonly kind: "stopped";
      readonly forced: readonly Merge[];
      readonly bound: number;
      readonly certificate?: Certificate;
    };

export function childrenOf(parent: Node, { forced, bound, split, warm }: Outcome & { kind: "branched" }): [Node, Node] {
  const child = (negated: number): Node => ({
    merges: [...parent.merges, ...forced, { vertex: split.vertex, literal: split.literal ^ negated }],
    depth: parent.depth + 1,
    bound,
    seed: mix(parent.seed, negated),
    warm,
  });
  return [child(0), child(1)];
}
