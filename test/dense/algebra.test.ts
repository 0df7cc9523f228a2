import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, describe, expect, test, vi } from "vitest";
import { chooseAlgebra, portableAlgebra } from "../../bounds/dense/algebra.js";
import { Random } from "../../core/random.js";
import { addon } from "../../native/addon.js";
import { lapack, lapackName } from "../../native/lapack.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";

const system = lapack();
const random = new Random(1);
const normals = (count) => new Float64Array(count).map(() => random.normal());
const transpose = (rows, columns, a) => a.map((_, at) => a[(at % columns) * rows + Math.floor(at / columns)]);
const symmetric = (n, a = normals(n * n)) => transpose(n, n, a).map((entry, at) => entry + a[at]);
const identity = (n) => new Float64Array(n * n).map((_, at) => (at % (n + 1) === 0 ? 1 : 0));

function product(n, k, m, a, b) {
  const out = new Float64Array(n * m);
  for (let j = 0; j < m; j++) {
    for (let l = 0; l < k; l++) for (let i = 0; i < n; i++) out[j * n + i] += a[l * n + i] * b[j * k + l];
  }
  return out;
}

function expectNear(actual, expected, tolerance = 1e-9) {
  expect(Math.max(...expected.map((entry, at) => Math.abs(entry - actual[at])))).toBeLessThan(tolerance);
}

afterEach(() => vi.unstubAllEnvs());

for (const [name, algebra] of Object.entries({ LAPACK: system, "ml-matrix": portableAlgebra() })) {
  describe.skipIf(!algebra)(name, () => {
    test.each([1, 2, 7, 40])("multiplies, factors, solves and inverts at order %i", (n) => {
      const [a, b, out] = [normals(n * (n + 2)), normals((n + 2) * 3), normals(n * 3)];
      algebra.multiply(n, n + 2, 3, a, b, out);
      expectNear(out, product(n, n + 2, 3, a, b));

      const gram = normals(n * n);
      algebra.gram(n, n + 2, a, gram);
      expectNear(gram, product(n, n + 2, n, a, transpose(n, n + 2, a)));
      const factor = gram.slice();
      expect(algebra.cholesky(n, factor)).toBe(true);
      const solution = normals(n);
      const side = product(n, n, 1, gram, solution);
      algebra.solve(n, factor, side);
      expectNear(side, solution);
      algebra.invert(n, factor);
      expectNear(product(n, n, n, gram, factor), identity(n));

      algebra.gram(n, 0, a, gram);
      expect(gram.every((entry) => entry === 0)).toBe(true);
    });

    test.each([1, 2, 7, 40])("projects onto the semidefinite cone at order %i", (n) => {
      for (const single of [false, true]) {
        const a = symmetric(n);
        const [values, vectors, plus, minus] = [n, n * n, n * n, n * n].map(normals);
        const rank = algebra.positivePart(n, a, single, values, vectors, plus);
        const tolerance = single ? 1e-3 : 1e-9;
        const scaled = vectors.subarray(0, n * rank).map((entry, at) => entry * values[Math.floor(at / n)]);
        expectNear(product(n, n, rank, a, vectors), scaled, tolerance);
        const negated = a.map((entry) => -entry);
        expect(algebra.positivePart(n, negated, single, values, vectors, minus)).toBe(n - rank);
        expectNear(
          plus.map((entry, at) => entry - minus[at]),
          a,
          tolerance,
        );
        expectNear(product(n, n, n, plus, minus), new Float64Array(n * n), tolerance);
      }
    });

    test("declines indefinite and non-finite matrices", () => {
      const space = () => new Float64Array(4);
      expect(algebra.cholesky(2, Float64Array.of(1, 2, 2, 1))).toBe(false);
      expect(algebra.positivePart(2, space(), true, space(), space(), space())).toBe(0);
      for (const wild of [Number.NaN, Infinity]) {
        expect(algebra.cholesky(2, Float64Array.of(1, wild, wild, 1))).toBe(false);
        expect(algebra.positivePart(2, Float64Array.of(1, wild, wild, 1), true, space(), space(), space())).toBe(-1);
      }
    });
  });
}

test.each(["none", "/no/such/library.so", "libm.so.6"])("BIQSOLVE_LAPACK=%s falls back with a notice", (choice) => {
  vi.stubEnv("BIQSOLVE_LAPACK", choice);
  const notice = vi.fn();
  expect(chooseAlgebra(notice).cholesky(1, Float64Array.of(4))).toBe(true);
  expect(lapackName()).toBeUndefined();
  expect(notice).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("libopenblas0"));
});

describe.skipIf(!system)("the binding", () => {
  test("throws on wrong arguments", () => {
    const [a, short] = [identity(3), new Float64Array(2)];
    const calls = [
      () => addon().openLapack(3),
      () => addon().lapackCholesky({}, 3, a),
      ...[0, -1, 1.5, Number.NaN, 4, 2 ** 32].map((n) => () => system.cholesky(n, a)),
      () => system.cholesky(3, new Float32Array(9)),
      () => system.invert(3, short),
      () => system.solve(3, a, short),
      () => system.multiply(3, 3, 3, a, a, short),
      () => system.multiply(3, 4, 1, a, a, a),
      () => system.gram(3, 4, a, a),
      () => system.positivePart(3, a, 1, a, a, a),
      () => system.positivePart(3, a, true, short, a, a),
      () => system.positivePart(3, a, true, a, a),
    ];
    for (const call of calls) expect(call).toThrow(/native argument/);
  });

  test.runIf(process.platform === "linux")("starts no threads, and serves several at once", () => {
    const url = JSON.stringify(pathToFileURL(join(PACKAGE_FOLDER, "dist", "native", "lapack.js")));
    const work = `import(${url}).then(({ lapack }) => {
      const n = 80, a = new Float64Array(n * n).map((_, at) => Math.sin((at % n) * Math.floor(at / n)));
      const [values, vectors, part] = [a.slice(), a.slice(), a.slice()], sums = new Set();
      for (let k = 0; k < 40; k++) {
        lapack().positivePart(n, a, false, values, vectors, part);
        sums.add(part.reduce((sum, entry) => sum + entry).toFixed(6));
      }
      return [...sums];
    })`;
    const inWorker = `${work}.then((sums) => require("node:worker_threads").parentPort.postMessage(sums))`;
    const script = `(async () => {
      const state = () => require("node:fs").readFileSync("/proc/self/status", "utf8").match(/^(Threads|Cpus_allowed):.*/gm);
      await import(${url});
      const before = state(), own = await ${work}, after = state();
      const theirs = await Promise.all([1, 2, 3].map(() => new Promise((resolve) =>
        new (require("node:worker_threads").Worker)(${JSON.stringify(inWorker)}, { eval: true }).on("message", resolve))));
      console.log(JSON.stringify({ before, after, own, theirs }));
    })()`;
    const { before, after, own, theirs } = JSON.parse(execFileSync(process.execPath, ["-e", script]).toString());
    expect(after).toEqual(before);
    expect(own).toHaveLength(1);
    expect(theirs).toEqual([own, own, own]);
  });
});
