import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { afterAll, describe, expect, test } from "vitest";
import { certifyAt, findSafeBound, safeBound } from "../../bounds/certify.js";
import { bound } from "../../bounds/low-rank/index.js";
import { CUT_SLOTS, type Cuts, NO_CUTS, NO_RLT_ROWS } from "../../bounds/multipliers.js";
import { restrict, restrictSparsely } from "../../bounds/subproblem.js";
import type { MaxCut } from "../../core/maxcut.js";
import { partitionOf } from "../../core/merges.js";
import { withoutPauses } from "../../core/pausing.js";
import { Random } from "../../core/random.js";
import { NO_ROWS } from "../../core/rows.js";
import { l1Norm } from "../../core/terms.js";
import { mapCuts } from "../../native/cuts.js";
import { DualMatrix, SparseDualMatrix } from "../../native/dual-matrix.js";
import { activeKernels, allowKernelThreads, availableKernels, useKernels } from "../../native/kernels.js";
import { Lagrangian, SparseLagrangian } from "../../native/lagrangian.js";
import { randomProblem, randomSpins } from "../heuristics/support.js";
import { optionsOf } from "../support/relaxation.js";

const NONE = { cuts: NO_CUTS, products: NO_RLT_ROWS, equalities: [] };
const rootsOf = (maxcut) => [restrict, restrictSparsely].map((made) => made(maxcut, partitionOf(maxcut.size, [])));
const distance = (a, b) => Math.max(...Array.from(a, (value: number, at) => Math.abs(value - b[at])));

/** Edges between near vertices only, so that the envelope is narrow; and from vertex 0 to all, if it is a hub. */
function band(size, isHub, weightOf: (u: number, v: number) => number): MaxCut {
  const pairs = [...Array(size).keys()].flatMap((v) =>
    [...new Set([v - 1, v - 2, v - 7, isHub ? 0 : -1])].filter((u) => u >= 0 && u < v).map((u) => [u, v]),
  );
  const [from, to] = [0, 1].map((end) => Int32Array.from(pairs, (pair) => pair[end]));
  const weight = Float64Array.from(pairs, ([u, v]) => weightOf(u, v));
  return { size, objective: { from, to, weight }, rows: NO_ROWS, longRows: [] };
}

/** Each among a few vertices in a row, with some literals repeated. */
function nearCuts(size, random): Cuts {
  const literals = new Uint16Array(2 * size * CUT_SLOTS);
  for (let at = 0; at < literals.length; at += CUT_SLOTS) {
    const first = random.below(2 * size);
    literals[at] = 3 + 2 * random.below(5);
    for (let a = 1; a <= literals[at]; a++) literals[at + a] = Math.min(2 * size - 1, first + random.below(20));
  }
  const multipliers = Float64Array.from({ length: 2 * size }, () => random.below(1024) / 4096);
  return mapCuts(
    { literals, multipliers },
    Int32Array.from({ length: size }, (_, v) => 2 * v),
  );
}

const usual = activeKernels();
afterAll(() => {
  useKernels(usual);
  allowKernelThreads(0);
});

