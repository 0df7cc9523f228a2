/**
 * Fixing by a certificate (Helmberg, 2000). Every feasible point is worth at most the bound less `s'Ss`, where `S` is the
 * certificate's semidefinite matrix. If that form is large wherever a vertex differs from its value in the relaxation, no
 * such point reaches the target. `native/src/certify/dual_matrix.h` bounds the form rigorously.
 */
import type { Literal } from "../core/terms.js";
import { DualMatrix } from "../native/dual-matrix.js";
import type { Certificate } from "./multipliers.js";
import type { Subproblem } from "./subproblem.js";

/** `S` is nearly singular. Raising its diagonal by this share of the gap, in all, fixes far more than it costs. */
const RAISED_SHARE = 0.3;

export interface Fixed {
  /** Each equals `s_0` at every feasible point that reaches the target. */
  readonly literals: Literal[];
  /** A bound on the other feasible points. */
  readonly excluded: number;
}

let matrix: DualMatrix | undefined;

/** Those of the `candidates` that the certificate fixes. The node must be dense. */
export function fixedBy(
  problem: Subproblem,
  certificate: Certificate,
  candidates: readonly Literal[],
  target: number,
): Fixed {
  const raise = (RAISED_SHARE * Math.max(0, certificate.bound - target)) / problem.size;
  const diagonal = certificate.diagonal.map((y) => y + raise);
  // This covers the roundings of the diagonal, of the bound and of each subtraction from it.
  const sizes = diagonal.reduce((sum, y) => sum + Math.abs(y), Math.abs(certificate.bound) + Math.abs(target));
  const bound = certificate.bound + problem.size * raise + 2 ** -49 * (sizes + problem.size * raise);
  matrix ??= new DualMatrix();
  matrix.form(problem, certificate);
  const losses = matrix.leastForms(diagonal, Int32Array.from(candidates));
  const without = Array.from(losses, (loss) => bound - Math.min(loss, 2 * (bound - target)));
  return {
    literals: candidates.filter((_, k) => without[k] < target),
    excluded: Math.max(...without.filter((value) => value < target)),
  };
}
