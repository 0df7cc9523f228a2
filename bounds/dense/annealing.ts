/**
 * BiqBin's separation of pentagons and heptagons (Gusmeroli et al., 2021). For a fixed pattern of signs, finding the
 * vertices with the least `b'Xb` is a quadratic assignment problem, which simulated annealing solves roughly.
 */

import type { Random } from "../../core/random.js";
import type { Literal } from "../../core/terms.js";
import { CUT_SLOTS } from "../multipliers.js";
import type { RelaxationOptions } from "../relaxation.js";

export interface CutRequest {
  /** Literals in each cut. */
  readonly length: number;
  /** The most cuts wanted. */
  readonly count: number;
  /** The least `(1 - b'Xb) / 2` wanted. */
  readonly violation: number;
  /** How many searches to run. */
  readonly trials: number;
}

/** The schedule. It is short, since many rough searches find more cuts than a few good ones. */
const ANNEALING = {
  /** The first temperature, about the size of a swap's change in `b'Xb`. */
  hot: 1,
  /** The last temperature, about the least violation that counts. */
  cold: 1e-3,
  /** The factor on the temperature after each sweep. */
  cooling: 0.6,
  /** The factor on the length of a sweep, as fewer swaps are accepted when it is cold. */
  sweepGrowth: 1.1,
};

/** Violated cuts that are not among `known`, most violated first, laid out as `Cuts.literals`. */
export function annealCuts(
  n: number,
  x: Float64Array,
  known: Uint16Array,
  request: CutRequest,
  { random, timeLeft }: Pick<RelaxationOptions, "random" | "timeLeft">,
): Uint16Array {
  const { length, count, violation, trials } = request;
  if (n < length) return new Uint16Array();
  const seen = new Set<string>();
  for (let at = 0; at < known.length; at += CUT_SLOTS) {
    if (known[at] === length) seen.add(canonical([...known.subarray(at + 1, at + 1 + length)]).join());
  }
  const found: { literals: Literal[]; value: number }[] = [];
  for (let trial = 0; trial < trials && timeLeft() > 0; trial++) {
    const { literals, value } = anneal(n, x, length, trial % ((length + 1) / 2), random);
    if ((1 - value) / 2 <= violation || seen.has(literals.join())) continue;
    seen.add(literals.join());
    found.push({ literals, value });
  }
  const chosen = found.sort((a, b) => a.value - b.value).slice(0, count);
  const cuts = new Uint16Array(chosen.length * CUT_SLOTS);
  for (const [k, { literals }] of chosen.entries()) cuts.set([length, ...literals], k * CUT_SLOTS);
  return cuts;
}

/** The cut is the first `length` places of a permutation, of which the first `negated` have a minus sign. */
function anneal(n: number, x: Float64Array, length: number, negated: number, random: Random) {
  const order = random.shuffle(new Int32Array(n).map((_, v) => v));
  const sign = (place: number): number => (place < negated ? -1 : place < length ? 1 : 0);
  const xb = new Float64Array(n);
  let value = 0;
  for (let p = 0; p < length; p++) for (let v = 0; v < n; v++) xb[v] += sign(p) * x[order[p] * n + v];
  for (let p = 0; p < length; p++) value += sign(p) * xb[order[p]];
  let best = { places: order.slice(0, length), value };
  const { hot, cold, cooling, sweepGrowth } = ANNEALING;
  for (let heat = hot, sweep = n, frozen = false; !frozen && heat > cold; heat *= cooling, sweep *= sweepGrowth) {
    frozen = true;
    for (let move = 0; move < sweep; move++) {
      const p = random.below(length);
      const q = random.below(n);
      const u = order[p];
      const v = order[q];
      // The swap adds `d * (e_v - e_u)` to `b`.
      const d = sign(p) - sign(q);
      const change = 2 * d * (xb[v] - xb[u]) + 2 * d * d * (1 - x[u * n + v]);
      if (d === 0 || (change > 0 && random.fraction() > Math.exp(-change / heat))) continue;
      for (let k = 0; k < n; k++) xb[k] += d * (x[v * n + k] - x[u * n + k]);
      [order[p], order[q]] = [v, u];
      value += change;
      frozen = false;
      if (value < best.value) best = { places: order.slice(0, length), value };
    }
  }
  return { literals: canonical(Array.from(best.places, (v, p) => 2 * v + (p < negated ? 1 : 0))), value: best.value };
}

/** In ascending order, with the first literal positive. */
function canonical(literals: Literal[]): Literal[] {
  return literals.sort((a, b) => a - b).map((literal) => literal ^ (literals[0] & 1));
}
