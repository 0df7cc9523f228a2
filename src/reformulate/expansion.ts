/**
 * Binary expansion. Each variable is its lower end plus a weighted sum of bits, and bit `k` is vertex `k` of the
 * MaxCut, set when its spin differs from that of vertex 0. The weights are 1, 2, 4 and so on, with the last cut down
 * to end at the upper end. A spin has one bit of weight 2, and a fixed variable has none.
 */

import type { Spins } from "../../core/terms.js";
import type { Variable } from "../model/data.js";
import { InputError } from "../model/errors.js";
import { checkSize, LIMITS } from "../model/limits.js";
import { LINEAR, type Polynomial } from "../model/polynomial.js";
import { type Auxiliary, withAuxiliaries } from "../model/quadratic-form.js";

export interface Expansion {
  /** Variable `i` owns the vertices from `start[i]` up to `start[i + 1]`. */
  readonly start: Int32Array;
  /** For each vertex; 0 for vertex 0. */
  readonly weight: Float64Array;
  readonly lower: Float64Array;
  /** The last variables are these, which the user's model does not have. */
  readonly auxiliaries: readonly Auxiliary[];
}

export function expand(variables: readonly Variable[], auxiliaries: readonly Auxiliary[] = []): Expansion {
  const start = new Int32Array(variables.length + 1).fill(1);
  const lower = new Float64Array(variables.length);
  const weight = [0];
  for (let i = 0; i < variables.length; i++) {
    const variable = variables[i];
    for (let left = variable.upper - variable.lower, next = variable.spin ? 2 : 1; left > 0; left -= next, next *= 2)
      weight.push(Math.min(next, left));
    checkSize("bits", weight.length - 1);
    start[i + 1] = weight.length;
    lower[i] = variable.lower;
  }
  return { start, weight: new Float64Array(weight), lower, auxiliaries };
}

/** How many terms a function has in bits: a product of two integers has one for each pair of theirs. */
function expandedTerms({ first, second }: Polynomial, { start }: Expansion): number {
  const bitsOf = (i: number): number => (i === LINEAR ? 1 : start[i + 1] - start[i]);
  let terms = 0;
  for (let t = 0; t < first.length; t++) terms += bitsOf(first[t]) * bitsOf(second[t]);
  return terms;
}

/** Refuses to expand these functions in exact arithmetic, beside so many `others` terms, if that passes the limit. */
export function checkExpandedSize(bodies: readonly Polynomial[], expansion: Expansion, others = 0): void {
  // Each function takes memory of its own, which counts as one more term.
  const terms = bodies.reduce((sum, body) => sum + 1 + expandedTerms(body, expansion), 0);
  if (others + terms * LIMITS.costOfExactTerm <= LIMITS.terms) return;
  throw new InputError(
    `in bits the model would have ${others + terms} terms; the limit is ${LIMITS.terms}, ` +
      `and one from an integer variable, a short row or a row with fractions counts as ${LIMITS.costOfExactTerm}`,
  );
}

/** The values of the user's variables at a point of the MaxCut. */
export function valuesAt({ start, weight, lower, auxiliaries }: Expansion, spins: Spins): Float64Array {
  return lower.subarray(0, lower.length - auxiliaries.length).map((value, i) => {
    for (let k = start[i]; k < start[i + 1]; k++) if (spins[k] !== spins[0]) value += weight[k];
    return value;
  });
}

/** A point of the MaxCut at which the user's variables take these values, which must be feasible. */
export function spinsFor({ start, weight, lower, auxiliaries }: Expansion, given: ArrayLike<number>): Spins {
  const values = withAuxiliaries(auxiliaries, given);
  const spins = new Int8Array(weight.length).fill(1);
  for (let i = 0; i < lower.length; i++) {
    for (let k = start[i + 1] - 1, left = values[i] - lower[i]; k >= start[i]; k--) {
      if (left < weight[k]) continue;
      spins[k] = -1;
      left -= weight[k];
    }
  }
  return spins;
}