describe.each(availableKernels())("the sparse %s kernels", (kernels) => {
  const each = (name, check) =>
    test(name, () => {
      useKernels(kernels);
      for (const size of [1, 3, 16, 17, 50, 90]) {
        const random = new Random(size);
        const scattered = randomProblem(size, size, 1.5 / size, 9);
        const graphs = [scattered, band(size, size % 2 === 0, () => random.between(1, 9) * (2 * random.below(2) - 1))];
        for (const graph of graphs) check(rootsOf(graph), nearCuts(size, random), random);
      }
    });

  each("form the dense matrix, and factor it exactly when it is definite", ([dense, sparse], cuts, random) => {
    const { size } = dense;
    const [full, matrix] = [new DualMatrix(), new SparseDualMatrix()];
    expect(matrix.form(sparse, cuts).constant).toBe(full.form(dense, { ...NONE, cuts }).constant);
    const unit = Matrix.eye(size)
      .to2DArray()
      .map((row) => Float64Array.from(row));
    const M = unit.map((vector) => Array.from(full.times(vector), (entry) => entry + 0));
    expect(unit.map((vector) => Array.from(matrix.times(vector), (entry) => entry + 0))).toEqual(M);
    const diagonal = Array.from({ length: size }, () => random.normal());
    const least = Math.min(...new EigenvalueDecomposition(Matrix.diag(diagonal).sub(M)).realEigenvalues);
    for (const [shift, work] of [
      [1e-9, 0],
      [-1e-9, 0],
      [1e-9, Infinity],
      [-1e-9, Infinity],
    ]) {
      matrix.begin(Float64Array.from(diagonal, (y) => y - least + shift));
      let succeeds = matrix.advance(work);
      while (succeeds === undefined) succeeds = matrix.advance(work);
      expect(succeeds).toBe(shift > 0);
      if (succeeds) expect(Math.min(...matrix.errors())).toBeGreaterThan(0);
      else expect(() => matrix.errors()).toThrow(/factored/);
    }
  });

  each("evaluate the Lagrangian as the dense ones do", ([dense, sparse], cuts, random) => {
    const inners = [new Lagrangian(), new SparseLagrangian()];
    expect(inners[1].load(sparse.size, sparse.terms)).toBeCloseTo(inners[0].load(dense.size, dense.weights), 4);
    const [seed, rank] = [random.seed(), 16 * random.between(1, 8)];
    const [expected, found] = inners.map((inner) => {
      inner.setFactor(new Float32Array(), 0, rank);
      inner.perturb(1, seed);
      inner.setCuts(cuts, 1);
      const { estimate } = inner.improve(0, { memory: 3, cutPenalty: 0.5, rowPenalty: 1 }, Infinity);
      return [estimate / dense.size, ...inner.diagonal()];
    });
    expect(distance(found, expected)).toBeLessThan(2e-3);
  });

  each("give an estimate that is the sum of its multipliers, barrier and all", ([, sparse], cuts, random) => {
    const inner = new SparseLagrangian();
    const scale = inner.load(sparse.size, sparse.terms);
    inner.perturb(1, random.seed());
    inner.setCuts(cuts, 1);
    inner.setBarrier(0.1);
    const { estimate } = inner.improve(5, { memory: 3, cutPenalty: 0.5, rowPenalty: 1 }, Infinity);
    const { constant } = new SparseDualMatrix().form(sparse, inner.activeCuts(scale / 2));
    expect(inner.diagonal().reduce((sum, y) => sum + y, constant / scale)).toBeCloseTo(estimate, 2);
  });

  test("change no bit of a certificate when threads share them", () => {
    useKernels(kernels);
    const [, problem] = rootsOf(randomProblem(1, 300, 0.02, 9));
    const [, alone, shared] = [0, 0, 2].map((threads) => {
      allowKernelThreads(threads);
      const relaxation = bound(problem, optionsOf({ tuning: { window: 260, sparseRank: 16 } }));
      for (let call = 0; call < 5; call++) relaxation.advance(-Infinity);
      return safeBound(problem, relaxation.multipliers());
    });
    allowKernelThreads(0);
    expect(alone.cuts.multipliers.length).toBeGreaterThan(500);
    expect(shared).toEqual(alone);
  });
});

test("the sparse and the dense certificate of the same multipliers agree", () => {
  const [dense, sparse] = rootsOf(randomProblem(2, 120, 0.05, 50));
  const relaxation = bound(sparse, optionsOf({ tuning: { window: 40, sparseRank: 32 } }));
  for (let call = 0; call < 20; call++) relaxation.advance(-Infinity);
  const [expected, found] = [dense, sparse].map((problem) => safeBound(problem, relaxation.multipliers(), 30).bound);
  expect(found / expected).toBeCloseTo(1, 4);
  expect(withoutPauses(findSafeBound(sparse, relaxation.multipliers(), 30, () => 0))?.bound).toBeGreaterThan(found);
});

test("an exactly tight sparse bound is confirmed just above the optimum, and never under it", () => {
  for (const [size, unit] of [
    [40, 1],
    [300, 12_345],
    [3000, 2 ** 34 + 1],
  ]) {
    const random = new Random(unit);
    const spins = randomSpins(unit, size);
    const maxcut = band(
      size,
      size === 300,
      (u, v) => (unit * random.between(1, 3) + random.below(2)) * spins[u] * spins[v],
    );
    const optimum = l1Norm(maxcut.objective);
    const problem = restrictSparsely(maxcut, partitionOf(size, []));
    const multipliers = { ...NONE, diagonal: new Float64Array(size) };
    expect(withoutPauses(certifyAt(problem, multipliers, spins, optimum))).toBeUndefined();
    const certificate = withoutPauses(certifyAt(problem, multipliers, spins, optimum * (1 + 1e-10)));
    expect(certificate?.bound).toBeGreaterThanOrEqual(optimum);
    // Bisection ends at a diagonal that passes only by luck.
    const tightest = safeBound(problem, certificate, 60).bound;
    expect(tightest).toBeGreaterThanOrEqual(optimum);
    expect(tightest).toBeLessThan(optimum * (1 + 1e-10));
  }
});

test("merging gives the same node in both forms", () => {
  const maxcut = randomProblem(3, 12, 0.6, 1);
  const partition = partitionOf(12, [
    { vertex: 0, literal: 7 },
    { vertex: 2, literal: 10 },
    { vertex: 2, literal: 19 },
  ]);
  const [dense, sparse] = [restrict(maxcut, partition), restrictSparsely(maxcut, partition)];
  expect(sparse.constant).toBe(dense.constant);
  expect(sparse.terms.weight).not.toContain(0);
  expect(rootsOf({ ...maxcut, size: sparse.size, objective: sparse.terms })[0].weights).toEqual(dense.weights);
});
