import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { afterAll, describe, expect, test } from "vitest";
import { separate } from "../../bounds/cuts.js";
import { CUT_SLOTS, type Cuts, NO_CUTS, NO_RLT_ROWS } from "../../bounds/multipliers.js";
import { Random } from "../../core/random.js";
import { NO_ROWS, stacked } from "../../core/rows.js";
import { addon } from "../../native/addon.js";
import { mapCuts } from "../../native/cuts.js";
import { DualMatrix } from "../../native/dual-matrix.js";
import { activeKernels, availableKernels, useKernels } from "../../native/kernels.js";
import { Lagrangian } from "../../native/lagrangian.js";
import { scans } from "../../native/scans.js";

const SIZES = [1, 3, 8, 17, 35, 66];
const OPTIONS = { memory: 3, cutPenalty: 1.5, rowPenalty: 1 };

function symmetric(size, random) {
  const matrix = Matrix.zeros(size, size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++) matrix.set(i, j, random.normal()).set(j, i, matrix.get(i, j));
  return matrix;
}

function randomCuts(size, count, random): Cuts {
  const literals = new Uint16Array(count * CUT_SLOTS);
  for (let cut = 0; cut < count; cut++) {
    literals[cut * CUT_SLOTS] = 3 + 2 * random.below(5);
    for (let a = 1; a <= literals[cut * CUT_SLOTS]; a++) literals[cut * CUT_SLOTS + a] = random.below(2 * size);
  }
  const multipliers = Float64Array.from({ length: count }, () => random.below(1024) / 1024);
  return mapCuts(
    { literals, multipliers },
    Int32Array.from({ length: size }, (_, v) => 2 * v),
  );
}

function vectorsOf({ literals, multipliers }: Cuts, size) {
  return Array.from(multipliers, (multiplier, cut) => {
    const b = Matrix.zeros(size, 1);
    const own = literals.subarray(cut * CUT_SLOTS + 1, cut * CUT_SLOTS + 1 + literals[cut * CUT_SLOTS]);
    for (const literal of own) b.set(literal >> 1, 0, b.get(literal >> 1, 0) + (literal & 1 ? -1 : 1));
    return { b, multiplier, own: [...own], length: own.length };
  });
}

const flat = (matrix) => Float64Array.from(matrix.to1DArray());
function form(b, X) {
  const used = b.to1DArray().flatMap((value, v) => (value === 0 ? [] : [v]));
  return used.reduce((sum, i) => used.reduce((inner, j) => inner + b.get(i, 0) * b.get(j, 0) * X.get(i, j), sum), 0);
}
const hollow = (matrix) => Matrix.sub(matrix, Matrix.diag(matrix.diag()));
const distance = (values, expected) =>
  Math.max(...Array.from(values, (value: number, at) => Math.abs(value - expected[at])));

function loaded(size, rank, random) {
  const weights = symmetric(size, random);
  const inner = new Lagrangian();
  const W = weights.div(inner.load(size, flat(weights)));
  inner.setFactor(new Float32Array(), 0, rank);
  inner.perturb(1, random.seed());
  const V = Matrix.from1DArray(size, inner.rank, Array.from(inner.factor()));
  return { W, inner, X: V.mmul(V.transpose()) };
}

const usual = activeKernels();
afterAll(() => useKernels(usual));

