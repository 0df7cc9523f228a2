import { afterEach, describe, expect, it } from "vitest";
import { latticeOf, roundDown } from "../../core/lattice.js";
import { satisfies } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { NO_ROWS } from "../../core/rows.js";
import { l1Norm, sumAt } from "../../core/terms.js";
import { constrained } from "../../native/constrained.js";
import { activeKernels, availableKernels, useKernels } from "../../native/kernels.js";
import { DepthFirstSearch } from "../../src/enumeration/depth-first.js";
import { enumerate } from "../../src/enumeration/gray-code.js";
import { propagate } from "../../src/enumeration/propagate.js";
import { binary } from "../../src/model/data.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { encode } from "../../src/reformulate/encode.js";
import { bruteForceMaxCut } from "../support/brute-force.js";
import { searchDepthFirst } from "../support/depth-first.js";
import { forAll, models } from "../support/random-models.js";
import { rootOf } from "../support/relaxation.js";

const fromScratch = (problem) => {
  const lattice = latticeOf(problem.objective);
  return { threshold: roundDown(-l1Norm(problem.objective) - 1, lattice), step: lattice.step, trace: true };
};

/** A function in the free bits. `fixed` has 0, 1 or undefined for each vertex. */
function substituted({ from, to, weight }, fixed, begin = 0, end = weight.length) {
  const f = { c: 0, l: fixed.map(() => 0), q: [] };
  for (let t = begin; t < end; t++) {
    const ends = [from[t], to[t]];
    const w = ends.reduce((w, v) => (fixed[v] === 1 ? -w : w), weight[t]);
    const free = ends.filter((v) => fixed[v] === undefined);
    f.c += w;
    for (const v of free) f.l[v] -= 2 * w;
    if (free.length === 2) f.q.push([...free, 4 * w]);
  }
  return f;
}

/** Propagation, straight from its definition. */
function fixpoint(rows, given) {
  const violates = (fixed) =>
    rows.lower.some((lower, r) => {
      const { c, l, q } = substituted(rows, fixed, rows.start[r], rows.start[r + 1]);
      const reach = (pick) => [...l, ...q.map((term) => term[2])].reduce((sum, a) => sum + pick(0, a), c);
      return reach(Math.min) > rows.upper[r] || reach(Math.max) < lower;
    });
  if (violates(given)) return undefined;
  for (const [v, value] of given.entries()) {
    for (const bit of value === undefined ? [0, 1] : []) {
      if (violates(given.with(v, bit))) return fixpoint(rows, given.with(v, 1 - bit));
    }
  }
  return given;
}

/** The bound that a trace proves. Every branching must be on a bit that propagation left free. */
function replay(problem, trace) {
  let at = 0;
  const visit = (given) => {
    const [literal, fixed] = [trace[at++], fixpoint(problem.rows, given)];
    if (literal !== 0) {
      expect(fixed[literal >> 1]).toBeUndefined();
      return Math.max(...[0, 1].map((flip) => visit(fixed.with(literal >> 1, (literal & 1) ^ flip))));
    }
    if (!fixed) return -Infinity;
    const { c, l, q } = substituted(problem.objective, fixed);
    for (const [u, v, w] of q) for (const end of [u, v]) l[end] += Math.max(0, w / 2);
    return l.reduce((sum, a) => sum + Math.max(0, a), c);
  };
  const bound = visit(nothingFixed(problem));
  expect(at).toBe(trace.length);
  return bound;
}

const nothingFixed = ({ size }) => Array.from({ length: size }, (_, v) => (v === 0 ? 0 : undefined));

