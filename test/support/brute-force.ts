/** Answers by trying every point, with code that shares nothing with the search. */

import { type MaxCut, satisfies } from "../../core/maxcut.js";
import { sumAt } from "../../core/terms.js";
import { isFeasible, type ModelData } from "../../src/model/data.js";
import { compare, type Exact } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";

export function* pointsOf({ variables }: ModelData): Generator<number[]> {
  const values = variables.map(({ lower }) => lower);
  for (;;) {
    yield values.slice();
    let i = 0;
    for (; i < values.length && values[i] === variables[i].upper; i++) values[i] = variables[i].lower;
    if (i === values.length) return;
    values[i] += variables[i].spin ? 2 : 1;
  }
}

/** The model's optimum, or null if it is infeasible. */
export function bruteForce(model: ModelData): Exact | null {
  let best: Exact | null = null;
  for (const values of pointsOf(model)) {
    if (!isFeasible(model, values)) continue;
    const value = valueAt(model.objective, values);
    if (best === null || compare(value, best) === (model.sense === "max" ? 1 : -1)) best = value;
  }
  return best;
}

/** Every point with `s_0 = 1`. */
export function* spinsOf(size: number): Generator<Int8Array> {
  for (let code = 0; code < 2 ** size; code += 2)
    yield Int8Array.from({ length: size }, (_, v) => ((code >> v) & 1 ? -1 : 1));
}

/** The MaxCut's optimum, or -Infinity if it is infeasible. */
export function bruteForceMaxCut(problem: MaxCut): number {
  let best = -Infinity;
  for (const spins of spinsOf(problem.size)) {
    const value = sumAt(problem.objective, spins);
    if (value > best && satisfies(problem, spins)) best = value;
  }
  return best;
}
