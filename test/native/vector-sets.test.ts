import { afterAll, expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { activeKernels, availableKernels, useKernels } from "../../native/kernels.js";
import { addCombinations, dots } from "../../native/vector-sets.js";

const usual = activeKernels();
afterAll(() => useKernels(usual));

test.each(availableKernels())("the %s products of vector sets agree with plain loops", (kernels) => {
  useKernels(kernels);
  const random = new Random(1);
  const draw = (length: number) => new Float64Array(length).map(() => random.between(1, 99));
  const total = (count: number, term: (k: number) => number) => draw(count).reduce((sum, _, k) => sum + term(k), 0);
  for (let run = 0; run < 60; run++) {
    const [size, m, n] = [random.between(1, 30), random.below(10), random.below(10)];
    const [a, b, by] = [draw(m * size), draw(n * size), draw(m * n)];
    const products = by.map((_, at) => total(size, (v) => a[Math.floor(at / n) * size + v] * b[(at % n) * size + v]));
    expect(dots(size, a, b)).toEqual(products);
    const sums = a.map((x, at) => x + total(n, (j) => by[Math.floor(at / size) * n + j] * b[j * size + (at % size)]));
    addCombinations(size, a, by, b);
    expect(a).toEqual(sums);
  }
});

test("sets of the wrong length are refused", () => {
  expect(() => dots(3, new Float64Array(4), new Float64Array(3))).toThrow("whole vectors");
  expect(() => addCombinations(2, new Float64Array(4), new Float64Array(1), new Float64Array(2))).toThrow("length");
});