/** Models of the rows that have forms of their own: one-hot, at-most-one, at-least-one, pairs, forbidden products. */
function logicalModel(seed, count, rows) {
  const random = new Random(seed);
  const objective = polynomial();
  for (let t = 0; t < 2 * count; t++)
    addTerm(objective, random.between(-9, 9), random.below(count), random.below(count));
  const constraints = Array.from({ length: rows }, (_, r) => {
    const picks = random.shuffle([...Array(count).keys()]).slice(0, random.between(2, 5));
    const [body, kind, sign] = [polynomial(), random.below(4), 1 - 2 * random.below(2)];
    for (const [k, i] of picks.entries()) {
      const negated = kind < 3 && random.below(4) === 0;
      if (kind === 3) addTerm(body, sign * random.between(1, 2), i, picks[(k + 1) % picks.length]);
      else addTerm(body, negated ? -1 : 1, i);
      if (negated) body.constant++;
    }
    return { name: `c${r}`, body, lower: [1, null, 1, -random.below(2)][kind], upper: [1, 1, null, 0][kind] };
  });
  return { sense: "max", variables: Array.from({ length: count }, (_, i) => binary(`x${i}`)), objective, constraints };
}

function checkSearch(model) {
  const problem = encode(model).maxcut;
  const fixed = fixpoint(problem.rows, nothingFixed(problem));
  expect(propagate(problem)).toEqual(fixed?.flatMap((bit, v) => (v > 0 && bit !== undefined ? [2 * v + bit] : [])));
  const { complete, bound, best, trace } = searchDepthFirst(rootOf(problem), { ...fromScratch(problem), budget: 1e9 });
  expect(complete).toBe(true);
  expect(replay(problem, trace) + 0).toBe(bound);
  const value = best ? sumAt(problem.objective, best) : -Infinity;
  expect(roundDown(bound, latticeOf(problem.objective))).toBe(value);
  if (best) expect(satisfies(problem, best)).toBe(true);
  if (problem.size < 14) expect(value).toBe(bruteForceMaxCut(problem));
  const covered = searchDepthFirst(rootOf(problem), { ...fromScratch(problem), trace: false, budget: 1e9 });
  expect(roundDown(covered.bound, latticeOf(problem.objective))).toBe(value);
  expect(covered.best ? sumAt(problem.objective, covered.best) : -Infinity).toBe(value);
}

/** Each bit gains where it is set, or where it is clear, and most pairs of such literals are in conflict. */
function conflictModel(seed, count, density) {
  const random = new Random(seed);
  const signs = Array.from({ length: count }, () => (random.below(4) === 0 ? -1 : 1));
  const [objective, constraints] = [polynomial(), []];
  for (let i = 0; i < count; i++) {
    addTerm(objective, signs[i] * (seed % 3 === 0 ? 1 : random.between(-1, 9)), i);
    if (seed % 2) addTerm(objective, random.between(-3, 3), i, random.below(count));
    for (let j = 0; j < i; j++) {
      if (random.fraction() > density) continue;
      const body = polynomial((2 - signs[i] - signs[j]) / 2);
      for (const bit of [i, j]) addTerm(body, signs[bit], bit);
      constraints.push({ name: `c${i}_${j}`, body, lower: null, upper: 1 });
    }
  }
  return { sense: "max", variables: signs.map((_, i) => binary(`x${i}`)), objective, constraints };
}

describe("enumeration", () => {
  const kernels = activeKernels();
  afterEach(() => useKernels(kernels));

  it.each(availableKernels())("agrees with brute force on the %s kernels", async (name) => {
    useKernels(name);
    await forAll(models({ bits: 13 }), 25, (model) => {
      const problem = encode(model).maxcut;
      const { value, spins } = enumerate(rootOf(problem));
      expect([value, sumAt(problem.objective, spins)]).toEqual(Array(2).fill(bruteForceMaxCut(problem)));
    });
  });

  it("declines rows and large problems", () => {
    expect(enumerate({ size: 25, constant: 0, weights: new Float64Array(625), rows: NO_ROWS })).toBeUndefined();
    expect(enumerate(rootOf(encode(logicalModel(1, 6, 1)).maxcut))).toBeUndefined();
  });
});

