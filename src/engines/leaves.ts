/** How a proof stores the leaves of all engines, which one tree may mix. */
import { RECORD } from "../proof/checker/format.js";
import type { LeafFormat } from "../proof/writer.js";
import { type PartitionLeaf, writePartition } from "./decomposition/leaves.js";
import { type LinearCertificate, writeLinearCertificate } from "./linear/leaves.js";
import { LEAF_FORMAT as SEMIDEFINITE } from "./semidefinite/leaves.js";

const isLinear = (leaf: object): leaf is LinearCertificate => "derivations" in leaf;
const isPartition = (leaf: object): leaf is PartitionLeaf => "decomposition" in leaf;

export const LEAF_FORMAT: LeafFormat = {
  leaf(leaf, begin) {
    if (isLinear(leaf)) writeLinearCertificate(begin(RECORD.linear), leaf);
    else if (isPartition(leaf)) writePartition(begin(RECORD.partition), leaf);
    else SEMIDEFINITE.leaf(leaf, begin);
  },
  // A linear certificate is in the root's vertices, so it serves every node under its own as it is.
  citation(certificate, merges, begin) {
    if (isLinear(certificate)) writeLinearCertificate(begin(RECORD.linear), certificate);
    else SEMIDEFINITE.citation(certificate, merges, begin);
  },
};
