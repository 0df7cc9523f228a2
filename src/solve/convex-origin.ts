/**
 * A convex objective without linear terms, such as a variance, is least where all variables are 0. Written in floats, it
 * is convex only up to their rounding, and a search would have to tell apart all the points in its null space. One
 * certificate at the origin shows instead that none of them is better by more than the tolerance for an objective of 0.
 */
import { certifyAt } from "../../bounds/certify.js";
import { NO_CUTS, NO_RLT_ROWS } from "../../bounds/multipliers.js";
import { restrict } from "../../bounds/subproblem.js";
import { partitionOf } from "../../core/merges.js";
import { withoutPauses } from "../../core/pausing.js";
import { l1Norm, type Spins, sumAt, type Terms } from "../../core/terms.js";
import { isFeasible, type ModelData } from "../model/data.js";
import { absolute, multiply, toNumber } from "../model/exact.js";
import type { ProofWriter } from "../proof/writer.js";
import { type Encoding, modelValue } from "../reformulate/encode.js";
import { spinsFor } from "../reformulate/expansion.js";
import { allowanceOf, type SearchSummary, spanOf, TOLERANCE, TOLERANCES } from "./status.js";

/** One factorisation then takes a few milliseconds. */
const MOST_VERTICES = 600;

/** For a rounded objective with no constant. Undefined unless the origin is optimal in that way. */
export function settleAtOrigin(model: ModelData, encoding: Encoding, proof?: ProofWriter): SearchSummary | undefined {
  const { maxcut, expansion, objective: scale } = encoding;
  const values = model.variables.map(() => 0);
  if (maxcut.size > MOST_VERTICES || encoding.form.auxiliaries.length > 0 || !isFeasible(model, values))
    return undefined;
  const spins = spinsFor(expansion, values);
  const value = sumAt(maxcut.objective, spins);
  // More than this could be a true gain, and not the noise of the coefficients.
  const noise = 2 * TOLERANCE * l1Norm(maxcut.objective);
  if (bestFlip(maxcut.objective, spins) > noise) return undefined;

  const [span, unit] = [spanOf(encoding), absolute(scale.unit)];
  const problem = restrict(maxcut, partitionOf(maxcut.size, []));
  const none = { diagonal: new Float64Array(maxcut.size), cuts: NO_CUTS, products: NO_RLT_ROWS, equalities: [] };
  for (const tolerance of TOLERANCES) {
    const allowed = Math.min(
      noise,
      (0.9 * toNumber(allowanceOf(tolerance, 0, span))) / toNumber(unit) - 2 * scale.error,
    );
    const certificate = allowed > 0 && withoutPauses(certifyAt(problem, none, spins, value + allowed));
    if (!certificate) continue;
    proof?.leaf(0, [], { kind: "certificate", certificate });
    const bound = modelValue(scale, Math.floor(certificate.bound) + scale.error);
    const best = { values, value: modelValue(scale, value) };
    return { best, bound, rootBound: bound, error: multiply(unit, scale.error), span, stop: "complete", open: 0 };
  }
  return undefined;
}

function bestFlip({ from, to, weight }: Terms, spins: Spins): number {
  const gains = new Float64Array(spins.length);
  for (let t = 0; t < weight.length; t++)
    for (const vertex of [from[t], to[t]]) gains[vertex] -= 2 * weight[t] * spins[from[t]] * spins[to[t]];
  return Math.max(...gains);
}