describe.each(availableKernels())("the %s kernels", (kernels) => {
  const each = (name, check) =>
    test(name, () => {
      useKernels(kernels);
      for (const size of SIZES) check(size, new Random(size));
    });

  each("evaluate the Lagrangian and its gradient as the formulas do", (size, random) => {
    const { W, inner, X } = loaded(size, 1 + random.below(size), random);
    const cuts = randomCuts(size, 40, random);
    inner.setCuts(cuts, 1);
    const { estimate, meanSquare } = inner.improve(0, OPTIONS, 0);
    const full = W.clone();
    let expected = Matrix.mul(W, X).sum() / 2;
    for (const { b, multiplier, own } of vectorsOf(cuts, size)) {
      const violation = (1 - form(b, X)) / 2;
      const fields = X.mmul(b).to1DArray();
      const norm = own.reduce((sum, literal) => sum + 0.25 + 0.75 * Math.abs(1 - fields[literal >> 1] ** 2), 0);
      const mu = Math.max(0, multiplier + (OPTIONS.cutPenalty / norm) * violation);
      expected -= mu * violation;
      full.add(hollow(b.mmul(b.transpose())).mul(mu));
    }
    expect(distance(X.diag(), Array(size).fill(1))).toBeLessThan(1e-5);
    expect(distance(inner.gram(), flat(X))).toBeLessThan(1e-5);
    expect(estimate).toBeCloseTo(expected, 2);
    expect(meanSquare * size * (size - 1)).toBeCloseTo(hollow(X).norm() ** 2, 2);
    if (size > 1) expect(W.norm() ** 2 / size).toBeCloseTo(4, 4);
    expect(distance(inner.times(flat(Matrix.eye(size))), flat(Matrix.mul(full, 0.5)))).toBeLessThan(1e-3);
    expect(distance(inner.diagonal(), full.mmul(X).mul(0.5).diag())).toBeLessThan(1e-3);
  });

  each("come close to those in 16 bits, also beside a vertex with far larger weights", (size, random) => {
    const { W, inner, X } = loaded(size, 1 + random.below(size), random);
    const heavy = W.clone().mulRow(0, 100).mulColumn(0, 100);
    const factor = inner.factor().slice();
    const rank = inner.rank;
    heavy.div(inner.load(size, flat(heavy)));
    inner.setFactor(factor, rank, rank);
    const { estimate } = inner.begin(0, OPTIONS, 0, true);
    expect(distance(inner.gram(), flat(X))).toBeLessThan(1e-4);
    expect(estimate).toBeCloseTo(Matrix.mul(heavy, X).sum() / 2, 2);
    const sizes = Matrix.abs(heavy).sum("row");
    for (const [v, y] of heavy.mmul(X).mul(0.5).diag().entries())
      expect(Math.abs(inner.diagonal()[v] - y)).toBeLessThanOrEqual(2e-4 * sizes[v]);
  });

  each("climb to a point whose multipliers are semidefinite, with any memory", (size, random) => {
    const { W, inner } = loaded(size, size, random);
    inner.improve(300, { ...OPTIONS, memory: 1 + (size % 4) }, Infinity);
    const S = Matrix.diag(Array.from(inner.diagonal())).sub(Matrix.mul(W, 0.5));
    expect(Math.abs(Math.min(...new EigenvalueDecomposition(S).realEigenvalues))).toBeLessThan(5e-3);
    expect([inner.looksDefinite(0.02), inner.looksDefinite(-0.02)]).toEqual([true, false]);
  });

  each("add the barrier and the products to the objective", (size, random) => {
    const { W, inner, X } = loaded(size, 1 + random.below(size), random);
    const [a, b] = [0, 1].map(() => Matrix.rand(2, size, { random: () => random.normal() }));
    const products = hollow(a.transpose().mmul(b).add(b.transpose().mmul(a))).add(W);
    expect(inner.setLowRankTerm(flat(a), flat(b)) / (1 + products.norm() ** 2 / 2)).toBeCloseTo(
      1 - 1 / (1 + products.norm() ** 2 / 2),
      4,
    );
    const barrier = Matrix.mul(inverse(Matrix.eye(size).mul(0.1).add(X)).mul(0.01), X).sum();
    expect(inner.setBarrier(0.01, 0.1)).toBeCloseTo(barrier, 4);
    const improved = inner.improve(0, OPTIONS, 0);
    expect(improved.barrier).toBeCloseTo(barrier, 4);
    expect(improved.estimate).toBeCloseTo(Matrix.mul(products, X).sum() / 2 + barrier, 2);
  });

  each("compress a factor to its rank", (size, random) => {
    const { inner, X } = loaded(size, 4, random);
    inner.setFactor(inner.factor(), 4, 20);
    inner.improve(0, OPTIONS, 0);
    const values = inner.compressed(1e-5);
    const V = Matrix.from1DArray(size, Math.min(4, size), Array.from(values));
    expect(distance(flat(V.mmul(V.transpose())), flat(X))).toBeLessThan(1e-3);
  });

  each("separate only new violated cuts, and the worst triangle among them", (size, random) => {
    const { X } = loaded(size, 4, random);
    const plan = {
      gram: Float32Array.from(flat(X)),
      size,
      seed: 1,
      maxSize: 11,
      most: 6 * size,
      triangles: 3 * size,
      searches: 3 * size,
    };
    const first = separate({ ...plan, cuts: NO_CUTS });
    const found = [first, separate({ ...plan, cuts: first })].flatMap((cuts) => vectorsOf(cuts, size));
    for (const { b } of found) expect(form(b, X)).toBeLessThan(0.99);
    expect(new Set(found.map(({ b }) => b.to1DArray().join())).size).toBe(found.length);
    let worst = 0.95;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        for (let k = 0; k < j; k++) {
          const [x, y, z] = [X.get(i, j), X.get(i, k), X.get(j, k)];
          worst = Math.min(worst, 3 + 2 * (x - Math.abs(y + z)), 3 - 2 * (x + Math.abs(y - z)));
        }
      }
    }
    const triangles = found.filter(({ length }) => length === 3).map(({ b }) => form(b, X));
    expect(Math.min(0.95, ...triangles)).toBeCloseTo(worst, 2);
    if (size > 10)
      expect(vectorsOf(separate({ ...plan, cuts: first, triangles: 0 }), size)[0].length).toBeGreaterThan(3);
  });

  each("bound every rounding error of the equalities' terms", (size, random) => {
    // Whole numbers whose products have 80 bits, so that doubles round them and big integers do not.
    const large = () => random.between(-(2 ** 20), 2 ** 20) * 2 ** 20 + random.below(2 ** 20);
    const normals = Array.from({ length: 5 }, () => Float64Array.from({ length: size }, large));
    const to = new Int32Array(size - 1).map((_, t) => t + 1);
    const rows = stacked(
      normals.map((w) => ({ from: to.map(() => 0), to, weight: w.slice(1).map((x) => -x), lower: w[0], upper: w[0] })),
    );
    const equalities = normals.map((w, row) => ({ row, vector: w.map(large) }));
    const dual = new DualMatrix();
    const problem = { size, constant: 0, weights: new Float64Array(size * size), rows };
    const { constant, constantError, rowError } = dual.form(problem, {
      cuts: NO_CUTS,
      products: NO_RLT_ROWS,
      equalities,
    });
    const exact = (i, j) => normals.reduce((sum, w, e) => sum + BigInt(w[i]) * BigInt(equalities[e].vector[j]), 0n);
    const errorOf = (value: number, truth: bigint) => Math.abs(Number(BigInt(value) - truth));
    let trace = 0n;
    for (let i = 0; i < size; i++) {
      const row = dual.times(new Float64Array(size).fill(1, i, i + 1));
      const error = row.reduce((sum, x, j) => sum + (i === j ? 0 : errorOf(2 * x, exact(i, j) + exact(j, i)) / 2), 0);
      expect(error).toBeLessThanOrEqual(rowError[i]);
      expect(rowError[i]).toBeLessThan(1e-14 * size * 2 ** 80);
      trace += exact(i, i);
    }
    expect(errorOf(constant, trace)).toBeLessThanOrEqual(constantError);
  });

  each("decide definiteness to within rounding", (size, random) => {
    const W = symmetric(size + 60, random);
    const cuts = randomCuts(W.rows, 30, random);
    const dual = new DualMatrix();
    dual.form(
      { size: W.rows, constant: 0, weights: flat(W), rows: NO_ROWS },
      { cuts, products: NO_RLT_ROWS, equalities: [] },
    );
    const M = vectorsOf(cuts, W.rows).reduce(
      (sum, { b, multiplier }) => sum.add(hollow(b.mmul(b.transpose())).mul(multiplier)),
      W.mul(0.5),
    );
    const top = Math.max(...new EigenvalueDecomposition(M, { assumeSymmetric: true }).realEigenvalues);
    const constant = (value) => new Float64Array(W.rows).fill(value);
    expect([dual.factors(constant(top + 1e-9)), dual.factors(constant(top - 1e-9))]).toEqual([true, false]);
    expect([dual.factors(constant(Number.NaN)), dual.factors(constant(Infinity))]).toEqual([false, false]);
    expect(dual.leastEigenvalue(constant(0), 60)).toBeCloseTo(-top, 3);
    expect(distance(dual.times(constant(1)), M.sum("row"))).toBeLessThan(1e-10);
  });
});

