/** The trivial bound: each term of the objective at its own best, within the variables' ranges. */
import type { ModelData, Sense, Sides, Variable } from "./data.js";
import { Digits } from "./digits.js";
import { add, compare, type Exact } from "./exact.js";
import { type ExactList, entryAt, readDigits } from "./exact-list.js";
import { ExactSums } from "./exact-sums.js";
import { rangeOfTerm } from "./intervals.js";
import { LINEAR } from "./polynomial.js";

const [BIT, SPIN] = [1, 2];
const TERMS_PER_CHECK = 1024;
const digits = new Digits();

/**
 * No point is better. The objective must be quadratic and the variables bounded, as in a `quadraticForm`.
 * Returns a `known` bound in its place as soon as that is sure to be tighter.
 */
export function termwiseBound({ sense, variables, objective }: ModelData, known?: Exact): Exact {
  const { first, second, coefficients } = objective;
  const direction = sense === "max" ? 1 : -1;
  const rangeOf = (i: number): Sides => variables[i];
  const kinds = kindsOf(variables);
  const areBits = !kinds.includes(0) && !kinds.includes(SPIN);
  const fractions = coefficients.tails && new ExactSums(coefficients, 1);
  let sum = objective.constant;
  const total = (): Exact => (fractions ? add(sum, fractions.value(0)) : sum);
  // Among bits and spins each term only loosens the bound, but for a spin's square.
  const mayEndEarly =
    known !== undefined && (areBits || (!kinds.includes(0) && !first.some((i, t) => i === second[t])));
  if (!fractions && areBits) {
    const gain = positivePart(coefficients.heads, direction);
    const bound = gain <= Number.MAX_SAFE_INTEGER / 2 ? add(sum, direction * gain + 0) : undefined;
    if (bound !== undefined) return tighter(sense, known ?? bound, bound);
  }
  for (let t = 0; t < first.length; t++) {
    if (mayEndEarly && t % TERMS_PER_CHECK === TERMS_PER_CHECK - 1 && tighter(sense, known, total()) === known)
      return known;
    const i = first[t];
    const j = second[t];
    const kind = j === LINEAR ? kinds[i] : kinds[i] & kinds[j];
    if (kind === 0) {
      const term = { coefficient: entryAt(coefficients, t), factors: j === LINEAR ? [i] : [i, j] };
      sum = add(sum, rangeOfTerm(term, rangeOf)[sense === "max" ? "upper" : "lower"] as Exact);
      continue;
    }
    const gains = (fractions ? signAt(coefficients, t) : coefficients.heads[t]) * direction > 0;
    const product = gains || (kind === SPIN && i === j) ? 1 : kind === SPIN ? -1 : 0;
    if (product === 0) continue;
    fractions?.select(t);
    if (fractions) fractions.add(0, product);
    else sum = add(sum, product * coefficients.heads[t]);
  }
  return total();
}

/** The tighter of two bounds, where null is the bound of an infeasible model. */
export function tighter<Bound extends Exact | null>(sense: Sense, a: Bound, b: Exact): Bound | Exact {
  return a === null || compare(a, b) === (sense === "max" ? -1 : 1) ? a : b;
}

function kindsOf(variables: readonly Variable[]): Uint8Array {
  const kinds = new Uint8Array(variables.length);
  for (let i = 0; i < kinds.length; i++) {
    const { lower, upper, spin } = variables[i];
    kinds[i] = spin ? SPIN : lower === 0 && upper === 1 ? BIT : 0;
  }
  return kinds;
}

/** The sum of the whole numbers that have this sign, without it. It is exact while twice the sum is a safe integer. */
function positivePart(values: readonly number[], sign: number): number {
  let twice = 0;
  for (let t = 0; t < values.length; t++) twice += Math.abs(values[t]) + sign * values[t];
  return twice / 2;
}

function signAt(list: ExactList, t: number): number {
  return readDigits(list, t, digits) ? Math.sign(digits.high || digits.low) : compare(entryAt(list, t), 0);
}
