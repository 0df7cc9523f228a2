/** Random graphs for the reductions, and the check that a reduced problem stands for its original. */
import fc from "fast-check";
import { expect } from "vitest";
import { type MaxCut, satisfies } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { NO_ROWS } from "../../core/rows.js";
import { l1Norm, sumAt } from "../../core/terms.js";
import { type Reduced, restore } from "../../src/presolve/reduced.js";
import { spinsOf } from "../support/brute-force.js";

export type Edge = [number, number, number];

export function problemOf(size: number, edges: Edge[]): MaxCut {
  const sums = new Map<number, number>();
  for (const [u, v, w] of edges) {
    const key = Math.min(u, v) * size + Math.max(u, v);
    if (u !== v) sums.set(key, (sums.get(key) ?? 0) + w);
  }
  const terms = [...sums].filter(([, w]) => w !== 0);
  const objective = {
    from: Int32Array.from(terms, ([key]) => Math.floor(key / size)),
    to: Int32Array.from(terms, ([key]) => key % size),
    weight: Float64Array.from(terms, ([, w]) => w),
  };
  return { size, objective, rows: NO_ROWS, longRows: [] };
}

export const WEIGHTS = {
  ties: (random: Random) => 2 * random.below(2) - 1,
  small: (random: Random) => random.between(-3, 3),
  gaussian: (random: Random) => Math.round(1000 * random.normal()),
  mostlyAgreeing: (random: Random) => random.between(-2, 9),
  huge: (random: Random) => random.between(-4, 4) * 2 ** 44 + random.between(-2, 2),
};

/** Some have a hub, as a QUBO has, and some a vertex whose edges are nearly or wholly a multiple of another's. */
export const graphs = fc
  .record({
    seed: fc.nat(),
    size: fc.integer({ min: 1, max: 11 }),
    density: fc.constantFrom(0.25, 0.4, 0.6, 1),
    weights: fc.constantFrom(...(Object.keys(WEIGHTS) as (keyof typeof WEIGHTS)[])),
    extra: fc.constantFrom("none", "hub", "twin"),
  })
  .map(({ seed, size, density, weights, extra }) => {
    const random = new Random(seed);
    const edges: Edge[] = [];
    const factor = [-2, -1, 1, 3][random.below(4)];
    for (let u = 0; u < size; u++) {
      for (let v = u + 1; v < size; v++) {
        if (random.fraction() >= density && !(u === 0 && extra === "hub")) continue;
        const weight = WEIGHTS[weights](random);
        if (extra === "twin" && u === 0 && v > 1) edges.push([1, v, factor * weight + Number(random.below(20) === 0)]);
        if (extra !== "twin" || u !== 1) edges.push([u, v, weight]);
      }
    }
    while (l1Norm(problemOf(size, edges).objective) > 2 ** 50) edges.pop();
    return problemOf(size, edges);
  });

export function bestOf(problem: MaxCut) {
  let best = { value: -Infinity, spins: new Int8Array(problem.size).fill(1) as Int8Array };
  for (const spins of spinsOf(problem.size)) {
    const value = sumAt(problem.objective, spins);
    if (value > best.value && satisfies(problem, spins)) best = { value, spins };
  }
  return best;
}

/** Any points of the parts restore to a point of the promised value, which is feasible when they all are. */
export function expectValuesKept(problem: MaxCut, reduced: Reduced, points?: Int8Array[]) {
  const { parts, offset, scale, undo } = reduced;
  const random = new Random(problem.size);
  points ??= parts.map(({ size }) => Int8Array.from({ length: size }, () => 2 * random.below(2) - 1));
  const spins = restore({ undo: JSON.parse(JSON.stringify(undo)) }, points);
  const total = parts.reduce((sum, part, p) => sum + sumAt(part.objective, points[p]), offset);
  expect([spins.length, spins[0], sumAt(problem.objective, spins)]).toEqual([problem.size, 1, total / scale + 0]);
  expect(satisfies(problem, spins)).toBe(parts.every((part, p) => satisfies(part, points[p])));
}

export function expectEquivalent(problem: MaxCut, reduced: Reduced, optimum = bestOf(problem).value) {
  const best = reduced.parts.map(bestOf);
  expect(best.reduce((sum, { value }) => sum + value, reduced.offset) / reduced.scale + 0).toBe(optimum);
  expectValuesKept(problem, reduced);
  expectValuesKept(
    problem,
    reduced,
    best.map(({ spins }) => spins),
  );
  for (const { size, objective } of reduced.parts) {
    const { from, to, weight } = objective;
    expect(weight.every((w, t) => Number.isInteger(w) && w !== 0 && from[t] < to[t] && to[t] < size)).toBe(true);
    expect(new Set(from.map((u, t) => u * size + to[t])).size).toBe(weight.length);
    expect(l1Norm(objective)).toBeLessThanOrEqual(2 ** 50);
  }
}