test("the scans agree with plain loops", () => {
  const random = new Random(2);
  const { W, X, inner } = loaded(9, 4, random);
  const gram = Float32Array.from(flat(X));
  const { weighted, absolute } = scans().rowSums(9, flat(W), gram);
  expect(distance(weighted, Matrix.mul(W, X).sum("row"))).toBeLessThan(1e-5);
  expect(distance(absolute, Matrix.abs(X).sum("row"))).toBeLessThan(1e-5);
  const scores = Array.from(gram, (x, at) => (1 - x * x) * absolute[at % 9] * absolute[Math.floor(at / 9)]);
  const [i, j] = scans().heaviestUndecided(9, gram, absolute);
  expect(scores[9 * i + j]).toBeCloseTo(Math.max(...scores), 2);
  // A hyperplane parts two vectors as often as their angle's share of a half turn.
  const cuts = Array.from({ length: 2000 }, () => scans().sidesOf(9, 4, inner.factor(), random.seed()));
  for (let v = 1; v < 9; v++) {
    const parted = cuts.filter((sides) => sides[0] !== sides[v]).length / cuts.length;
    expect(parted).toBeCloseTo(Math.acos(X.get(0, v)) / Math.PI, 1);
  }
  const values = Float64Array.of(7.9, 1.3, 0.1, -2, Number.NaN, 1e9);
  expect([...scans().onGrid(values, 4, 0, 1024)]).toEqual([8, 1.5, 0, 0, 0, 0]);
});

