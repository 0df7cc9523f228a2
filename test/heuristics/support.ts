import fc from "fast-check";
import type { MaxCut } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { NO_ROWS } from "../../core/rows.js";
import type { StoppingCriteria } from "../../src/heuristics/common/budget.js";

/** Weights up to `heaviest` in size. Vertex 0 has terms only if `linear`. */
export function randomProblem(seed: number, size: number, density: number, heaviest: number, linear = true): MaxCut {
  const random = new Random(seed);
  const [from, to, weight]: number[][] = [[], [], []];
  for (let u = linear ? 0 : 1; u < size; u++) {
    for (let v = u + 1; v < size; v++) {
      if (random.fraction() >= density) continue;
      from.push(u);
      to.push(v);
      weight.push(random.between(1, heaviest) * (2 * random.below(2) - 1));
    }
  }
  const objective = { from: Int32Array.from(from), to: Int32Array.from(to), weight: Float64Array.from(weight) };
  return { size, objective, rows: NO_ROWS, longRows: [] };
}

export function randomSpins(seed: number, size: number) {
  const random = new Random(seed);
  return Int8Array.from({ length: size }, () => 2 * random.below(2) - 1);
}

export function criteria(moves: number, target = Infinity): StoppingCriteria {
  return { moves, target, deadline: Infinity, stopFlag: new Int32Array(1), movesToTarget: new Float64Array() };
}

/** From sparse to dense, with small weights and huge ones. */
export const problems = (min: number, max: number) =>
  fc
    .tuple(
      fc.nat(),
      fc.integer({ min, max }),
      fc.constantFrom(2, 4, 12, 400),
      fc.constantFrom(1, 9, 2 ** 34),
      fc.boolean(),
    )
    .map(([seed, size, degree, heaviest, linear]) => randomProblem(seed, size, degree / size, heaviest, linear));