describe("depth-first search", () => {
  it("finds the optimum, with a trace that the definitions confirm", async () => {
    await forAll(models({ bits: 8, rows: 4 }), 200, checkSearch);
    for (let seed = 0; seed < 150; seed++) checkSearch(logicalModel(seed, 8, 1 + (seed % 7)));
  });

  it("finds the same optimum under cliques of conflicts, in far fewer nodes", () => {
    for (let seed = 0; seed < 60; seed++) checkSearch(conflictModel(seed, 9, 0.2 + (seed % 7) / 10));
    for (let seed = 0; seed < 6; seed++) {
      const problem = encode(conflictModel(seed, 75, 0.45)).maxcut;
      const [plain, covered] = [true, false].map((trace) =>
        searchDepthFirst(rootOf(problem), { ...fromScratch(problem), trace, budget: 1e9 }),
      );
      expect(sumAt(problem.objective, covered.best)).toBe(sumAt(problem.objective, plain.best));
      expect(covered.nodes).toBeLessThan(plain.nodes / 2);
    }
  });

  it("propagates across the words of its bit sets", () => {
    for (let seed = 0; seed < 3; seed++) {
      const model = logicalModel(seed, 40, 22);
      checkSearch({ ...model, objective: polynomial() });
    }
  });

  it("leaves long rows to the caller", () =>
    forAll(models({ bits: 8, rows: 3, weights: ["long"] }), 60, (model) => {
      const problem = encode(model).maxcut;
      const accept = (spins) => satisfies(problem, spins);
      const { best } = searchDepthFirst(rootOf(problem), { ...fromScratch(problem), budget: 1e9, accept });
      expect(best ? sumAt(problem.objective, best) : -Infinity).toBe(bruteForceMaxCut(problem));
    }));

  it("takes the same course in slices, and covers ever more", () => {
    const problem = encode(logicalModel(5, 24, 4)).maxcut;
    const search = new DepthFirstSearch(rootOf(problem), fromScratch(problem));
    const slices = [search.advance(0)];
    while (!slices.at(-1).complete) slices.push(search.advance(500));
    search.close();
    expect(slices.length).toBeGreaterThan(5);
    for (let k = 1; k < slices.length; k++) expect(slices[k].covered + 1e-12).toBeGreaterThan(slices[k - 1].covered);
    expect(slices.at(-1)).toEqual(searchDepthFirst(rootOf(problem), { ...fromScratch(problem), budget: Infinity }));
    expect(() => search.advance(1)).toThrow(/still open/);
  });

  it("finds nothing at or under the threshold", () => {
    const problem = encode(logicalModel(2, 10, 2)).maxcut;
    const options = { ...fromScratch(problem), threshold: bruteForceMaxCut(problem), budget: 1e9 };
    const { best, bound } = searchDepthFirst(rootOf(problem), options);
    expect([best, roundDown(bound, latticeOf(problem.objective))]).toEqual([undefined, options.threshold]);
  });

  it("throws on wrong arguments", () => {
    const native = constrained();
    const { size, weights, rows } = rootOf(encode(logicalModel(1, 6, 2)).maxcut);
    const calls = [
      () => native.enumerate(31, new Float64Array(961), new Int8Array(31)),
      () => native.enumerate(2, Float64Array.of(0, Number.NaN, Number.NaN, 0), new Int8Array(2)),
      () => native.propagate(2, rows),
      () => native.propagate(size, { ...rows, start: rows.start.map((k) => k + 1) }),
      () => native.propagate(size, { ...rows, lower: rows.lower.map(() => Number.NaN) }),
      () => native.propagate(size, { ...rows, weight: rows.weight.map(() => 0.5) }),
      () => native.openDepthFirst(size, 0, weights.subarray(1), rows, true),
      () => native.runDepthFirst(native.openDepthFirst(size, 0, weights, rows, true), Number.NaN, 1),
      () => native.runDepthFirst({}, 0, 1),
    ];
    for (const call of calls) expect(call).toThrow(/native argument/);
  });
});