test("wrong arguments throw, or at worst give a useless answer", () => {
  const native = addon<Record<string, (...args: unknown[]) => unknown>>();
  const random = new Random(1);
  const { inner } = loaded(3, 4, random);
  const plan = {
    most: 9,
    triangles: 9,
    searches: 9,
    moves: 2,
    maxSize: 11,
    growth: 1,
    violation: 0,
    sizePower: 1,
    seed: 1,
  };
  const arrays = [Float64Array, Float32Array, Int32Array, Uint16Array, Uint8Array].flatMap((Type) =>
    [0, 1, 3, 9, 12].flatMap((length) => [0, 3, -1, Number.NaN].map((value) => new Type(length).fill(value))),
  );
  const simple = [undefined, null, "3", {}, plan, -1, 0, 0.5, 1, 3, 3, 4, 1e300, Number.NaN];
  const handles = [(inner as unknown as { handle: unknown }).handle, native.lagrangianCreate(), native.dualCreate()];
  const pick = (list) => list[random.below(list.length)];
  for (const name of Object.keys(native).filter((key) =>
    /^(lagrangian|dual)(?!Create)|^(separateCuts|mapCuts|tightCuts|rowSums|heaviestUndecided|sidesOf|onGrid|packCuts|packGrid)$/.test(
      key,
    ),
  )) {
    expect(() => native[name]()).toThrow(/native argument/);
    for (let trial = 0; trial < 300; trial++) {
      const rest = Array.from({ length: 7 }, () => pick(random.below(2) ? arrays : simple));
      try {
        native[name](pick(/^(lagrangian|dual)/.test(name) ? handles : random.below(2) ? arrays : simple), ...rest);
      } catch (error) {
        expect(String(error)).toMatch(/native argument/);
      }
    }
  }
  const even = Uint16Array.of(4, 0, 2, 4, 4, 0, 0, 0, 0, 0, 0, 0);
  expect(() => mapCuts({ literals: even, multipliers: new Float64Array(1) }, Int32Array.of(0, 2, 4))).toThrow(/odd/);
});
