/** Why the semidefinite engine closes a node, and how a proof stores that (docs/proofs.md). */
import type { Certificate } from "../../../bounds/multipliers.js";
import type { ByteWriter } from "../../proof/bytes.js";
import { RECORD } from "../../proof/checker/format.js";
import type { LeafFormat } from "../../proof/writer.js";

/** Vertices are the node's own. */
export type SemidefiniteLeaf =
  | { readonly kind: "certificate"; readonly certificate: Certificate }
  /** Every point was tried. */
  | { readonly kind: "enumeration" }
  /**
   * A depth-first search with propagation, in preorder. An entry of 0 closes its branch, by a violated row or by the
   * termwise bound. Any other is a literal: the first branch sets it equal to `s_0`, and the second opposite.
   */
  | { readonly kind: "search"; readonly trace: Int32Array };

export const LEAF_FORMAT: LeafFormat = {
  leaf(leaf: SemidefiniteLeaf, begin) {
    const out = begin(RECORD[leaf.kind]);
    if (leaf.kind === "certificate") writeCertificate(out, leaf.certificate, 0);
    if (leaf.kind !== "search") return;
    out.count(leaf.trace.length);
    for (const literal of leaf.trace) out.count(literal);
  },
  citation(certificate: Certificate, merges, begin) {
    writeCertificate(begin(RECORD.certificate), certificate, merges + 1);
  },
};

/** `reach` is 0 for the node's own subproblem, and else 1 more than the number of merges that leave the certified one. */
function writeCertificate(out: ByteWriter, { diagonal, cuts, products, equalities }: Certificate, reach: number): void {
  out.count(reach);
  out.count(diagonal.length);
  out.grid(diagonal);
  out.cuts(cuts);
  out.count(products.rows.length);
  for (const row of products.rows) out.count(row);
  for (const literal of products.literals) out.count(literal);
  for (let p = 0; p < products.rows.length; p++) out.grid(products.multipliers.subarray(p, p + 1));
  out.count(equalities.length);
  for (const { row, vector } of equalities) {
    out.count(row);
    out.grid(vector);
  }
}
